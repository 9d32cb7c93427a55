"""Reads one sheet of a spreadsheet as rows of text."""

import re
import zipfile
import zlib
from collections.abc import Collection, Iterator
from io import BytesIO
from pathlib import Path
from typing import TYPE_CHECKING

from acceptance import BadInput
from acceptance.wording import _, suggestion
from bench.files.tables.layout import TOP_ROWS, layout_of

if TYPE_CHECKING:
    from python_calamine import CalamineSheet

_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_LARGEST_UNPACKED_MB = 1000
_MOST_CELLS = 30_000_000
_EXTENT = re.compile(rb'<dimension ref="[A-Z0-9]+:([A-Z]{1,3})([0-9]{1,7})"')


def is_workbook(data: bytes) -> bool:
    return data.startswith(_SIGNATURES)


def sheet_rows(
    path: Path, data: bytes, name: str | None, expected: Collection[str], notes: list[str]
) -> Iterator[list[str]]:
    sheets = [sheet for sheet in _sheets(path, data, name) if sheet.start is not None]
    if len(sheets) > 1:
        likely = [s for s in sheets if layout_of([*_rows(s, TOP_ROWS)], expected).is_as_expected]
        if len(likely) != 1:
            names = ", ".join(sheet.name for sheet in sheets)
            raise BadInput(
                _(
                    "{file} has several sheets: {names}. Choose with --sheet.",
                    file=path,
                    names=names,
                )
            )
        sheets = likely
        notes.append(_("Only the sheet '{name}' was read.", name=likely[0].name))
    return _rows(sheets[0]) if sheets else iter(())


def _sheets(path: Path, data: bytes, name: str | None) -> list["CalamineSheet"]:
    from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    try:
        _check_size(path, data)
        book = CalamineWorkbook.from_filelike(BytesIO(data))
        if name is not None and name not in book.sheet_names:
            advice = suggestion(name, book.sheet_names)
            raise BadInput(
                _("{file} has no sheet '{name}'. {advice}", file=path, name=name, advice=advice)
            )
        shown = [
            each.name
            for each in book.sheets_metadata
            if each.typ == SheetTypeEnum.WorkSheet and each.visible == SheetVisibleEnum.Visible
        ]
        return [book.get_sheet_by_name(each) for each in ([name] if name else shown)]
    except (CalamineError, zipfile.BadZipFile, zlib.error, RuntimeError):
        raise BadInput(
            _(
                "{file} is damaged, has a password or is not a spreadsheet. Save it again as xlsx.",
                file=path,
            )
        ) from None


def _rows(sheet: "CalamineSheet", count: int | None = None) -> Iterator[list[str]]:
    rows = sheet.to_python(skip_empty_area=False, nrows=count)
    return ([_text(cell) for cell in row] for row in rows)


def _text(cell: object) -> str:
    # Excel shows 15 digits. Any beyond are the noise of binary arithmetic.
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def _check_size(path: Path, data: bytes) -> None:
    """A sheet is held as a full rectangle, so one stray cell far away could fill the memory."""
    if not data.startswith(_SIGNATURES[0]):
        return
    with zipfile.ZipFile(BytesIO(data)) as archive:
        if sum(each.file_size for each in archive.infolist()) > _LARGEST_UNPACKED_MB * 1_000_000:
            raise BadInput(
                _("{file} unpacks to more than {size} MB.", file=path, size=_LARGEST_UNPACKED_MB)
            )
        for name in archive.namelist():
            with archive.open(name) as member:
                extent = _EXTENT.search(member.read(2000))
            if extent and _column_number(extent[1]) * int(extent[2]) > _MOST_CELLS:
                raise BadInput(
                    _(
                        "A sheet of {file} reaches to {cell}: more than {count} cells. "
                        "Delete the rows and columns beyond the table.",
                        file=path,
                        cell=(extent[1] + extent[2]).decode(),
                        count=_MOST_CELLS,
                    )
                )


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * int(26**place) for place, letter in enumerate(reversed(letters)))
