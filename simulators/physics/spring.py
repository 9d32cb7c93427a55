"""Helical springs of round steel wire."""

import math
from dataclasses import dataclass

from simulators.physics.sensor import GRAVITY

SHEAR_MODULUS_N_MM2 = 8000 * GRAVITY

_FRICTION = 0.006
"""The share of the force lost on the way back."""
_SET_SHARE = 0.005
"""How much of its travel a new spring loses for good."""
_SET_LEFT_PER_CYCLE = 0.1
_YIELDS_AT, _YIELDING = 0.35, 0.5
"""From this share of its working force on, this share of any further travel may be lost."""
_SOLID_N_MM = 200_000.0
_HOOK_FACTOR = 30.0
"""How much stiffer an extension spring is while its coils are still closed."""


@dataclass(frozen=True)
class Winding:
    wire_mm: float
    outer_mm: float
    active_coils: float
    free_height_mm: float
    """Inside the hooks, for an extension spring."""
    extends: bool

    @property
    def rate_n_mm(self) -> float:
        mean_mm = self.outer_mm - self.wire_mm
        return SHEAR_MODULUS_N_MM2 * self.wire_mm**4 / (8 * mean_mm**3 * self.active_coils)

    @property
    def solid_height_mm(self) -> float:
        """Two closed end coils, ground unless the wire is too thin for it."""
        return (self.active_coils + (1.5 if self.wire_mm > 0.8 else 3)) * self.wire_mm

    @property
    def working_force_n(self) -> float:
        """Wound as the standards wind them, springs are tested at about this shear stress."""
        stress_n_mm2 = 450 if self.extends else 600
        return stress_n_mm2 * math.pi * self.wire_mm**3 / (8 * (self.outer_mm - self.wire_mm))

    @property
    def initial_tension_n(self) -> float:
        return 0.0


@dataclass(frozen=True)
class Rating:
    """A spring that is ordered by what it must do, with the winding left to its maker."""

    rate_n_mm: float
    free_height_mm: float
    extends: bool
    solid_height_mm: float
    working_force_n: float
    initial_tension_n: float
    preset: bool = False
    """Whether its maker has taken the set out."""


@dataclass(frozen=True)
class Fatigue:
    loss_percent: float = 0.0
    """Of its rate, for every tenfold in cycles after the first ten."""
    breaks_at_cycles: float = math.inf


class Spring:
    """Its true free height is the one it has once the set has been taken out."""

    def __init__(
        self,
        winding: Winding | Rating,
        rate_factor: float = 1.0,
        initial_tension_n: float = 0.0,
        fatigue: Fatigue | None = None,
    ) -> None:
        self.pulls = winding.extends
        self.rate_n_mm = winding.rate_n_mm * rate_factor
        self.free_height_mm = winding.free_height_mm
        self.went_solid = False
        self.wear = 0.0
        self._fatigue = fatigue or Fatigue()
        self._initial_tension_n = initial_tension_n if self.pulls else 0.0
        self._travel_mm = winding.free_height_mm - winding.solid_height_mm
        self._set_mm = 0.0 if self.pulls else _SET_SHARE * max(0.0, self._travel_mm)
        self._yield_mm = 0.0
        self._yields_at_mm = _YIELDS_AT * winding.working_force_n / winding.rate_n_mm
        self._deflection_mm = 0.0
        self._returning = False

    @property
    def broken(self) -> bool:
        return self.wear >= self._fatigue.breaks_at_cycles

    def will_set_by(self, set_mm: float) -> None:
        """In place of the usual set, this much under a heavy load."""
        self._set_mm, self._yield_mm = 0.0, set_mm

    def true_force_n(self, height_mm: float) -> float:
        """On the loading stroke."""
        return self._initial_tension_n + self.rate_n_mm * abs(height_mm - self.free_height_mm)

    def force_n(self, span_mm: float, give_mm_n: float) -> float:
        deflection_mm = (span_mm - self.free_height_mm) * (1 if self.pulls else -1)
        self._follow(deflection_mm)
        deflection_mm += self._set_mm
        if self.broken:  # A compression spring's halves screw into each other, and still bear.
            deflection_mm -= math.inf if self.pulls else self._travel_mm / 2
        if deflection_mm <= 0:
            return 0.0
        rate = self.rate_n_mm * (1 - _FRICTION * self._returning)
        if self.wear > 10:
            rate *= 1 - self._fatigue.loss_percent / 100 * math.log10(self.wear / 10)
        force_n = (self._initial_tension_n + rate * deflection_mm) / (1 + rate * give_mm_n)
        if self.pulls:
            return min(force_n, deflection_mm / (1 / (_HOOK_FACTOR * rate) + give_mm_n))
        beyond_mm = deflection_mm - force_n * give_mm_n - self._travel_mm - self._set_mm
        if beyond_mm > 0:
            self.went_solid = True
            force_n += beyond_mm / (1 / _SOLID_N_MM + give_mm_n)
        return force_n

    def span_mm(self, force_n: float) -> float:
        deflection_mm = max(0.0, force_n - self._initial_tension_n) / self.rate_n_mm
        return self.free_height_mm + (deflection_mm if self.pulls else -deflection_mm)

    def age(self, seconds: float, turns: float, force_n: float) -> None:
        pass

    def _follow(self, deflection_mm: float) -> None:
        if deflection_mm == self._deflection_mm:
            return
        if self._yield_mm and self._deflection_mm > self._yields_at_mm:
            lost_mm = min(self._yield_mm, _YIELDING * max(0.0, deflection_mm - self._deflection_mm))
            self._set_mm, self._yield_mm = self._set_mm - lost_mm, self._yield_mm - lost_mm
        returning = deflection_mm < self._deflection_mm
        if returning and not self._returning:
            self.wear += 1
            if self._deflection_mm > self._travel_mm / 3 and self._set_mm > 0:
                self._set_mm *= _SET_LEFT_PER_CYCLE
        self._deflection_mm, self._returning = deflection_mm, returning
