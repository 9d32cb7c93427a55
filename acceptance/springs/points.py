"""What a spring tester needs to know of a spring, whether a standard or a drawing gives it."""

from abc import abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Self

from acceptance.base_part import BasePart, Specimen
from acceptance.errors import BadInput
from acceptance.groups import Groups
from acceptance.limits import Limit
from acceptance.units import significant
from acceptance.wording import _

MOST_POINTS = 20
MOST_CLASSES = 10
FOUND_ON_THE_WAY = {"rate": "N/mm", "free_height": "mm", "initial_tension": "N"}

_HELD_WITHIN = 0.005
"""As a share of the deflection, and so of the force. The standard sets none."""


@dataclass(frozen=True)
class Point:
    """A place on the loading stroke. One of its two figures is held, and the other is judged."""

    limit: str
    condition: str
    height_mm: Decimal
    force_n: Decimal
    holds_force: bool = False


@dataclass(frozen=True)
class Pressing:
    """How a spring is loaded before its permanent set is judged."""

    height_mm: Decimal
    hold_h: Decimal | None = None
    presses: int = 1


class AnySpring(BasePart):
    @property
    @abstractmethod
    def extends(self) -> bool: ...

    @property
    @abstractmethod
    def free_height_mm(self) -> Decimal: ...

    @property
    @abstractmethod
    def rate_n_mm(self) -> Decimal:
        """From the free height to the last point."""

    @property
    @abstractmethod
    def points(self) -> tuple[Point, ...]:
        """In the order in which a nominal spring reaches them."""

    @property
    def initial_tension_n(self) -> Decimal:
        return Decimal()

    @property
    def endurance(self) -> Limit | None:
        """The cycles that it must stand, where its standard gives them."""
        return None

    @property
    def cycled_mm(self) -> tuple[Decimal | None, Decimal | None]:
        """The heights of its endurance test, where its drawing gives them."""
        return None, None

    @property
    def pressing(self) -> Pressing | None:
        return None

    def require_within_travel(self, height_mm: Decimal) -> None:
        if height_mm <= 0 or (height_mm - self.free_height_mm) * (1 if self.extends else -1) <= 0:
            raise BadInput(
                _("The spring is not loaded at this height. Check kind and free_height_mm.")
            )

    def limit_at(self, point: Point) -> Limit | None:
        """None for a force that is for reference only."""
        return next((m for m in self.specification.limits if m.name == point.limit), None)

    def force_classes(self, count: int) -> Groups:
        """Equal steps of the greatest force that is judged."""
        forces = [self.limit_at(point) for point in self.points if not point.holds_force]
        limit = forces[-1] if forces else None
        if limit is None or limit.lower is None or limit.upper is None:
            raise BadInput(_("Force classes need a greatest force with a bound on each side."))
        return Groups(limit.name, limit.lower, limit.upper, (limit.upper - limit.lower) / count)

    @property
    def dimensions(self) -> Mapping[str, Decimal | str]:
        return {_("Free height"): self.free_height_mm}

    @property
    def specimen(self) -> Specimen | None:
        """Straight, through its last point, and with room for its furthest test."""
        last, free_mm, initial_n = self.points[-1], self.free_height_mm, self.initial_tension_n
        pressed_mm = self.pressing.height_mm if self.pressing else None
        heights_mm = (last.height_mm, pressed_mm, self.cycled_mm[1])
        height_mm = max(filter(None, heights_mm), key=lambda each: abs(each - free_mm))
        share = (height_mm - free_mm) / (last.height_mm - free_mm)
        return Specimen(
            "rated-spring",
            free_height_mm=self.free_height_mm,
            height_mm=height_mm,
            force_n=initial_n + share * (last.force_n - initial_n),
            initial_tension_n=initial_n,
            preset=any(limit.name == "permanent_set" for limit in self.specification.limits),
        )

    def as_drawn(self, coils: Decimal | None, control_height_mm: Decimal | None) -> Self:
        """The same spring with a drawing's figures in place of the computed ones."""
        if coils is not None or control_height_mm is not None:
            raise BadInput(
                _("This spring's heights are those of its part file. Change them there.")
            )
        return self

    def held_at(self, point: Point) -> Limit:
        """The height or the force that is held there, with the tolerance that a test must keep."""
        stated = self.specification[point.condition]
        if point.holds_force:
            tolerance_n = significant(_HELD_WITHIN * float(point.force_n), digits=2)
            return replace(
                stated,
                lower=point.force_n - tolerance_n,
                upper=point.force_n + tolerance_n,
                in_kgf=False,
            )
        deflection_mm = abs(float(point.height_mm) - float(self.free_height_mm))
        tolerance_mm = significant(_HELD_WITHIN * deflection_mm, digits=2)
        return replace(
            stated, lower=point.height_mm - tolerance_mm, upper=point.height_mm + tolerance_mm
        )

    @property
    def stroke_limits(self) -> tuple[str, ...]:
        """The names of the limits that one loading stroke settles."""
        at_points = {point.limit for point in self.points}
        return tuple(
            limit.name
            for limit in self.specification.limits
            if limit.name in at_points
            or (
                FOUND_ON_THE_WAY.get(limit.name) == limit.unit
                and (self.extends or limit.name != "initial_tension")
            )
        )

    @property
    def rate_points(self) -> tuple[Point, Point] | None:
        """The first and the last, if they lie far enough apart to give the rate."""
        first, last = self.points[0], self.points[-1]
        apart_mm = abs(last.height_mm - first.height_mm)
        return (first, last) if 4 * apart_mm >= abs(last.height_mm - self.free_height_mm) else None
