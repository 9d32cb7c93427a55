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


@dataclass(frozen=True)
class Section:
    area_mm2: float
    measuring_pulley_mm: float
    measuring_load_n: float


SECTIONS = {
    "A": Section(81, 95.5, 20 * GRAVITY),
    "B": Section(138, 127.3, 30 * GRAVITY),
    "C": Section(230, 222.8, 75 * GRAVITY),
    "D": Section(476, 318.3, 140 * GRAVITY),
    "E": Section(692, 509.3, 180 * GRAVITY),
    "40x20": Section(654, 318.3, 140 * GRAVITY),
}


class Belt:
    """`length_mm` is its true length when seated, settled and under the measuring load."""

    pulls = True

    def __init__(
        self, section: Section, length_mm: float, wrapped_mm: float, chance: Random
    ) -> None:
        """`wrapped_mm` is the length that does not lie in the two moving strands."""
        self.length_mm = length_mm
        # Two strands share the load, and each millimetre of centres takes two of belt.
        modulus = _MODULUS_N_MM2 * chance.uniform(0.85, 1.15)
        self.stiffness_n_mm = 4 * modulus * section.area_mm2 / length_mm
        stretch_mm = (1 + _CREEP_SHARE) * section.measuring_load_n / self.stiffness_n_mm
        self._free_mm = (length_mm - wrapped_mm) / 2 - stretch_mm
        self._phase_per_turn = 2 * math.pi * math.pi * section.measuring_pulley_mm / length_mm
        self._run_out_mm = chance.uniform(0, _GREATEST_RUN_OUT_MM)
        self._phase = chance.uniform(0, 2 * math.pi)
        self._unseated_mm = _SEATING_MM
        self._creep_mm = 0.0

    @property
    def taut_mm(self) -> float:
        """The centre distance at which it begins to pull."""
        run_out_mm = self._run_out_mm * math.sin(self._phase)
        return self._free_mm - self._unseated_mm + self._creep_mm + run_out_mm

    def force_n(self, span_mm: float, give_mm_n: float) -> float:
        return max(0.0, span_mm - self.taut_mm) / (1 / self.stiffness_n_mm + give_mm_n)

    def span_mm(self, force_n: float) -> float:
        return self.taut_mm + force_n / self.stiffness_n_mm

    def age(self, seconds: float, turns: float, force_n: float) -> None:
        crept_mm = _CREEP_SHARE * force_n / self.stiffness_n_mm
        self._creep_mm = crept_mm + (self._creep_mm - crept_mm) * math.exp(-seconds / _CREEPS_IN_S)
        if turns and force_n:
            self._unseated_mm *= math.exp(-turns / _SEATS_IN_TURNS)
            self._phase += turns * self._phase_per_turn
