"""A spring to a drawing: forces at heights, heights at forces, a rate and a free height."""

from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import pairwise

from acceptance.drawings.amended import Described
from acceptance.drawings.spring_keys import SpringKeys
from acceptance.drawings.spring_limits import derived_for, initial_tension_n, other_limits, point_of
from acceptance.drawings.tolerance import at_key, in_place_of
from acceptance.errors import BadInput
from acceptance.further_checks import FurtherCheck
from acceptance.groups import Groups, SetClass
from acceptance.limits import GIVEN, Limit, Source
from acceptance.specification import Specification
from acceptance.springs.points import AnySpring, Point, Pressing
from acceptance.units import plain
from acceptance.wording import _

_BY_HAND = {
    "outer_diameter": _("Measure the outer diameter."),
    "squareness": _("Stand the spring on an end, and measure how far its top leans from square."),
    "parallelism": _("Measure how far the two ends are out of parallel."),
    "straightness": _("Lay the spring on a flat plate, and measure the widest gap under it."),
    "total_coils": _("Count all the coils, with those of the ends."),
    "free_height": _("Measure the free height."),
}
"""The derived limits that no stroke shows."""


@dataclass(frozen=True, kw_only=True)
class DrawnSpring(Described, AnySpring):
    keys: SpringKeys
    stroke: tuple[Point, ...]

    @property
    def extends(self) -> bool:
        return self.keys.extends

    @property
    def free_height_mm(self) -> Decimal:
        return self.keys.free_mm

    @property
    def points(self) -> tuple[Point, ...]:
        return self.stroke

    @property
    def rate_n_mm(self) -> Decimal:
        last = self.points[-1]
        return last.force_n / self.keys.deflection_mm(last.height_mm)

    @property
    def initial_tension_n(self) -> Decimal:
        return initial_tension_n(self.keys, self.stroke) or Decimal()

    @property
    def endurance(self) -> Limit | None:
        return self.stated["cycles"] if self.keys.endurance else None

    @property
    def cycled_mm(self) -> tuple[Decimal | None, Decimal | None]:
        given = self.keys.endurance
        return (given.mm("from"), given.mm("to")) if given else (None, None)

    @property
    def pressing(self) -> Pressing | None:
        given = self.keys.permanent_set
        return Pressing(given.needed_mm("height"), given.hold_h, given.presses) if given else None

    def groups(self, set_class: SetClass) -> Groups | None:
        return self.force_classes(self.keys.force_classes) if self.keys.force_classes else None


def drawn_spring(keys: SpringKeys, heading: Specification) -> Described:
    """With no point, there is nothing for a spring tester to do, and it is measured by hand."""
    source = Source(heading.part, "spring", GIVEN)
    points, printed, conditions = [], [], []
    for listed, holds_force in ((keys.forces, False), (keys.heights, True)):
        for number, given in enumerate(listed, 1):
            with at_key(f"spring.{'heights' if holds_force else 'forces'}[{number}]"):
                point, limit, condition = point_of(keys, given, number, holds_force, source)
            points.append(point)
            printed += [limit] if limit else []
            conditions.append(condition)
    stroke = tuple(sorted(points, key=lambda each: keys.deflection_mm(each.height_mm)))
    with at_key("spring"):
        _require_growing(stroke)
        derived = derived_for(keys, stroke)
        printed += other_limits(keys, source)
        notes = [in_place_of(derived.limits[m.name]) for m in printed if m.name in derived.limits]
        limits = derived.limits | {limit.name: limit for limit in printed}
        needed = {"rate": keys.judge_rate, "permanent_set": keys.permanent_set}
        for name in (name for name in needed if needed[name] and name not in limits):
            raise BadInput(_("Neither the drawing nor a standard limits '{name}'.", name=name))
    stated = replace(
        heading,
        limits=tuple(limits.values()),
        conditions=tuple(conditions),
        notes=(*derived.notes, *notes),
    )
    by_hand = [
        name for name in limits if name in _BY_HAND and (name != "free_height" or not stroke)
    ]
    checks = tuple(FurtherCheck(name, question=_BY_HAND[name]) for name in by_hand)
    if not stroke:
        return Described(stated=stated, own_checks=checks)
    spring = DrawnSpring(stated=stated, own_checks=checks, keys=keys, stroke=stroke)
    with at_key("spring.force_classes"):
        spring.groups(SetClass.GENERAL)
    return spring


def _require_growing(stroke: tuple[Point, ...]) -> None:
    for near, far in pairwise(stroke):
        if near.height_mm != far.height_mm and far.force_n <= near.force_n:
            raise BadInput(
                _(
                    "The force must grow from {near} to {far} mm. Check those points.",
                    near=plain(near.height_mm),
                    far=plain(far.height_mm),
                )
            )
