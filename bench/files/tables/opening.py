"""From a file to a table."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from itertools import islice
from pathlib import Path

from acceptance import BadInput
from acceptance.wording import _
from bench.files.tables.body import Body
from bench.files.tables.delimited import Delimited
from bench.files.tables.dialect import Dialect
from bench.files.tables.headings import Column
from bench.files.tables.layout import TOP_ROWS, Layout, layout_of
from bench.files.tables.limits import LARGEST_MB, MOST_COLUMNS
from bench.files.tables.qdas import is_qdas, qdas_tables
from bench.files.tables.summaries import leave_out_summaries
from bench.files.tables.table import Placement, Table
from bench.files.tables.vocabulary import SERIAL
from bench.files.tables.workbooks.sheets import is_workbook, require_sheet, sheets_in
from bench.files.text import CYRILLIC, JAPANESE, WESTERN, decode, read_bytes

Fits = Callable[[Sequence[Column]], bool]

_BATCH_ROWS = 500
_UNTOLD = Dialect()


def open_table(path: Path, dialect: Dialect = _UNTOLD, expected: Collection[str] = ()) -> Table:
    """`expected` has names that the headings may hold. They tell the headings from a title."""
    [table] = open_tables(path, dialect, expected)
    return table


def open_tables(
    path: Path, dialect: Dialect, expected: Collection[str], fits: Fits | None = None
) -> list[Table]:
    """One for each sheet whose columns `fits` takes. Without it there is just one."""
    expected = [*expected, *(text for _ours, text in dialect.columns)]
    try:
        data = read_bytes(path, LARGEST_MB)
        if is_workbook(data):
            tables = _of_workbook(path, data, dialect, expected, fits)
        else:
            tables = [_of_text(path, data, dialect, expected)]
    except MemoryError:
        raise BadInput(_("{file} does not fit in the memory. Split it.", file=path)) from None
    if not tables or not all(tables):
        raise BadInput(_("{file} has no rows of data.", file=path))
    return tables


def _of_text(path: Path, data: bytes, dialect: Dialect, expected: Collection[str]) -> Table:
    if (decoded := decode(data, dialect.encoding)) is None:
        raise BadInput(
            _(
                "The encoding of {file} is not clear, or it is not a table. Save it as UTF-8, or "
                "give the right --encoding, such as windows-1251 or windows-1252.",
                file=path,
            )
        )
    text, encoding = decoded
    if is_qdas(path, text):
        table = _one_part(path, qdas_tables(path, text, dialect), dialect.sheet)
        if dialect.skip_rows:
            raise BadInput(_("{file} has no rows to skip. Leave --skip-rows out.", file=path))
    elif dialect.sheet is not None:
        raise BadInput(_("{file} is not a spreadsheet. Leave --sheet out.", file=path))
    else:
        lines = Delimited(path, text, dialect, expected)
        del text, decoded
        batches = lines.batches(_BATCH_ROWS)
        table = _table(path, dialect, expected, lines.layout, batches, Placement(), lines.delimiter)
    if encoding in (CYRILLIC, WESTERN, JAPANESE) and not dialect.encoding:
        table.note(_("The file was read as {name}; --encoding changes that.", name=encoding))
    return table


def _one_part(path: Path, tables: dict[str, Table], name: str | None) -> Table:
    if name is None and len(tables) == 1:
        [name] = tables
    if name is None:
        raise BadInput(
            _(
                "{file} has several parts: {names}. Choose with --sheet.",
                file=path,
                names=", ".join(islice(tables, 30)),
            )
        )
    require_sheet(path, name, tables)
    return tables[name]


def _of_workbook(
    path: Path, data: bytes, dialect: Dialect, expected: Collection[str], fits: Fits | None
) -> list[Table]:
    sheets = sheets_in(path, data, dialect.sheet)
    laid = [
        (each, layout_of(each.rows[:TOP_ROWS], expected, dialect.heading_row)) for each in sheets
    ]
    if len(sheets) > 1:
        tests = [fits] if fits else [_has(set(expected) - set(SERIAL)), _has(expected)]
        likely = ([pair for pair in laid if test(pair[1].columns)] for test in tests)
        laid = next(filter(None, likely), [])
        if not laid or (len(laid) > 1 and not fits):
            names = ", ".join(sheet.name for sheet in sheets)
            raise BadInput(
                _(
                    "{file} has several sheets: {names}. Choose with --sheet.",
                    file=path,
                    names=names,
                )
            )
    tables = []
    for sheet, layout in laid:
        starts = range(layout.first_row, len(sheet.rows), _BATCH_ROWS)
        batches = (sheet.rows[start : start + _BATCH_ROWS] for start in starts)
        placement = Placement(sheet.name, copies=sheet.copies)
        tables.append(table := _table(path, dialect, expected, layout, batches, placement))
        if len(laid) == 1 < len(sheets):
            table.note(_("Only the sheet '{name}' was read.", name=sheet.name))
    return tables


def _has(names: Collection[str]) -> Fits:
    return lambda columns: any(each.is_called(name) for each in columns for name in names)


def _table(
    path: Path,
    dialect: Dialect,
    expected: Collection[str],
    layout: Layout,
    batches: Iterator[list[list[str]]],
    placement: Placement,
    delimiter: str | None = None,
) -> Table:
    if len(layout.columns) > MOST_COLUMNS:
        raise BadInput(_("{file} has more than {count} columns.", file=path, count=MOST_COLUMNS))
    if layout.earlier_row:
        raise BadInput(
            _(
                "{file}: rows {first} and {second} each head a table. Split the file, or give "
                "--heading-row {second} to read the later one alone.",
                file=path,
                first=layout.earlier_row,
                second=layout.heading_row,
            )
        )
    body = Body(path, layout, delimiter, dialect.skip_rows)
    body.gather(batches)
    worded, cells = body.finish(is_text=bool(delimiter)), body.cells
    pairs = zip(layout.columns, cells, strict=False)
    columns = tuple(column for column, texts in pairs if column.heading or any(texts))
    placement = replace(
        placement,
        heading_row=layout.heading_row,
        first_row=layout.first_row + 1,
        above=layout.above,
    )
    table = Table(
        path, columns, dict(enumerate(cells)), body.row_numbers, delimiter, dialect, [], placement
    )
    table.left_out |= body.left_out
    for rows in dialect.skip_rows:
        if not any(number in rows for number in table.left_out):
            raise table.refusal(_("Row {row} is not among its data.", row=rows.start))
    leave_out_summaries(table, worded, expected)
    return table
