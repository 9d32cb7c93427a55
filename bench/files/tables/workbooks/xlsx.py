"""Surveys an xlsx file."""

from array import array
from collections.abc import Mapping, Sequence
from functools import cache

from bench.files.tables.limits import MOST_CELLS
from bench.files.tables.workbooks.archive import Keys
from bench.files.tables.workbooks.surveyed import Survey, SurveyedBook


class XlsxBook(SurveyedBook):
    MAIN = "xl/workbook.xml"

    def _read_links(self) -> Mapping[str, str]:
        return {
            keys["name"]: link
            for keys in self._archive.elements(self.MAIN, "sheet")
            for key, link in keys.items()
            if key.endswith(":id")
        }

    def _read_styles(self) -> tuple[Mapping[int, str], Sequence[int]]:
        codes: dict[int, str] = {}
        used: list[int] = []
        section = ""

        def start(tag: str, keys: Keys) -> None:
            nonlocal section
            tag = tag.rpartition(":")[2]
            if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
                section = tag
            elif (section, tag) == ("numFmts", "numFmt"):
                codes[int(keys["numFmtId"])] = keys.get("formatCode", "")
            elif (section, tag) == ("cellXfs", "xf"):
                used.append(int(keys.get("numFmtId") or 0))

        self._archive.scan("xl/styles.xml", start)
        return codes, used

    def _read_shared_lengths(self) -> Sequence[int]:
        lengths = array("l")

        def start(tag: str, keys: Keys) -> None:
            if tag.rpartition(":")[2] == "si":
                lengths.append(0)
            elif int(keys.get("uniqueCount") or 0) > MOST_CELLS:  # Room is made for so many.
                raise ValueError(tag)

        def text(piece: str) -> None:
            if lengths:
                lengths[-1] += len(piece)
                self._room.take_text(len(piece), lengths[-1])

        self._archive.scan("xl/sharedstrings.xml", start, text)
        return lengths

    def _survey(self, member: str) -> Survey:
        survey = Survey()
        row, column, length = -1, -1, 0
        cell: Keys = {}
        shared = False

        def start(tag: str, keys: Keys) -> None:
            nonlocal row, column, length, cell, shared
            tag = tag.rpartition(":")[2]
            shared = tag == "v" and cell.get("t") == "s"
            if tag == "c":
                row, column = _place(keys["r"]) if "r" in keys else (row, column + 1)
                cell, length = keys, 0
            elif tag == "row":
                row, column, length = int(keys.get("r", row + 2)) - 1, -1, 0
            elif tag in ("v", "is"):
                self._count_cell(survey, row, column, int(cell.get("s") or 0))
            elif tag == "mergeCell":
                first, _colon, last = keys["ref"].partition(":")
                survey.merges.append((_place(first), _place(last or first)))

        def text(piece: str) -> None:
            nonlocal length
            more = self._lengths[int(piece)] if shared and piece.strip() else len(piece)
            length += more
            self._room.take_text(more, length)

        self._archive.scan(member, start, text)
        return survey


def _place(name: str) -> tuple[int, int]:
    letters = name.rstrip("0123456789")
    return int(name[len(letters) :]) - 1, _column_index(letters)


@cache
def _column_index(letters: str) -> int:
    if not 1 <= len(letters) <= 3:
        raise ValueError(letters)
    places = enumerate(letters.upper()[::-1])
    return sum((ord(each) - 64) * int(26**place) for place, each in places) - 1
