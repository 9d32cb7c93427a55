"""A screw's pitch diameter from the size over three wires. The standard gives no method."""

import math
from decimal import Decimal

from acceptance.threads.size import Size

_HALF_ANGLE = math.radians(15)
_SIN, _COS = math.sin(_HALF_ANGLE), math.cos(_HALF_ANGLE)
_ROUNDS = 30
"""Each gains at least a digit, up to the steepest lead that table 1 allows."""


def best_wire_mm(size: Size) -> Decimal:
    """The wire that would touch the flanks at the pitch diameter, but for the lead angle."""
    return Decimal(f"{float(size.pitch_mm) / (2 * _COS):.3f}")


def pitch_diameter_mm(size: Size, wire_mm: float, over_wires_mm: float) -> float:
    """By Berndt's equations, which are exact for a ball in a helical groove.

    The wire touches each flank a little way round the screw from its own centre, by `turn`.
    """
    pitch, lead = float(size.pitch_mm), float(size.lead_mm)
    centres = over_wires_mm - wire_mm
    turn, reach = 0.0, 1.0
    for _round in range(_ROUNDS):
        lean = math.cos(turn) - wire_mm / centres * _SIN * reach
        turn = math.asin(wire_mm * lead * _COS * reach / (math.pi * centres**2 * lean))
        reach = math.sqrt(1 - (centres * math.sin(turn) / wire_mm) ** 2)
    groove = pitch / 2 - lead * turn / math.pi
    return centres * math.cos(turn) - wire_mm * reach / _SIN + groove * _COS / _SIN


def size_over_wires_mm(size: Size, wire_mm: float, wanted_mm: float) -> float:
    """What a screw of the wanted pitch diameter would measure."""
    over_mm = wanted_mm + wire_mm * (1 + 1 / _SIN) - float(size.pitch_mm) / 2 * _COS / _SIN
    for _round in range(_ROUNDS):
        over_mm += wanted_mm - pitch_diameter_mm(size, wire_mm, over_mm)
    return over_mm


def wire_suits(size: Size, wire_mm: float, smallest_mm: float) -> bool:
    """Whether it bears on the flanks, and stands above the crests of the smallest screw."""
    pitch = float(size.pitch_mm)
    if not pitch / 4 < wire_mm < pitch:
        return False
    crest_mm = float(size.diameter_mm)
    largest_mm = size_over_wires_mm(size, wire_mm, float(size.pitch_diameter_mm))
    touches_mm = largest_mm - wire_mm * (1 + _SIN)
    return touches_mm < crest_mm < size_over_wires_mm(size, wire_mm, smallest_mm)
