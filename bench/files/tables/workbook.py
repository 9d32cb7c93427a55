"""Reads the sheets of a spreadsheet as rows of text, as they are shown."""

import zipfile
import zlib
from collections.abc import Sequence
from dataclasses import dataclass, field
from io import BytesIO
from itertools import product
from pathlib import Path
from typing import TYPE_CHECKING
from xml.parsers.expat import ExpatError

from acceptance import BadInput
from acceptance.wording import _, suggestion
from bench.files.tables.cell_formats import shown
from bench.files.tables.layout import TOP_ROWS, has_number
from bench.files.tables.limits import LARGEST_MB, MOST_MERGED_CELLS
from bench.files.tables.xlsx import Formats, Survey, survey_of

if TYPE_CHECKING:
    from python_calamine import CalamineSheet

_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")

Merge = tuple[tuple[int, int], tuple[int, int]]


@dataclass(frozen=True)
class Sheet:
    name: str
    rows: list[list[str]]
    formats_known: bool
    copies: set[tuple[int, int]] = field(default_factory=set)
    """The row's number and the column's index of each cell that a merged one covers."""


def is_workbook(data: bytes) -> bool:
    return data.startswith(_SIGNATURES)


def sheets_in(path: Path, data: bytes, name: str | None) -> list[Sheet]:
    """The one that is named, or else each that is visible and not empty."""
    from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    try:
        survey = survey_of(path, data) if data.startswith(_SIGNATURES[0]) else None
        book = CalamineWorkbook.from_filelike(BytesIO(data))
        if name is not None and name not in book.sheet_names:
            advice = suggestion(name, book.sheet_names)
            raise BadInput(
                _("{file} has no sheet '{name}'. {advice}", file=path, name=name, advice=advice)
            )
        visible = [
            each.name
            for each in book.sheets_metadata
            if each.typ == SheetTypeEnum.WorkSheet and each.visible == SheetVisibleEnum.Visible
        ]
        # Each is surveyed before any is loaded.
        wanted = [name] if name else visible
        formats = {each: survey.formats(each) if survey else None for each in wanted}
        loaded = ((book.get_sheet_by_name(each), found) for each, found in formats.items())
        return [_sheet(path, each, found) for each, found in loaded if each.start is not None]
    except BadInput:
        raise
    except (CalamineError, zipfile.BadZipFile, zlib.error, ExpatError, *Survey.DAMAGE):
        raise BadInput(
            _(
                "{file} is damaged, has a password or is not a spreadsheet. Save it again as xlsx.",
                file=path,
            )
        ) from None


def _sheet(path: Path, loaded: "CalamineSheet", formats: Formats | None) -> Sheet:
    values = loaded.to_python(skip_empty_area=False)
    rows = [list(map(_text, row)) for row in values]
    for code, places in (formats or {}).items():
        for row, column in zip(places[::2], places[1::2], strict=True):
            if row < len(values) and type(values[row][column]) in (int, float):
                rows[row][column] = shown(rows[row][column], code)
    sheet = Sheet(loaded.name, rows, formats is not None)
    if merges := loaded.merged_cell_ranges:
        _cover(path, sheet, merges)
    return sheet


def _text(cell: object) -> str:
    # Excel shows 15 digits. Any beyond are the noise of binary arithmetic.
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def _cover(path: Path, sheet: Sheet, merges: Sequence[Merge]) -> None:
    """A merged heading or label holds for all its cells, bar wholly empty rows and columns."""
    rows = sheet.rows
    counts = [len(row) - row.count("") for row in rows]
    used = [at for at in range(len(rows[0])) if any(row[at] for row in rows)]
    numbers = next((at for at, row in enumerate(rows[:TOP_ROWS]) if has_number(row)), 0)
    cells = characters = 0
    for (top, left), (bottom, right) in merges:
        if top >= len(rows) or left >= len(rows[top]) or not (text := rows[top][left]):
            continue
        if counts[top] == 1 and left == used[0] and top != numbers - 1:
            continue  # A title or a remark.
        down = range(top, min(bottom + 1, len(rows)))
        across = [at for at in used if left <= at <= right]
        cells += len(down) * len(across)
        characters += len(down) * len(across) * len(text)
        if cells > MOST_MERGED_CELLS or characters > LARGEST_MB * 1_000_000:
            raise BadInput(
                _(
                    "{file} has more than {count} merged cells, or {size} MB of text in them.",
                    file=path,
                    count=MOST_MERGED_CELLS,
                    size=LARGEST_MB,
                )
            )
        for row, column in product(down, across):
            if counts[row] and (row, column) != (top, left):
                rows[row][column] = text
                sheet.copies.add((row + 1, column))
