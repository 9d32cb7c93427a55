"""The shapes of parts that are gauged by hand."""

import math
from dataclasses import dataclass

_FLANK = math.radians(15)
_HALVINGS = 40


@dataclass
class Block:
    """Whatever lies between a gauge's contacts. It is rigid, and puts no load on a cell."""

    size_mm: float
    pulls: bool = False
    wear: float = 0.0
    broken: bool = False

    def force_n(self, span_mm: float, give_mm_n: float) -> float:
        return 0.0

    def span_mm(self, force_n: float) -> float:
        return self.size_mm

    def age(self, seconds: float, turns: float, force_n: float) -> None:
        pass


@dataclass(frozen=True)
class Groove:
    """One start of a trapezoidal screw: a straight-sided notch swept along a helix."""

    pitch_diameter_mm: float
    pitch_mm: float
    lead_mm: float

    def over_wires_mm(self, wire_mm: float) -> float:
        """Found by lowering a ball into the groove until it touches, with no formula for it."""
        low_mm, high_mm = self.pitch_diameter_mm / 4, self.pitch_diameter_mm + 4 * wire_mm
        for _halving in range(_HALVINGS):
            centre_mm = (low_mm + high_mm) / 2
            if self._room_mm(centre_mm) < wire_mm / 2:
                low_mm = centre_mm
            else:
                high_mm = centre_mm
        return 2 * high_mm + wire_mm

    def _room_mm(self, centre_mm: float) -> float:
        """From a point in the middle of the groove to the nearest point of a flank."""
        if self._half_width_mm(centre_mm) <= 0:
            return 0.0
        low, high = -0.5, 0.0
        for _halving in range(_HALVINGS):
            first, second = low + (high - low) / 3, high - (high - low) / 3
            if self._distance_mm(centre_mm, first) < self._distance_mm(centre_mm, second):
                high = second
            else:
                low = first
        return self._distance_mm(centre_mm, high)

    def _distance_mm(self, centre_mm: float, turn: float) -> float:
        """To the flank's straight line in the axial plane that lies `turn` radians round."""
        axial_mm = self._half_width_mm(centre_mm * math.cos(turn)) + self.lead_mm * turn / math.tau
        return math.hypot(centre_mm * math.sin(turn), axial_mm * math.cos(_FLANK))

    def _half_width_mm(self, radius_mm: float) -> float:
        return self.pitch_mm / 4 + (radius_mm - self.pitch_diameter_mm / 2) * math.tan(_FLANK)
