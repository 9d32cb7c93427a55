"""Reads an xls file with xlrd, which gives its formats too."""

from contextlib import suppress
from io import StringIO
from typing import Any

import xlrd

from bench.files.tables.workbooks.book import Cells, Room
from bench.files.tables.workbooks.cell_formats import shown, text_of


class XlsBook:
    def __init__(self, data: bytes, room: Room) -> None:
        self._room = room
        self._book = xlrd.open_workbook(
            file_contents=data,
            logfile=StringIO(),
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
            ignore_workbook_corruption=True,  # Many instruments write the container loosely.
        )
        formats = self._book.format_map
        self._codes = {
            style: formats[each.format_key].format_str or ""
            for style, each in enumerate(self._book.xf_list)
            if each.format_key in formats
        }
        self.visible = {}
        for name in self._book.sheet_names():
            sheet = self._book.sheet_by_name(name)
            room.take_sheet(sheet.nrows, max(map(sheet.row_len, range(sheet.nrows)), default=0))
            self.visible[name] = not sheet.visibility

    def cells(self, sheet: str) -> Cells:
        loaded = self._book.sheet_by_name(sheet)
        rows = [list(map(self._text, row)) for row in loaded.get_rows()]
        width = max(map(len, rows), default=0)
        merges = [
            ((top, left), (below - 1, beyond - 1))
            for top, below, left, beyond in loaded.merged_cells
        ]
        return Cells([row + [""] * (width - len(row)) for row in rows], merges)

    def _text(self, cell: Any) -> str:
        if cell.ctype == xlrd.XL_CELL_TEXT:
            self._room.take_text(len(cell.value), len(cell.value))
            return str(cell.value)
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return str(bool(cell.value))
        if cell.ctype == xlrd.XL_CELL_DATE:
            with suppress(OverflowError):
                moment = xlrd.xldate_as_datetime(cell.value, self._book.datemode)
                return str(moment.time() if cell.value < 1 else moment).removesuffix(" 00:00:00")
        if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
            return shown(text_of(cell.value), self._codes.get(cell.xf_index, ""))
        return ""
