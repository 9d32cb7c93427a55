"""From a file to a table."""

from array import array
from collections.abc import Collection, Iterator
from itertools import chain, islice
from pathlib import Path

from acceptance import BadInput
from acceptance.wording import _
from bench.files.tables.delimited import Delimited
from bench.files.tables.dialect import Dialect
from bench.files.tables.headings import words
from bench.files.tables.layout import TOP_ROWS, Layout, filled_width, layout_of
from bench.files.tables.table import Table
from bench.files.tables.workbook import is_workbook, sheet_rows
from bench.files.text import CYRILLIC, WESTERN, decode, read_bytes

_LARGEST_MB = 250
_MOST_COLUMNS = 1000
_BATCH_ROWS = 500
_SUMMARIES = {"total", "totals", "sum", "mean", "average", "итого", "всего", "среднее", "summe"}
_UNTOLD = Dialect()


def open_table(path: Path, dialect: Dialect = _UNTOLD, expected: Collection[str] = ()) -> Table:
    """`expected` has names that the headings may hold. They tell the headings from a title."""
    data = read_bytes(path, _LARGEST_MB)
    notes: list[str] = []
    if is_workbook(data):
        rows = sheet_rows(path, data, dialect.sheet, expected, notes)
        top = list(islice(rows, TOP_ROWS))
        delimiter, layout = None, layout_of(top, expected)
        below = chain(top[layout.first_row :], rows)
        batches: Iterator[list[list[str]]] = iter(lambda: list(islice(below, _BATCH_ROWS)), [])
    else:
        text = Delimited(path, _text(path, data, dialect, notes), dialect.delimiter, expected)
        delimiter, layout, batches = text.delimiter, text.layout, text.batches(_BATCH_ROWS)
    del data
    if len(layout.columns) > _MOST_COLUMNS:
        raise BadInput(_("{file} has more than {count} columns.", file=path, count=_MOST_COLUMNS))
    cells, numbers = _gathered(path, batches, layout, delimiter)
    if delimiter:
        cells = list(map(_unguarded, cells))
    _drop_summaries(cells, numbers, notes)
    if not numbers:
        raise BadInput(_("{file} has no rows of data.", file=path))
    columns = tuple(
        column
        for column, texts in zip(layout.columns, cells, strict=False)
        if column.heading or any(texts)
    )
    return Table(path, columns, dict(enumerate(cells)), numbers, delimiter, dialect.decimal, notes)


def _text(path: Path, data: bytes, dialect: Dialect, notes: list[str]) -> str:
    if dialect.sheet is not None:
        raise BadInput(_("{file} is not a spreadsheet. Leave --sheet out.", file=path))
    if (decoded := decode(data, dialect.encoding)) is None:
        raise BadInput(
            _(
                "The encoding of {file} is not clear, or it is not a table. Save it as UTF-8, or "
                "give the right --encoding, such as windows-1251 or windows-1252.",
                file=path,
            )
        )
    text, encoding = decoded
    if encoding in (CYRILLIC, WESTERN) and not dialect.encoding:
        notes.append(_("The file was read as {name}; --encoding changes that.", name=encoding))
    return text


def _gathered(
    path: Path, batches: Iterator[list[list[str]]], layout: Layout, delimiter: str | None
) -> tuple[list[list[str]], "array[int]"]:
    headings = [cell.strip() for cell in layout.headings]
    # Among commas, a cell under no heading is likely the far half of a decimal comma.
    width = (delimiter == "," and filled_width(headings)) or len(headings)
    cells: list[list[str]] = [[] for _column in range(width)]
    numbers, done = array("l"), layout.first_row
    for batch in batches:
        places: Collection[int] = range(done + 1, done + 1 + len(batch))
        done += len(batch)
        columns = _transposed(batch) if set(map(len, batch)) == {width} else []
        if not columns or "" in columns[0] or headings[0] in columns[0]:
            kept = {
                place: _fitted(path, place, row, width)
                for place, row in zip(places, batch, strict=True)
                if _is_data(row, headings)
            }
            places, columns = kept.keys(), _transposed(list(kept.values()))
        numbers.extend(places)
        for column, more in zip(cells, columns, strict=False):
            column += more
    return cells, numbers


def _transposed(rows: list[list[str]]) -> list[list[str]]:
    return [list(map(str.strip, column)) for column in zip(*rows, strict=True)]


def _is_data(row: list[str], headings: list[str]) -> bool:
    """Not empty, nor the headings again, as on a new page."""
    text = "".join(row).strip()
    return bool(text) and not (
        row[0].strip() == headings[0] and list(map(str.strip, row)) == headings
    )


def _fitted(path: Path, place: int, row: list[str], width: int) -> list[str]:
    if "".join(row[width:]).strip():
        raise BadInput(
            _(
                "{file}, row {row}: it has {count} cells for {width} columns. Put quotes round a "
                "cell that holds the separator, such as a decimal comma, or give --delimiter.",
                file=path,
                row=place,
                count=filled_width(row),
                width=width,
            )
        )
    return row[:width] + [""] * (width - len(row))


def _unguarded(texts: list[str]) -> list[str]:
    """An apostrophe before a cell only tells a spreadsheet to keep it as text."""
    return [text.removeprefix("'") or text for text in texts] if "'" in "".join(texts) else texts


def _drop_summaries(cells: list[list[str]], numbers: "array[int]", notes: list[str]) -> None:
    while numbers and words(label := next(c[-1] for c in cells if c[-1])) in _SUMMARIES:
        notes.append(_("Row {row} ('{label}') was left out.", row=numbers.pop(), label=label))
        for column in cells:
            column.pop()
