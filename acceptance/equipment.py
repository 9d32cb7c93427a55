from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Self

from acceptance.limits import Source


@dataclass(frozen=True)
class Interval:
    """The longest that a standard allows between two calibrations."""

    years: int
    source: Source

    def due_after(self, day: date) -> date:
        leap_day = (day.month, day.day) == (2, 29)
        return day.replace(year=day.year + self.years, day=28 if leap_day else day.day)


@dataclass(frozen=True)
class Equipment:
    """A fixture or a hand tool: it bears on a measurement, but no driver reads it."""

    name: str
    unit: str = "mm"
    resolution: float = 0.0
    """Of a hand tool's scale."""
    interval: Interval | None = None
    sizes: Callable[[], Sequence[str]] = tuple
    """Lists them, where a lab has one for each size of part."""
    size: str | None = None
    """The one that a test uses."""

    def of_size(self, size: str) -> Self:
        return replace(self, size=size)

    @property
    def item(self) -> str:
        """The name under which its calibrations are kept."""
        return f"{self.name}-{self.size}" if self.size else self.name
