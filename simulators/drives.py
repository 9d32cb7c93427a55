"""A belt in its drive, and a fitter who presses it with a gauge."""

import math
from dataclasses import dataclass, replace
from random import Random

from simulators.physics.frame import Frame
from simulators.specimens import DriveSize, DriveTraits

_MODULUS_N_MM2 = 260.0
_AREAS_MM2 = {"Z": 47, "A": 81, "B": 138, "C": 230, "D": 476, "E": 692, "EO": 1170, "40x20": 654}
_CONTACT_MM = 2.0
"""What the displacement gauge shows when the probe meets the belt."""
_AIM_WITHIN = 0.01
_PROMPTS = ("rest_on_strand", "press_strand", "let_go", "type_deflection", "type_force")


@dataclass
class Strand:
    """A taut string pressed at its middle. The whole loop shares the stretch that this causes."""

    size: DriveSize
    tension_n: float
    pressed_mm: float = 0.0
    pulls: bool = False
    wear: float = 0.0
    broken: bool = False

    def force_n(self, span_mm: float, give_mm_n: float) -> float:
        if self.broken:
            return 0.0
        half_mm = math.hypot(self.size.centres_mm / 2, self.pressed_mm)
        strain = (2 * half_mm - self.size.centres_mm) / self.size.length_mm
        stretch_n = _MODULUS_N_MM2 * _AREAS_MM2[self.size.section] * strain
        return 2 * (self.tension_n + stretch_n) * self.pressed_mm / half_mm

    def span_mm(self, force_n: float) -> float:
        return _CONTACT_MM + self.pressed_mm

    def age(self, seconds: float, turns: float, force_n: float) -> None:
        pass


def fitted_tension_n(size: DriveSize) -> float:
    """What a fitter leaves, who tightens until the strand takes the prescribed force."""
    slack = Strand(size, 0.0, size.deflection_mm)
    slack_n = slack.force_n(0, 0)
    per_newton = replace(slack, tension_n=1.0).force_n(0, 0) - slack_n
    return max(0.0, (size.force_n - slack_n) / per_newton)


@dataclass
class Fitter:
    frame: Frame
    _strand: Strand | None = None

    def hears(self, key: str) -> bool:
        return key in _PROMPTS

    def answer(
        self, key: str, amount: float, size: DriveSize, traits: DriveTraits, chance: Random
    ) -> str:
        if self._strand and key == "type_deflection":
            return f"{self._strand.pressed_mm:.1f}"
        if self._strand and key == "type_force":
            return "" if self._strand.broken else f"{self._strand.force_n(0, 0):.1f}"
        tension_n = fitted_tension_n(size) if traits.tension_n is None else traits.tension_n
        tension_n *= traits.tension_factor * chance.lognormvariate(0, traits.tension_sd)
        pressed_mm = amount * (1 + chance.uniform(-_AIM_WITHIN, _AIM_WITHIN))
        self._strand = Strand(size, tension_n, pressed_mm, broken=traits.missing)
        self.frame.fit(self._strand)
        return "yes"
