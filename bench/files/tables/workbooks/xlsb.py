"""Surveys an xlsb file, whose records [MS-XLSB] describes."""

from array import array
from collections.abc import Iterator, Mapping, Sequence
from itertools import dropwhile
from struct import unpack_from

from bench.files.tables.workbooks.surveyed import Survey, SurveyedBook

_ROW, _SHARED_CELL, _SHARED_TEXT, _FORMAT, _STYLE = 0, 7, 19, 44, 47
_SHEET, _MERGE, _CELL_STYLES = 156, 176, 617
_FILLED_CELLS = range(2, 12)


class XlsbBook(SurveyedBook):
    MAIN = "xl/workbook.bin"

    def _read_links(self) -> Mapping[str, str]:
        links = {}
        for kind, body in self._records(self.MAIN):
            if kind == _SHEET:
                link = _text(body, 8)
                links[_text(body, 12 + 2 * len(link))] = link
        return links

    def _read_styles(self) -> tuple[Mapping[int, str], Sequence[int]]:
        records = list(self._records("xl/styles.bin"))
        formats = (body for kind, body in records if kind == _FORMAT)
        of_cells = dropwhile(lambda record: record[0] != _CELL_STYLES, records)
        return (
            {unpack_from("<H", body)[0]: _text(body, 2) for body in formats},
            [unpack_from("<H", body, 2)[0] for kind, body in of_cells if kind == _STYLE],
        )

    def _read_shared_lengths(self) -> Sequence[int]:
        lengths = array("l")
        for kind, body in self._records("xl/sharedstrings.bin"):
            if kind == _SHARED_TEXT:
                lengths.append(length := len(_text(body, 1)))
                self._room.take_text(length, length)
        return lengths

    def _survey(self, member: str) -> Survey:
        survey, row = Survey(), 0
        for kind, body in self._records(member):
            if kind == _ROW:
                [row] = unpack_from("<I", body)
            elif kind == _MERGE:
                top, bottom, left, right = unpack_from("<4I", body)
                survey.merges.append(((top, left), (bottom, right)))
            elif kind in _FILLED_CELLS:
                column, style = unpack_from("<2I", body)
                self._count_cell(survey, row, column, style & 0xFFFFFF)
                length = len(body) // 2
                if kind == _SHARED_CELL:
                    length = self._lengths[unpack_from("<I", body, 8)[0]]
                self._room.take_text(length, length)
        return survey

    def _records(self, member: str) -> Iterator[tuple[int, bytes]]:
        data, at = self._archive.read(member), 0
        while at < len(data):
            kind, at = _number(data, at)
            size, at = _number(data, at)
            if at + size > len(data):
                raise EOFError(member)
            yield kind, data[at : at + size]
            at += size


def _number(data: bytes, at: int) -> tuple[int, int]:
    """Seven bits to a byte; with the place after it."""
    number = 0
    for count, byte in enumerate(data[at : at + 4]):
        number |= (byte & 0x7F) << 7 * count
        if byte < 0x80:
            return number, at + count + 1
    raise EOFError(at)


def _text(body: bytes, at: int) -> str:
    [length] = unpack_from("<i", body, at)
    return body[at + 4 : at + 4 + 2 * max(length, 0)].decode("utf-16-le", "replace")
