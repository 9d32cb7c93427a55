"""A screw's pitch diameter from the size over three wires. The standard gives no method."""

import math
from decimal import Decimal

from acceptance.errors import BadInput
from acceptance.limits import Limit
from acceptance.threads.size import Size
from acceptance.units import plain
from acceptance.wording import _

_HALF_ANGLE = math.radians(15)
_SIN, _COS = math.sin(_HALF_ANGLE), math.cos(_HALF_ANGLE)
SENSITIVITY = -(1 + 1 / _SIN)
"""How far the pitch diameter moves for each unit by which the wires are larger."""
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
    over_mm = wanted_mm - wire_mm * SENSITIVITY - float(size.pitch_mm) / 2 * _COS / _SIN
    for _round in range(_ROUNDS):
        over_mm += wanted_mm - pitch_diameter_mm(size, wire_mm, over_mm)
    return over_mm


def chosen_wire_mm(size: Size, limit: Limit, given_mm: Decimal | None) -> Decimal:
    """By default the best wire, or a larger one where that would sink below the crests."""
    smallest_mm = float(limit.lower or size.pitch_diameter_mm)
    usual_mm = best_wire_mm(size)
    while not _stands_out(size, float(usual_mm), smallest_mm):
        usual_mm += size.pitch_mm / 100
    if given_mm is None:
        return usual_mm
    wire_mm = float(given_mm)
    near = size.pitch_mm / 4 < given_mm < size.pitch_mm
    if near and _stands_out(size, wire_mm, smallest_mm) and _meets_flanks(size, wire_mm):
        return given_mm
    raise BadInput(
        _(
            "Wires of {given} mm would not both touch the flanks and stand above the crests. Use "
            "ones near {usual} mm.",
            given=plain(given_mm),
            usual=plain(usual_mm),
        )
    )


def _stands_out(size: Size, wire_mm: float, smallest_mm: float) -> bool:
    return size_over_wires_mm(size, wire_mm, smallest_mm) > size.diameter_mm


def _meets_flanks(size: Size, wire_mm: float) -> bool:
    """Rather than the edges of the crests."""
    over_mm = size_over_wires_mm(size, wire_mm, float(size.pitch_diameter_mm))
    return over_mm - wire_mm * (1 + _SIN) < size.diameter_mm
