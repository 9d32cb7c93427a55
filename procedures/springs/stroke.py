from dataclasses import dataclass
from decimal import Decimal
from typing import Self

from acceptance.springs.points import AnySpring
from acceptance.wording import _

_CLEARANCE_SHARE = 0.1
_CLEARANCE_MM = 1.0
_GIVE_ALLOWED_FOR = 0.7
_LIKELY_HEIGHT = (0.15, 0.03)
"""How far the right spring's free height may be off, as shares of its stroke and of itself."""


@dataclass(frozen=True)
class Stroke:
    """The travel of a nominal spring, from free to the furthest height of a test.

    Measuring it as deflection lets one routine serve compression and extension.
    """

    free_mm: float
    end_mm: float
    rate_n_mm: float

    @classmethod
    def of(cls, spring: AnySpring, end_mm: float) -> Self:
        return cls(float(spring.free_height_mm), end_mm, float(spring.rate_n_mm))

    @classmethod
    def to(cls, spring: AnySpring, end_mm: Decimal | None) -> Self:
        """To a height that a test is given, or else to the last point."""
        if end_mm is not None:
            spring.require_within_travel(end_mm)
        return cls.of(spring, float(end_mm or spring.points[-1].height_mm))

    def passes(self, spring: AnySpring) -> bool:
        """Whether it goes beyond the last point, where the coils might close."""
        return self.deflection_mm(float(spring.points[-1].height_mm)) < self.length_mm

    @property
    def opens(self) -> bool:
        return self.end_mm > self.free_mm

    @property
    def length_mm(self) -> float:
        return abs(self.end_mm - self.free_mm)

    @property
    def force_n(self) -> float:
        return self.rate_n_mm * self.length_mm

    def deflection_mm(self, height_mm: float) -> float:
        return height_mm - self.free_mm if self.opens else self.free_mm - height_mm

    def height_mm(self, deflection_mm: float) -> float:
        return self.free_mm + deflection_mm if self.opens else self.free_mm - deflection_mm

    def share_left(self, height_mm: float) -> float:
        return 1 - self.deflection_mm(height_mm) / self.length_mm

    @staticmethod
    def aim_mm(from_mm: float, to_mm: float, travel_per_mm: float) -> float:
        """Where to send the axis, allowing for most of the give and never for too much."""
        return from_mm + (to_mm - from_mm) * (1 + _GIVE_ALLOWED_FOR * (travel_per_mm - 1))

    @property
    def loading_mm(self) -> float:
        """A height with room to put the spring in."""
        return self.height_mm(-_CLEARANCE_SHARE * self.free_mm - _CLEARANCE_MM)

    def doubt_of(self, free_mm: float, rate_n_mm: float) -> str | None:
        """A short, stiff spring can give the right force at the one height that is judged."""
        of_stroke, of_height = _LIKELY_HEIGHT
        if abs(free_mm - self.free_mm) <= max(of_stroke * self.length_mm, of_height * self.free_mm):
            return None
        return _(
            "Is this the right part? Its free height is {height:.1f} mm for {nominal:.1f} mm, "
            "and its rate is off by {percent:+z.0f} %.",
            height=free_mm,
            nominal=self.free_mm,
            percent=100 * (rate_n_mm / self.rate_n_mm - 1),
        )
