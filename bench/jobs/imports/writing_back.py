"""A judged table as it was read, with each row's verdict beside it."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import BinaryIO

from acceptance import BadInput, Verdict
from bench.export.sheet import Cell, Sheet
from bench.export.text import write_csv
from bench.export.workbook import write_xlsx
from bench.files.tables import Column, Table
from bench.jobs.imports.judging import LENGTH_GROUP, WRITTEN_BACK, JudgedTable

_A_CODE = re.compile(r"0[0-9]|[0-9]{12}")


def write_back(file: BinaryIO, judged: JudgedTable, kind: str) -> None:
    table = judged.table
    grouped = any(group.grouping for group in judged.groups)
    added = (*WRITTEN_BACK, LENGTH_GROUP) if grouped else WRITTEN_BACK
    kept = [column for column in table.columns if not any(map(column.is_called, added))]
    cells = [_cells(judged, column) for column in kept]

    def rows() -> Iterator[list[Cell]]:
        for row, group, place in judged.in_order():
            verdict = group.verdicts[place]
            measurements = group.measurements(place) if verdict is Verdict.FAIL else ()
            failed = " ".join(each.name for each in measurements if each.verdict is Verdict.FAIL)
            length_group = [group.length_group(place)] if grouped else []
            yield [*(column[row] for column in cells), verdict.value, failed, *length_group]

    sheet = Sheet((*(_heading(table, column) for column in kept), *added), len(table), rows)
    if kind == "csv":
        write_csv(file, sheet, decimal_comma=table.delimiter == ";")
    else:
        write_xlsx(file, sheet)


def _heading(table: Table, column: Column) -> str:
    """With a unit that stood above the table, which is not written again."""
    unit = None if column.unit or not table.placement.above else table.units.get(column)
    return f"{column} ({unit})" if unit else column.heading


def _cells(judged: JudgedTable, column: Column) -> Sequence[Cell]:
    texts = judged.table.texts(column)
    if column != judged.serial_column and not any(map(_A_CODE.match, texts)):
        with suppress(BadInput):
            return judged.table.numbers(column)
    return texts
