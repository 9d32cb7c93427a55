"""Roughness of seats and shoulders (2.1), and the run-out of shoulders (2.7)."""

from decimal import Decimal

from acceptance.limits import Limit
from acceptance.seats.joint import Joint
from acceptance.seats.standard import ORDINARY_CLASSES, clause
from acceptance.units import MICROMETRES, from_micrometres

_SUFFIXES = {"Ra": "", "Rz": "_rz"}
_RELAXED_RA_UPTO_MM = 80
_RELAXED_UM = {"Ra": Decimal("2.5"), "Rz": Decimal(20)}
_AGREED_RA_UM = Decimal("0.32")


def seat_roughness(joint: Joint) -> tuple[Limit, ...]:
    if joint.qualifiers.sleeve:
        return (_noted("roughness", "Ra", _RELAXED_UM["Ra"], note=1),)
    if joint.qualifiers.agreed_roughness:
        return (_noted("roughness", "Ra", _AGREED_RA_UM, note=4),)
    return _roughness(joint, "roughness", joint.seat)


def shoulder_limits(joint: Joint) -> tuple[Limit, ...]:
    if joint.qualifiers.no_shoulder:
        return ()
    return (*_roughness(joint, "shoulder_roughness", "shoulder"), _runout(joint))


def _roughness(joint: Joint, name: str, surface: str) -> tuple[Limit, ...]:
    """Where the table gives both Ra and Rz, either will do."""
    given = joint.qualifiers
    cast = given.cast_iron and joint.bearing_class in ORDINARY_CLASSES
    if cast or (given.lightly_loaded and joint.bearing_class == "0"):
        parameter = "Ra" if joint.size_mm <= _RELAXED_RA_UPTO_MM else "Rz"
        return (_noted(name, parameter, _RELAXED_UM[parameter], note=2 if cast else 3),)
    limits = tuple(
        Limit.at_most(name + suffix, MICROMETRES, [row.number("max_um")], row.source())
        for parameter, suffix in _SUFFIXES.items()
        if (row := joint.row("roughness", surface=surface, parameter=parameter))
    )
    return limits or (Limit.missing(name, MICROMETRES, clause("table 3")),)


def _noted(name: str, parameter: str, most_um: Decimal, note: int) -> Limit:
    source = clause(f"table 3, note {note}")
    return Limit.at_most(name + _SUFFIXES[parameter], MICROMETRES, [most_um], source)


def _runout(joint: Joint) -> Limit:
    coarser = {"class": joint.qualifiers.as_class} if joint.qualifiers.as_class else {}
    if row := joint.row("shoulders", seat=joint.seat, **coarser):
        readings_mm = [from_micrometres(each) for each in row.readings("max_um")]
        return Limit.at_most("shoulder_runout", "mm", readings_mm, row.source())
    table = "table 5" if joint.is_shaft else "table 6"
    return Limit.missing("shoulder_runout", "mm", clause(table))
