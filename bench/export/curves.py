"""One test's raw readings, as a table."""

from collections.abc import Iterator
from decimal import Decimal
from math import isfinite

from acceptance.wording import _
from bench.export.sheet import Cell, Sheet
from bench.language import ENGLISH, translate
from bench.records.entries import Result
from bench.records.store import Records


def curve_sheet(records: Records, result: Result, language: str = ENGLISH) -> Sheet:
    """Every poll that was kept. A result that came from a tester's file has only its curve."""
    has_polls = bool(result.trace and result.trace.polls)
    words = {"span_mm": _("Position, mm"), "force_n": _("Force, N")}
    if has_polls:
        words = {"time_s": _("Time, s"), **words, "rpm": _("Speed, rpm"), "turns": _("Turns")}
    else:
        words = {"travel_mm": _("Travel, mm"), "force_n": words["force_n"]}

    def rows() -> Iterator[list[Cell]]:
        polls = (tuple(getattr(poll, key) for key in words) for poll in records.trace(result))
        for row in polls if has_polls else result.curve:
            figures = [Decimal(f"{each:.9g}") if isfinite(each) else None for each in row]
            yield [*figures, result.simulated]

    columns = (*words, "simulated")
    headings = [translate(each, language) for each in (*words.values(), _("Simulated"))]
    count = result.trace.polls if result.trace and has_polls else len(result.curve)
    return Sheet(columns, count, rows, columns if language == ENGLISH else tuple(headings))
