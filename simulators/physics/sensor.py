import math
from collections.abc import Callable
from dataclasses import dataclass, field
from random import Random

from simulators.physics.indicator import Indicator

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
    indicator: Indicator | None = None
    _held: tuple[float, float] = (math.nan, 0.0)
    """When the indicator last refreshed, and what it then showed."""

    def read(self) -> float:
        if self.indicator is None or self.reference is not None:
            felt = self.truth() if self.reference is None else self.reference
            return self.shown(self._sensed(felt))
        self.feel()
        if (refreshed_s := self.indicator.refreshed_s) != self._held[0]:
            self._held = refreshed_s, self._sensed(self.indicator.force_n())
        return self.shown(self._held[1])

    def feel(self) -> None:
        """An indicator's filter takes the force in whether or not anyone asks for it."""
        if self.indicator:
            self.indicator.feel(self.truth())

    def _sensed(self, felt: float) -> float:
        return self.chance.gauss(self.gain * felt + self.offset, self.noise())


def round_up(value: float) -> float:
    """The next number in the series 1, 2, 5, 10, in which capacities and divisions come."""
    decade = 10.0 ** math.floor(math.log10(value))
    return next(step * decade for step in (1, 2, 5, 10) if step * decade >= value * (1 - 1e-9))
