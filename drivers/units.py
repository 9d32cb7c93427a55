"""Turns what instruments display into newtons and millimetres."""

from drivers.roles import Reading

NEWTONS_PER_KGF = 9.80665
NEWTONS_PER_LBF = 4.4482216152605


def displayed(number: bytes, scale: float = 1.0) -> Reading:
    """A number already checked to be plain decimal. Its last digit gives the resolution."""
    decimals = len(number.partition(b".")[2])
    return Reading(float(number) * scale, scale / 10**decimals)
