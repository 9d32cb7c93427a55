"""Says what was read from a table."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from acceptance.units import unit_text
from acceptance.wording import _, joined, suggestion
from bench.files.tables.headings import Column, words
from bench.files.tables.table import Table

_MOST_LISTED = 20


@dataclass(frozen=True)
class Receipt:
    notes: tuple[str, ...]
    document: dict[str, Any]
    """Programs rely on it: keys are only ever added."""


def receipt_of(table: Table) -> Receipt:
    """Once all is read."""
    require_all_used(table)
    placement = table.placement
    columns = sorted(table.taken, key=lambda column: column.index)
    document = {
        "sheet": placement.sheet,
        "heading_row": placement.heading_row,
        "turned": placement.turned,
        "columns": [
            {
                "name": table.taken[column],
                "heading": column.heading,
                "number": column.index + 1,
                "unit": table.units.get(column),
            }
            for column in columns
        ],
        "left_out": [{"row": row, "why": why} for row, why in sorted(table.left_out.items())],
    }
    listed = [_column_text(table, column) for column in columns]
    sheet, part = (
        _("sheet '{name}'", name=placement.sheet),
        _("part '{name}'", name=placement.sheet),
    )
    parts = (
        placement.sheet and (part if placement.part_names else sheet),
        placement.heading_row and _("headings in row {row}", row=placement.heading_row),
        _("rows {names}", names=_some(listed)) if placement.turned else None,
        None if placement.turned else _("columns {names}", names=_some(listed)),
        _("rows left out: {rows}", rows=_runs(table.left_out)) if table.left_out else None,
    )
    return Receipt((*table.notes, _("Read: {what}.", what=joined("; ", parts))), document)


def require_all_used(table: Table) -> None:
    """Refuses a --column that nothing has asked for."""
    for name, _text in table.dialect.columns:
        if words(name) not in map(words, table.asked):
            advice = suggestion(name, table.asked)
            raise table.refusal(
                _("--column {name} is not used. {advice}", name=name, advice=advice)
            )


def _column_text(table: Table, column: Column) -> str:
    if (unit := table.units.get(column)) is None or unit == column.unit:
        return f"'{column}'"
    return f"'{column}' (" + unit_text(unit) + ")"


def _runs(numbers: Iterable[int]) -> str:
    groups = groupby(enumerate(sorted(numbers)), key=lambda pair: pair[1] - pair[0])
    runs = [[number for _place, number in run] for _gap, run in groups]
    return _some([f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs])


def _some(texts: list[str]) -> str:
    return joined(", ", [*texts[:_MOST_LISTED], "…" if len(texts) > _MOST_LISTED else ""])
