"""An Excel workbook, in which every cell has its type."""

from itertools import islice
from typing import IO

from bench.export.sheet import Sheet
from bench.reporting.characters import printable

_ROWS_PER_SHEET = 1_048_575
_WIDTHS = {"id": 21, "recorded_at_utc": 19, "part": 34, "serial": 20, "procedure": 16, "notes": 50}


def write_xlsx(file: IO[bytes], sheet: Sheet) -> None:
    from xlsxwriter import Workbook  # type: ignore[import-untyped]

    options = {"constant_memory": True, "default_date_format": "yyyy-mm-dd hh:mm:ss"}
    book = Workbook(file, options | {"use_zip64": True})
    heading = book.add_format({"bold": True, "bottom": 1, "bg_color": "#eef1f4"})
    text = book.add_format({"num_format": "@"})  # So that it stays text when it is edited, too.
    rows = sheet.rows()
    for number, first in enumerate(range(0, sheet.count or 1, _ROWS_PER_SHEET), start=1):
        page = book.add_worksheet("Results" if number == 1 else f"Results {number}")
        page.freeze_panes(1, 0)
        page.autofilter(0, 0, min(sheet.count - first, _ROWS_PER_SHEET), len(sheet.columns) - 1)
        for place, (column, words) in enumerate(zip(sheet.columns, sheet.headings, strict=True)):
            page.set_column(place, place, _WIDTHS.get(column, max(12, len(words) + 4)))
            page.write_string(0, place, words, heading)
        for line, row in enumerate(islice(rows, _ROWS_PER_SHEET), start=1):
            for place, cell in enumerate(row):
                if cell is None or cell == "":
                    continue
                if isinstance(cell, str):
                    page.write_string(line, place, printable(cell), text)
                else:
                    page.write(line, place, cell)
    book.close()
