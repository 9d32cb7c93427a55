"""What a spring tester needs to know of a spring, whether a standard or a drawing gives it."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from decimal import Decimal

from acceptance.specification import Specification

MOST_POINTS = 20
FOUND_ON_THE_WAY = {"rate": "N/mm", "free_height": "mm", "initial_tension": "N"}


@dataclass(frozen=True)
class Point:
    """A place on the loading stroke. One of its two figures is held, and the other is judged."""

    limit: str
    condition: str
    height_mm: Decimal
    force_n: Decimal
    holds_force: bool = False


class AnySpring(ABC):
    @property
    @abstractmethod
    def designation(self) -> str: ...

    @property
    @abstractmethod
    def specification(self) -> Specification: ...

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

    @abstractmethod
    def as_drawn(self, coils: Decimal | None, control_height_mm: Decimal | None) -> "AnySpring": ...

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
