from decimal import Decimal

NEWTONS_PER_KGF = Decimal("9.80665")

MICROMETRES = "µm"

YES_NO = "yes/no"
"""The unit of a check made by eye or with a gauge: 1 is yes and 0 is no."""


def newtons(kgf: Decimal) -> Decimal:
    return kgf * NEWTONS_PER_KGF


def from_micrometres(length_um: Decimal) -> Decimal:
    return length_um / 1000


def plain(number: Decimal) -> str:
    """A number with no exponent and no trailing zeros."""
    return f"{number.normalize():f}"


def significant(value: float, digits: int = 4) -> Decimal:
    """A computed value, cut to the digits that mean something."""
    return Decimal(plain(Decimal(f"{value:.{digits}g}")))
