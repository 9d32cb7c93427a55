"""Classical V-belts to DIN 2215, as quoted by a maker's manual."""

from decimal import Decimal
from pathlib import Path

from acceptance.belts.readings import inch_number, is_in_inches, readings_of
from acceptance.belts.tabled import TabledBelt, not_covered
from acceptance.belts.typed import DATUM, OUTSIDE, Typed, typed_belt
from acceptance.errors import Ambiguous
from acceptance.limits import Limit
from acceptance.tables import Tables
from acceptance.units import MM_PER_INCH, plain
from acceptance.wording import _

STANDARD = "DIN 2215"
EXAMPLE = "B 2040 Ld DIN 2215"
TABLES = Tables(STANDARD, Path(__file__).with_name("tables"))
_SECTIONS = ["5", "Y", "8", "Z", "A", "B", "20", "C", "25", "D", "E"]
PULLEYS = tuple(f"DIN-{section}" for section in _SECTIONS)

_RAW_EDGE = ("ZX", "AX", "BX", "CX")


def parse(text: str) -> TabledBelt | None:
    typed = typed_belt(text)
    if typed is None:
        return None
    own = typed.is_by_width or typed.section in ("Y", *_RAW_EDGE)
    if not typed.is_for(STANDARD, own and not typed.rest):
        return None
    typed.require_one_section()
    section = typed.section[0] if typed.section in _RAW_EDGE else typed.section
    typed.require_among(_SECTIONS, section, STANDARD)
    if typed.rest or typed.ribs > 1:
        raise typed.unreadable(EXAMPLE)
    if typed.system != DATUM and (typed.system or typed.is_by_width or is_in_inches(typed)):
        raise _needs_datum(typed, section)
    return _belt(typed.section, section, typed.number)


def _belt(name: str, section: str, length_mm: Decimal) -> TabledBelt:
    if (band := TABLES.covering("length-bands", length_mm)) is None:
        raise not_covered(length_mm, STANDARD)
    deviations = [band.number("lower_mm")], [band.number("upper_mm")]
    return TabledBelt(
        f"{name}{' x' if name.isdigit() else ''} {plain(length_mm)} Ld",
        TABLES.get("sections", section=section),
        Limit.deviated("length", length_mm, *deviations, band.source()),
        band.number("spread_mm"),
    )


def _needs_datum(typed: Typed, section: str) -> Ambiguous:
    """The limits are about the datum length, which each maker converts in its own way."""
    inches, rows = is_in_inches(typed) and not typed.is_by_width, TABLES.rows("conversions")
    given_mm = round(typed.number * MM_PER_INCH) if inches else typed.number
    lengths_mm = (
        given_mm - row.number("under_outside_mm")
        if typed.system == OUTSIDE
        else given_mm + row.number("over_inside_mm")
        for row in rows
        if row["section"] == section
    )
    problem = _(
        "The limits are about the datum length, which depends on the maker. If the belt shows "
        "it, type that."
    )
    readings = [_belt(typed.section, section, length_mm).designation for length_mm in lengths_mm]
    if typed.is_by_width and typed.system == OUTSIDE and not typed.standard:
        readings += readings_of([f"AV{typed.letters} {typed.number}"])  # As cars' belts are named.
    return Ambiguous(inch_number() if inches else problem, dict.fromkeys(readings))
