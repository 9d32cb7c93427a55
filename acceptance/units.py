from decimal import Decimal

from acceptance.wording import Digits, joined, term

NEWTONS_PER_KGF = Decimal("9.80665")

NEWTONS_PER_LBF = Decimal("4.4482216152605")
MM_PER_INCH = Decimal("25.4")

MICROMETRES = "µm"

YES_NO = "yes/no"
"""The unit of a check made by eye or with a gauge: 1 is yes and 0 is no."""
UNITS = frozenset({
    "mm", MICROMETRES, "N", "N/mm", "kgf", "kgf/mm", "s", "h", "rpm", "m/s", "mm/s", "Hz", "deg",
    "arcmin", "g·m", "kW", "kg", "MPa", "cycles", "days", "coils",
})  # fmt: skip
"""Those that are translated. Any other is a sign, or a lab's own."""


def newtons(kgf: Decimal) -> Decimal:
    return kgf * NEWTONS_PER_KGF


def from_micrometres(length_um: Decimal) -> Decimal:
    return length_um / 1000


def plain(number: Decimal) -> str:
    """A number with no exponent and no trailing zeros."""
    return Digits(f"{number.normalize():f}")


def significant(value: float, digits: int = 4) -> Decimal:
    """A computed value, cut to the digits that mean something."""
    return Decimal(plain(Decimal(f"{value:.{digits}g}")))


def unit_text(unit: str) -> str:
    return term(unit) if unit in UNITS else unit


def quantity(value: Decimal | float | str, unit: str, spec: str = "") -> str:
    """A number with its unit. With no format, a decimal is written `plain`."""
    digits = plain(value) if isinstance(value, Decimal) and not spec else format(value, spec)
    return joined(" ", (Digits(digits), unit_text(unit)))
