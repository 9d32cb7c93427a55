"""How a long test is going."""

from dataclasses import dataclass, field
from typing import NamedTuple

_MOST_POINTS = 400


class Progress(NamedTuple):
    done: float
    total: float
    unit: str
    """`h` or `cycles`."""
    left_s: float | None
    figures: dict[str, float]
    """Of `speed_rpm`, `force_n`, `stretch_percent`, `projected_percent` and `loss_percent`."""
    trend: "Trend"
    warning: str | None = None


@dataclass
class Trend:
    """A change in percent against hours or cycles. It is thinned, however long the test runs."""

    name: str
    against: str
    spacing: float = 0.0
    points: list[tuple[float, float]] = field(default_factory=list)

    def is_due(self, at: float) -> bool:
        return not self.points or at - self.points[-1][0] >= self.spacing

    def add(self, at: float, percent: float) -> None:
        if len(self.points) >= _MOST_POINTS:
            self.points = self.points[::2]
            self.spacing = 2 * self.spacing
        self.points.append((round(at, 4), round(percent, 4)))
