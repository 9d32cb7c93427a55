"""A V-belt on equal pulleys."""

import math
from dataclasses import dataclass
from random import Random

from simulators.physics.sensor import GRAVITY

_MODULUS_N_MM2 = 260.0
_SEATING_MM = 1.2
"""How far a fresh belt sinks into the grooves, as centre distance."""
_SEATS_IN_TURNS = 0.7
_CREEP_SHARE = 0.02
_CREEPS_IN_S = 0.15
_GREATEST_RUN_OUT_MM = 0.1
_FOLLOWED_UP_TO_RPS = 5.0
"""Faster than this, the instruments average the run-out away."""
_BEDDING, _BEDS_IN_BY = 0.3, 0.05
_FALL_MM = 50.0


@dataclass(frozen=True)
class Section:
    area_mm2: float
    measuring_pulley_mm: float
    measuring_load_n: float
    running_pulley_mm: float
    running_load_n: float
    rpm: float
    outside_mm: float
    """By how much the outer face is longer than the neutral line."""
    hours_per_m: float
    """The running time asked of a cord-fabric belt."""
    elongation_percent: float = 1.5
    """Of a usual belt, by that time."""


SECTIONS = {
    "A": Section(81, 95.5, 20 * GRAVITY, 64, 24 * GRAVITY, 3250, 17, 200 / 1.7),
    "B": Section(138, 127.3, 30 * GRAVITY, 84, 40 * GRAVITY, 3250, 26, 200 / 2),
    "C": Section(230, 222.8, 75 * GRAVITY, 121.5, 70 * GRAVITY, 2500, 26, 200 / 2.5),
    "D": Section(476, 318.3, 140 * GRAVITY, 190, 140 * GRAVITY, 2000, 43, 200 / 3),
    "E": Section(692, 509.3, 180 * GRAVITY, 235, 210 * GRAVITY, 1600, 53, 250 / 7.1),
    "40x20": Section(654, 318.3, 140 * GRAVITY, 200, 140 * GRAVITY, 2000, 42, 200 / 3.35),
}


@dataclass(frozen=True)
class Life:
    required_h: float
    elongation_percent: float
    """At the required time."""
    breaks_at_h: float

    def stretch(self, hours: float) -> float:
        """As a share of the length: quickly as it beds in, and then steadily."""
        share = hours / self.required_h
        bedded = 1 - math.exp(-share / _BEDS_IN_BY)
        return self.elongation_percent / 100 * (_BEDDING * bedded + (1 - _BEDDING) * share)


class Belt:
    """`length_mm` is its true length when seated, settled and under the measuring load."""

    pulls = True

    def __init__(
        self, section: Section, length_mm: float, wrapped_mm: float, life: Life, chance: Random
    ) -> None:
        """`wrapped_mm` is the length that does not lie in the two moving strands."""
        self.length_mm = length_mm
        self.wear = 0.0
        self._life = life
        self._new_outer_mm = length_mm + section.outside_mm
        self._rps = 0.0
        # Two strands share the load, and each millimetre of centres takes two of belt.
        modulus = _MODULUS_N_MM2 * chance.uniform(0.85, 1.15)
        self.stiffness_n_mm = 4 * modulus * section.area_mm2 / length_mm
        stretch_mm = (1 + _CREEP_SHARE) * section.measuring_load_n / self.stiffness_n_mm
        self._free_mm = (length_mm - wrapped_mm) / 2 - stretch_mm
        self._phase_per_turn = 2 * math.pi * math.pi * section.measuring_pulley_mm / length_mm
        self._measuring_load_n = section.measuring_load_n
        self.run_out_mm = chance.uniform(0, _GREATEST_RUN_OUT_MM)
        self._phase = chance.uniform(0, 2 * math.pi)
        self._unseated_mm = _SEATING_MM
        self._creep_mm = 0.0

    @property
    def broken(self) -> bool:
        return self.wear >= self._life.breaks_at_h

    @property
    def outer_mm(self) -> float:
        return self._new_outer_mm * (1 + self._life.stretch(self.wear))

    def outer_under_mm(self, force_n: float) -> float:
        return self.outer_mm + 2 * (force_n - self._measuring_load_n) / self.stiffness_n_mm

    @property
    def taut_mm(self) -> float:
        """The centre distance at which it begins to pull."""
        run_out_mm = self.run_out_mm * math.sin(self._phase) * (self._rps < _FOLLOWED_UP_TO_RPS)
        stretched_mm = (self.outer_mm - self._new_outer_mm) / 2 if self.wear else 0.0
        return self._free_mm + stretched_mm - self._unseated_mm + self._creep_mm + run_out_mm

    def force_n(self, span_mm: float, give_mm_n: float) -> float:
        if self.broken:
            return 0.0
        return max(0.0, span_mm - self.taut_mm) / (1 / self.stiffness_n_mm + give_mm_n)

    def span_mm(self, force_n: float) -> float:
        return self.taut_mm + (_FALL_MM if self.broken else force_n / self.stiffness_n_mm)

    def age(self, seconds: float, turns: float, force_n: float) -> None:
        crept_mm = _CREEP_SHARE * force_n / self.stiffness_n_mm
        self._creep_mm = crept_mm + (self._creep_mm - crept_mm) * math.exp(-seconds / _CREEPS_IN_S)
        self._rps = turns / seconds if seconds else 0.0
        if force_n and self._rps >= _FOLLOWED_UP_TO_RPS:
            self.wear += seconds / 3600
        if turns and force_n:
            self._unseated_mm *= math.exp(-turns / _SEATS_IN_TURNS)
            self._phase += turns * self._phase_per_turn
