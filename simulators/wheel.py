"""A person at a hand stand, who turns, looks, and turns again."""

from random import Random

from simulators.physics.motor import Motor

_SPEED_MM_S = 20.0
_MOST_TURNED_MM = 12.0
_GLANCES = 3


class Wheel:
    def __init__(self, carriage: Motor, chance: Random) -> None:
        self._carriage = carriage
        self._chance = chance
        self._seen_mm: list[float] = []
        self._last_mm = 0.0

    def follow_bar(self, left_mm: float) -> None:
        """A bar that jumps about, or did not move with the last turn, is not followed."""
        position_mm, speed = self._carriage.actual()
        if not left_mm:
            self._carriage.run(0)
            self._last_mm = 0.0
        self._seen_mm = [] if speed or not left_mm else [*self._seen_mm, left_mm][-_GLANCES:]
        if len(self._seen_mm) < _GLANCES or max(self._seen_mm) - min(self._seen_mm) > 0.05:
            return
        turned_mm = min(abs(left_mm) * self._chance.uniform(0.7, 0.95), _MOST_TURNED_MM)
        if abs(left_mm - self._last_mm) > 0.1 * turned_mm:
            self._last_mm, self._seen_mm = left_mm, []
            self._carriage.move_to(position_mm + turned_mm * left_mm / abs(left_mm), _SPEED_MM_S)

    def set_by_scale(self, height_mm: float) -> None:
        left_mm = height_mm - self._carriage.actual()[0]
        self._carriage.move_to(height_mm - left_mm * self._chance.uniform(0, 0.008), _SPEED_MM_S)
