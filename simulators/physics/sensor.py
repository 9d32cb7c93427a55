import math
from collections.abc import Callable
from dataclasses import dataclass, field
from random import Random

GRAVITY = 9.80665


@dataclass
class Sensor:
    """What an instrument feels. The device that displays it does the rounding."""

    truth: Callable[[], float]
    chance: Random
    resolution: float
    noise: Callable[[], float]
    """The standard deviation just now."""
    capacity: float = math.inf
    offset: float = 0.0
    gain: float = 1.0
    reference: float | None = None
    """What a weight or a block imposes while it is being calibrated."""
    shown: Callable[[float], float] = field(default_factory=lambda: float)
    """A fault may come between the sensor and its display."""

    def read(self) -> float:
        felt = self.truth() if self.reference is None else self.reference
        return self.shown(self.chance.gauss(self.gain * felt + self.offset, self.noise()))


def round_up(value: float) -> float:
    """The next number in the series 1, 2, 5, 10, in which capacities and divisions come."""
    decade = 10.0 ** math.floor(math.log10(value))
    return next(step * decade for step in (1, 2, 5, 10) if step * decade >= value * (1 - 1e-9))
