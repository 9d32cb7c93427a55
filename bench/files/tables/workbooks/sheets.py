"""Reads the sheets of a spreadsheet as rows of text, as they are shown."""

from collections.abc import Collection
from dataclasses import dataclass
from itertools import product
from pathlib import Path

from acceptance import BadInput
from acceptance.wording import _, suggestion
from bench.files.tables.layout import TOP_ROWS, has_number
from bench.files.tables.workbooks.archive import Archive
from bench.files.tables.workbooks.book import Book, Cells, Room
from bench.files.tables.workbooks.ods import OdsBook
from bench.files.tables.workbooks.xlsb import XlsbBook
from bench.files.tables.workbooks.xlsx import XlsxBook

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_LONGEST_NAME = 255


@dataclass(frozen=True)
class Sheet:
    name: str
    rows: list[list[str]]
    copies: set[tuple[int, int]]
    """The row's number and the column's index of each cell that a merged one covers."""


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND))


def sheets_in(path: Path, data: bytes, name: str | None) -> list[Sheet]:
    """The one that is named, or else each that is visible and not empty."""
    room = Room(path)
    try:
        book = _opened(path, data, room)
        if any(len(each) > _LONGEST_NAME for each in book.visible):
            raise ValueError
        if name is not None:
            require_sheet(path, name, book.visible)
        wanted = [name] if name else [each for each, seen in book.visible.items() if seen]
        loaded = {each: book.cells(each) for each in wanted}
    except (BadInput, MemoryError, KeyboardInterrupt):
        raise
    except BaseException as fault:  # Damage raises anything in the libraries, even a Rust panic.
        raise BadInput(
            _(
                "{file} is damaged, has a password or is not a spreadsheet. Save it again as xlsx.",
                file=path,
            )
        ) from fault
    return [
        Sheet(each, cells.rows, _cover(cells, room))
        for each, cells in loaded.items()
        if any(map(any, cells.rows))
    ]


def require_sheet(path: Path, name: str, names: Collection[str]) -> None:
    if name not in names:
        advice = suggestion(name, names)
        raise BadInput(
            _("{file} has no sheet '{name}'. {advice}", file=path, name=name, advice=advice)
        )


def _opened(path: Path, data: bytes, room: Room) -> Book:
    if data.startswith(_COMPOUND):
        from bench.files.tables.workbooks.xls import XlsBook

        return XlsBook(data, room)
    archive = Archive(path, data)
    [kind, *_others] = (k for k in (XlsxBook, XlsbBook, OdsBook) if k.MAIN in archive.members)
    return kind(archive, room)


def _cover(cells: Cells, room: Room) -> set[tuple[int, int]]:
    """A merged heading or label holds for all its cells, bar wholly empty rows and columns."""
    rows, merges = cells
    copies: set[tuple[int, int]] = set()
    if not merges:
        return copies
    counts = [len(row) - row.count("") for row in rows]
    used = [at for at in range(len(rows[0])) if any(row[at] for row in rows)]
    numbers = next((at for at, row in enumerate(rows[:TOP_ROWS]) if has_number(row)), 0)
    for (top, left), (bottom, right) in merges:
        if top >= len(rows) or left >= len(rows[top]) or not (text := rows[top][left]):
            continue
        if counts[top] == 1 and left == used[0] and top != numbers - 1:
            continue  # A title or a remark.
        down = range(top, min(bottom + 1, len(rows)))
        across = [at for at in used if left <= at <= right]
        room.take_merged(len(down) * len(across))
        room.take_text(len(down) * len(across) * len(text), len(text))
        for row, column in product(down, across):
            if counts[row] and (row, column) != (top, left):
                rows[row][column] = text
                copies.add((row + 1, column))
    return copies
