"""Turns a table that has its characteristics down and its parts across."""

from collections.abc import Iterable
from dataclasses import replace

from acceptance.wording import _
from bench.files.tables.headings import NO_UNIT, Column, column_headed, words
from bench.files.tables.labels import REMARK
from bench.files.tables.layout import has_number
from bench.files.tables.limits import MOST_COLUMNS
from bench.files.tables.readings import is_derived
from bench.files.tables.table import Table
from bench.files.tables.vocabulary import CHARACTERISTIC, SURE_SERIAL, UNIT

_LABEL_COLUMNS = 4


def with_parts_down(table: Table, names: Iterable[str]) -> Table:
    """The table itself, unless these names stand in a column and not in the headings."""
    wanted = {words(name) for name in (*names, *(text for _ours, text in table.dialect.columns))}
    headed = (
        column.stem in wanted or any(map(column.is_called, wanted)) for column in table.columns
    )
    if len(table) > MOST_COLUMNS or any(headed) or any(map(str.isdigit, wanted)):
        return table
    labels = table.columns[:_LABEL_COLUMNS]
    for column in labels:
        found = [column_headed(0, text) for text in table.texts(column)]
        # With a serial of its own, each row is one reading of one part.
        listed = any(
            each.is_called(name) for each in labels for name in SURE_SERIAL if each != column
        )
        if not listed and any(
            {each.name, each.stem, words(each.heading)} & wanted for each in found
        ):
            return _turned(table, column, wanted)
    return table


def _turned(table: Table, labels: Column, wanted: set[str]) -> Table:
    units = next((each for each in table.columns if any(map(each.is_called, UNIT))), None)
    beyond = [each for each in table.columns if each.index > labels.index and each != units]
    parts = [each for each in beyond if any(table.texts(each)) and not _describes(table, each)]
    if not parts:
        raise table.refusal(_("No column holds the readings of a part."))
    if any(each.heading for each in table.columns):
        for unnamed in (each for each in parts if not each.heading):
            raise table.refusal(_("Head it with the serial of its part."), column=unnamed)
    if skipped := [f"'{each}'" for each in table.columns if each not in (*parts, labels, units)]:
        table.note(
            _("These columns are no parts, and were left out: {names}.", names=", ".join(skipped))
        )
    below = table.texts(units) if units else [""] * len(table)
    columns = [
        column_headed(row + 1, label, unit.strip(NO_UNIT))
        for row, (label, unit) in enumerate(zip(table.texts(labels), below, strict=True))
    ]
    cells = {row + 1: [table.texts(each)[row] for each in parts] for row in range(len(table))}
    serials = [each.heading or str(place) for place, each in enumerate(parts, 1)]
    if not labels.heading and columns[0].name not in wanted and all(map(str.isdigit, cells[1])):
        serials = cells[columns.pop(0).index]  # Headings that are numbers look like data.
    if not any(each.is_called(name) for each in columns for name in SURE_SERIAL):
        columns.insert(0, column_headed(0, SURE_SERIAL[0]))
        cells[0] = serials
    table.note(_("The table has a part to each column."))
    return replace(
        table,
        columns=tuple(columns),
        cells=cells,
        row_numbers=[each.index + 1 for each in parts],
        placement=replace(table.placement, turned=True, copies=()),
    )


def _describes(table: Table, column: Column) -> bool:
    if column.is_called("result"):  # A verdict, or the readings of the only part.
        return not has_number(table.texts(column))
    return is_derived(column) or any(map(column.is_called, (*REMARK, *CHARACTERISTIC)))
