"""A spring to a drawing: forces at heights, heights at forces, a rate and a free height."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import pairwise
from typing import Literal

from acceptance.drawings.amended import Described
from acceptance.drawings.tolerance import GIVEN, Keys, Tolerance, at_key
from acceptance.errors import BadInput
from acceptance.limits import Limit, Source
from acceptance.specification import Specification
from acceptance.springs.points import MOST_POINTS, AnySpring, Point
from acceptance.units import newtons, plain, quantity
from acceptance.wording import _

_WIDEST_PERCENT = 50


@dataclass(frozen=True, kw_only=True)
class _Toleranced(Keys):
    tolerance_percent: Decimal | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.tolerance_percent is not None and not 0 < self.tolerance_percent <= _WIDEST_PERCENT:
            raise BadInput(_("tolerance_percent must be above 0 and at most 50, such as 10."))


@dataclass(frozen=True, kw_only=True)
class PointKeys(_Toleranced):
    height_mm: Decimal
    force: Decimal

    def __post_init__(self) -> None:
        super().__post_init__()
        self.require_positive("height_mm", "force")


@dataclass(frozen=True, kw_only=True)
class SpringKeys(_Toleranced):
    kind: Literal["compression", "extension"]
    force_unit: Literal["N", "kgf"]
    free_height_mm: Decimal
    free_height_tolerance_mm: Decimal | None = None
    rate: Decimal | None = None
    forces: tuple[PointKeys, ...] = ()
    heights: tuple[PointKeys, ...] = ()

    def __post_init__(self) -> None:
        super().__post_init__()
        self.require_positive("free_height_mm", "free_height_tolerance_mm", "rate")
        if not 1 <= len(self.forces + self.heights) <= MOST_POINTS:
            raise BadInput(_("Give 1 to 20 points in forces and heights."))

    def deflection_mm(self, height_mm: Decimal) -> Decimal:
        return (height_mm - self.free_height_mm) * (1 if self.kind == "extension" else -1)

    def in_newtons(self, force: Decimal) -> Decimal:
        return newtons(force) if self.force_unit == "kgf" else force

    def percent(self, own: Decimal | None = None) -> Decimal:
        if percent := own or self.tolerance_percent:
            return percent
        raise BadInput(_("It has no tolerance. Add tolerance_percent: 5, 10 or 20 are usual."))


@dataclass(frozen=True, kw_only=True)
class DrawnSpring(Described, AnySpring):
    keys: SpringKeys
    stroke: tuple[Point, ...]

    @property
    def extends(self) -> bool:
        return self.keys.kind == "extension"

    @property
    def free_height_mm(self) -> Decimal:
        return self.keys.free_height_mm

    @property
    def points(self) -> tuple[Point, ...]:
        return self.stroke

    @property
    def rate_n_mm(self) -> Decimal:
        last = self.points[-1]
        return last.force_n / self.keys.deflection_mm(last.height_mm)

    @property
    def initial_tension_n(self) -> Decimal:
        """What the points, or one point and the rate, leave at the free height."""
        first, last = self.points[0], self.points[-1]
        if first.height_mm != last.height_mm:
            rate_n_mm = (last.force_n - first.force_n) / abs(last.height_mm - first.height_mm)
        else:
            rate_n_mm = self.keys.in_newtons(self.keys.rate) if self.keys.rate else self.rate_n_mm
        left_n = last.force_n - rate_n_mm * self.keys.deflection_mm(last.height_mm)
        return max(left_n, Decimal()) if self.extends else Decimal()


def drawn_spring(keys: SpringKeys, heading: Specification) -> DrawnSpring:
    source = Source(heading.part, "spring", GIVEN)
    points, limits, conditions = zip(*_points(keys, source), strict=True)
    stroke = tuple(sorted(points, key=lambda each: keys.deflection_mm(each.height_mm)))
    with at_key("spring"):
        for near, far in pairwise(stroke):
            if near.height_mm != far.height_mm and far.force_n <= near.force_n:
                raise BadInput(
                    _(
                        "The force must grow from {near} to {far} mm. Check those points.",
                        near=plain(near.height_mm),
                        far=plain(far.height_mm),
                    )
                )
        stated = replace(heading, limits=(*limits, *_others(keys, source)), conditions=conditions)
    return DrawnSpring(stated=stated, keys=keys, stroke=stroke)


def _points(keys: SpringKeys, source: Source) -> Iterator[tuple[Point, Limit, Limit]]:
    for listed, holds_force in ((keys.forces, False), (keys.heights, True)):
        for number, given in enumerate(listed, 1):
            with at_key(f"spring.{'heights' if holds_force else 'forces'}[{number}]"):
                yield _point(keys, given, number, holds_force, source)


def _point(
    keys: SpringKeys, given: PointKeys, number: int, holds_force: bool, source: Source
) -> tuple[Point, Limit, Limit]:
    """With its limit and its condition. A height's tolerance is a share of its deflection."""
    deflection_mm, percent = (
        keys.deflection_mm(given.height_mm),
        keys.percent(given.tolerance_percent),
    )
    if deflection_mm <= 0:
        raise BadInput(_("The spring is not loaded at this height. Check kind and free_height_mm."))
    force = Tolerance(unit=keys.force_unit, nominal=given.force)
    height = Tolerance(unit="mm", nominal=given.height_mm)
    if holds_force:
        name, condition = f"height_{number}", f"height_{number}_force"
        judged, held = replace(height, tolerance=deflection_mm * percent / 100), force
    else:
        name, condition = f"force_{number}", f"force_{number}_height"
        judged, held = replace(force, tolerance_percent=percent), height
    place = quantity(given.force if holds_force else given.height_mm, held.unit)
    source = replace(source, clause=place)
    point = Point(name, condition, given.height_mm, keys.in_newtons(given.force), holds_force)
    return point, judged.limit(name, source), held.limit(condition, source)


def _others(keys: SpringKeys, source: Source) -> Iterator[Limit]:
    if keys.rate:
        unit = f"{keys.force_unit}/mm"
        rate = Tolerance(unit=unit, nominal=keys.rate, tolerance_percent=keys.percent())
        yield rate.limit("rate", source)
    if tolerance_mm := keys.free_height_tolerance_mm:
        yield Limit.around("free_height", "mm", keys.free_height_mm, tolerance_mm, source)
