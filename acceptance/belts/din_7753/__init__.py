"""Narrow V-belts to DIN 7753-1, as quoted by a maker's manual."""

from dataclasses import replace
from decimal import Decimal
from pathlib import Path

from acceptance.belts.tabled import TabledBelt, not_covered
from acceptance.belts.typed import INSIDE, OUTSIDE, typed_belt
from acceptance.limits import Limit
from acceptance.tables import Tables
from acceptance.units import plain

STANDARD = "DIN 7753-1"
EXAMPLE = "SPA 1250"
TABLES = Tables(STANDARD, Path(__file__).with_name("tables"))
PULLEYS = ("SPZ", "SPA", "SPB", "SPC")

_TOLERANCE = Decimal("0.01")
"""Each band is printed as a range, whose ends are within 0.5 mm of this share."""


def parse(text: str) -> TabledBelt | None:
    typed = typed_belt(text)
    if typed is None or not typed.is_for(STANDARD, typed.section[:2] in ("SP", "XP")):
        return None
    section = typed.section.replace("XP", "SP")
    typed.require_among(list(PULLEYS), section, STANDARD)
    if typed.rest:
        raise typed.unreadable(EXAMPLE)
    row, length_mm = TABLES.get("conversions", section=section), typed.number
    if typed.system == INSIDE:
        length_mm += row.number("over_inside_mm")
    elif typed.system == OUTSIDE:
        length_mm -= row.number("under_outside_mm")
    if (band := TABLES.covering("length-bands", length_mm)) is None:
        raise not_covered(length_mm, STANDARD)
    source = replace(band.source(), status="derived")
    return TabledBelt(
        f"{f'{typed.ribs}/' if typed.ribs > 1 else ''}{typed.section} {plain(length_mm)} Ld",
        TABLES.get("sections", section=section),
        Limit.around("length", "mm", length_mm, _TOLERANCE * length_mm, source),
        band.optional("spread_mm" if section == typed.section else "raw_edge_spread_mm"),
        typed.ribs,
    )
