"""Narrow inch V-belts to RMA/ARPM IP-22, as quoted by a maker's manual."""

from pathlib import Path

from acceptance.belts.bands import bands_beside, numbered_band
from acceptance.belts.tabled import TabledBelt, not_covered
from acceptance.belts.typed import OUTSIDE, typed_belt
from acceptance.errors import BadInput
from acceptance.limits import Limit
from acceptance.tables import Tables
from acceptance.units import MM_PER_INCH, plain
from acceptance.wording import _

STANDARD = "RMA IP-22"
EXAMPLE = "5V 1600"
TABLES = Tables(STANDARD, Path(__file__).with_name("tables"))
PULLEYS = ("3V", "5V", "8V")

_METRIC = {"9": "3V", "15": "5V", "25": "8V"}
_TENTH_MM = MM_PER_INCH / 10


def parse(text: str) -> TabledBelt | None:
    typed = typed_belt(text)
    if typed is None:
        return None
    name = typed.section.removesuffix("X")
    metric = _METRIC.get(name[:-1]) if name[-1] in "NJ" else None
    if not typed.is_for(STANDARD, bool(metric) or name in PULLEYS):
        return None
    typed.require_among(list(PULLEYS), metric or name, STANDARD)
    if typed.system not in (None, OUTSIDE):
        raise BadInput(_("This belt is named by its effective outside length."))
    if "J" in name and typed.ribs == 1:
        raise BadInput(_("A joined belt needs its number of ribs, as in '9J1250/2'."))
    length_mm = typed.number * (1 if metric else _TENTH_MM)
    tenths = round(length_mm / _TENTH_MM, 0) if metric else typed.number
    size = f"{typed.section} {plain(typed.number)}"
    if metric and "J" not in name and tenths * _TENTH_MM == length_mm:
        size = f"{typed.section.replace(name, metric)} {plain(tenths)}"
    size = f"{typed.ribs}-{size}" if typed.ribs > 1 else size
    if not (beside := bands_beside(TABLES.rows("length-bands"), tenths)):
        raise not_covered(length_mm, STANDARD)
    band, word, notes = numbered_band(beside, typed, f"{size} {STANDARD}", EXAMPLE)
    return TabledBelt(
        size,
        TABLES.get("sections", section=metric or name),
        Limit.around("length", "mm", length_mm, band.number("tolerance_mm"), band.source()),
        band.number("spread_mm"),
        typed.ribs,
        notes,
        word,
    )
