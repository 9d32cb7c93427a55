"""Units as people write them in headings, and their exact ratios."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import TypeVar

from acceptance.units import MM_PER_INCH, NEWTONS_PER_KGF, NEWTONS_PER_LBF

V = TypeVar("V", Decimal, Decimal | None)


@dataclass(frozen=True)
class _Unit:
    quantity: str
    size: Decimal
    spellings: str


_UNITS = {
    "mm": _Unit("length", Decimal(1), "мм millimetres millimeters"),
    "µm": _Unit("length", Decimal("0.001"), "um мкм micron microns"),
    "cm": _Unit("length", Decimal(10), "см"),
    "m": _Unit("length", Decimal(1000), "м"),
    "in": _Unit("length", MM_PER_INCH, 'inch inches " дюйм zoll'),
    "mil": _Unit("length", Decimal("0.0254"), "mils thou"),
    "N": _Unit("force", Decimal(1), "н newton newtons"),
    "kN": _Unit("force", Decimal(1000), "кн"),
    "kgf": _Unit("force", NEWTONS_PER_KGF, "кгс kg кг kp"),
    "gf": _Unit("force", NEWTONS_PER_KGF / 1000, "гс g г"),
    "lbf": _Unit("force", NEWTONS_PER_LBF, "lb lbs"),
    "daN": _Unit("force", Decimal(10), "дан"),
    "ozf": _Unit("force", Decimal("0.028349523125") * NEWTONS_PER_KGF, "oz"),
    "cN": _Unit("force", Decimal("0.01"), "сн"),
    "mN": _Unit("force", Decimal("0.001"), "мН"),
    "N/mm": _Unit("rate", Decimal(1), "н/мм"),
    "kgf/mm": _Unit("rate", NEWTONS_PER_KGF, "кгс/мм"),
    "lbf/in": _Unit("rate", NEWTONS_PER_LBF / MM_PER_INCH, "lb/in"),
    "s": _Unit("time", Decimal(1), "с sec secs сек"),
    "min": _Unit("time", Decimal(60), "мин"),
    "h": _Unit("time", Decimal(3600), "ч час hr hours"),
    "deg": _Unit("angle", Decimal(60), "° degrees град"),
    "arcmin": _Unit("angle", Decimal(1), "′ '"),
    "g·m": _Unit("unbalance", Decimal(1000), "г·м g*m г*м"),
    "g·cm": _Unit("unbalance", Decimal(10), "г·см g*cm г*см"),
    "g·mm": _Unit("unbalance", Decimal(1), "г·мм g*mm г*мм"),
    "%": _Unit("share", Decimal(1), "percent"),
    "rpm": _Unit("speed", Decimal(1), "об/мин 1/min"),
}
"""The likelier of two units that are near in size comes first."""


def _folded(text: str) -> str:
    bare = unicodedata.normalize("NFKC", text).replace(" ", "").rstrip(".")
    return bare if bare in ("mN", "мН") else bare.casefold()  # MN is a billion times as much.


_SPELT = {
    _folded(spelling): name
    for name, unit in _UNITS.items()
    for spelling in (name, *unit.spellings.split())
}


def unit_spelt(text: str) -> str | None:
    return _SPELT.get(_folded(text))


def units_like(unit: str) -> list[str]:
    """The units of the same quantity, itself included."""
    if (known := unit_spelt(unit)) is None:
        return [unit]
    return [name for name, each in _UNITS.items() if each.quantity == _UNITS[known].quantity]


def converted(value: Decimal, unit: str, wanted: str) -> Decimal:
    return all_converted([value], unit, wanted)[0]


def all_converted(values: Sequence[V], unit: str, wanted: str) -> Sequence[V]:
    """Between units that are alike. Multiplying first keeps 90 min exactly 1.5 h."""
    unit, wanted = unit_spelt(unit) or unit, unit_spelt(wanted) or wanted
    if unit == wanted:
        return values
    size, wanted_size = _UNITS[unit].size, _UNITS[wanted].size
    return [value and value * size / wanted_size for value in values]
