"""Looks through an xlsx file for what python-calamine does not give: formats, and true sizes.

That library holds a sheet as a full rectangle and copies a shared text into every cell, and it
ends the process when the memory runs out. So the sizes are counted before it is called.
"""

import zipfile
from array import array
from collections import defaultdict
from collections.abc import Callable, Mapping
from functools import cache, partial
from io import BytesIO
from pathlib import Path
from xml.parsers.expat import ParserCreate

from acceptance import BadInput
from acceptance.wording import _
from bench.files.tables.cell_formats import changes_the_reading
from bench.files.tables.limits import LARGEST_MB, LARGEST_UNPACKED_MB, LONGEST_ROW, MOST_CELLS

Formats = Mapping[str, "array[int]"]
"""For each format that matters, the row and then the column of each cell that has it."""

Keys = dict[str, str]

_BUILT_IN = {"9": "0%", "10": "0.00%"}


def survey_of(path: Path, data: bytes) -> "Survey | None":
    """None for an archive of another kind."""
    archive = zipfile.ZipFile(BytesIO(data))
    if sum(each.file_size for each in archive.infolist()) > LARGEST_UNPACKED_MB * 1_000_000:
        raise BadInput(
            _("{file} unpacks to more than {size} MB.", file=path, size=LARGEST_UNPACKED_MB)
        )
    members = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
    return Survey(path, archive, members) if "xl/workbook.xml" in members else None


class Survey:
    DAMAGE = (LookupError, ValueError, OverflowError, RuntimeError, EOFError)

    def __init__(self, path: Path, archive: zipfile.ZipFile, members: Mapping[str, str]) -> None:
        self._path, self._archive, self._members = path, archive, members
        self._cells = self._characters = 0
        targets = {
            keys["Id"]: "xl/" + keys["Target"].lower().lstrip("/").removeprefix("xl/")
            for keys in self._elements("xl/_rels/workbook.xml.rels", "Relationship")
        }
        self._sheets = {
            keys["name"]: targets.get(link, "")
            for keys in self._elements("xl/workbook.xml", "sheet")
            for key, link in keys.items()
            if key.endswith(":id")
        }
        self._styles = self._read_styles()
        self._lengths = self._read_shared_texts()

    def formats(self, sheet: str) -> Formats:
        found: dict[str, array[int]] = defaultdict(partial(array, "l"))
        row, column, rows, columns, length = 0, 0, 0, 0, 0
        cell: Keys = {}
        shared = False

        def start(tag: str, keys: Keys) -> None:
            nonlocal row, column, rows, columns, length, cell, shared
            tag = tag.rpartition(":")[2]
            shared = tag == "v" and cell.get("t") == "s"
            if tag == "c":
                cell, column, length = keys, column + 1, 0
                if place := keys.get("r"):
                    letters = place.rstrip("0123456789")
                    row, column = int(place[len(letters) :]), _column_number(letters)
            elif tag == "row":
                row, column, length = int(keys.get("r", row + 1)), 0, 0
            elif tag in ("v", "is"):
                if row > rows or column > columns:
                    rows, columns = max(row, rows), max(column, columns)
                    self._check_extent(rows, columns)
                if code := self._styles.get(cell.get("s", "0")):
                    found[code].extend((row - 1, column - 1))

        def text(piece: str) -> None:
            nonlocal length
            more = self._lengths[int(piece)] if shared and piece.strip() else len(piece)
            length += more
            self._count_text(more, length)

        self._scan(self._sheets[sheet], start, text)
        self._cells += rows * columns
        return found

    def _read_styles(self) -> dict[str, str]:
        codes = dict(_BUILT_IN)
        used: list[str] = []
        section = ""

        def start(tag: str, keys: Keys) -> None:
            nonlocal section
            tag = tag.rpartition(":")[2]
            if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
                section = tag
            elif (section, tag) == ("numFmts", "numFmt"):
                codes[keys["numFmtId"]] = keys.get("formatCode", "")
            elif (section, tag) == ("cellXfs", "xf"):
                used.append(keys.get("numFmtId", ""))

        self._scan("xl/styles.xml", start)
        telling = {number: code for number, code in codes.items() if changes_the_reading(code)}
        return {str(style): telling[each] for style, each in enumerate(used) if each in telling}

    def _read_shared_texts(self) -> "array[int]":
        lengths = array("l")

        def start(tag: str, _keys: Keys) -> None:
            if tag.rpartition(":")[2] == "si":
                lengths.append(0)

        def text(piece: str) -> None:
            if lengths:
                lengths[-1] += len(piece)
                self._count_text(len(piece), lengths[-1])

        self._scan("xl/sharedstrings.xml", start, text)
        self._characters = 0
        return lengths

    def _elements(self, member: str, wanted: str) -> list[Keys]:
        found: list[Keys] = []

        def start(tag: str, keys: Keys) -> None:
            if tag.rpartition(":")[2] == wanted:
                found.append(keys)

        self._scan(member, start)
        return found

    def _scan(
        self,
        member: str,
        start: Callable[[str, Keys], None],
        text: Callable[[str], None] | None = None,
    ) -> None:
        if member in self._members:
            parser = ParserCreate()
            parser.buffer_text = True
            parser.StartElementHandler, parser.CharacterDataHandler = start, text
            with self._archive.open(self._members[member]) as file:
                while chunk := file.read(1 << 20):
                    parser.Parse(chunk)

    def _count_text(self, more: int, in_cell: int) -> None:
        self._characters += more
        if in_cell > LONGEST_ROW or self._characters > LARGEST_MB * 1_000_000:
            raise BadInput(
                _(
                    "{file} has more than {count} characters in a cell, or {size} MB of text in "
                    "all. Is it the right file?",
                    file=self._path,
                    count=LONGEST_ROW,
                    size=LARGEST_MB,
                )
            )

    def _check_extent(self, rows: int, columns: int) -> None:
        if self._cells + rows * columns > MOST_CELLS:
            raise BadInput(
                _(
                    "A sheet of {file} reaches to {cell}: more than {count} cells. "
                    "Delete the rows and columns beyond the table.",
                    file=self._path,
                    cell=f"{_letters(columns)}{rows}",
                    count=MOST_CELLS,
                )
            )


@cache
def _column_number(letters: str) -> int:
    if not 1 <= len(letters) <= 3:
        raise ValueError(letters)
    return sum(
        (ord(each) - 64) * int(26**place) for place, each in enumerate(letters.upper()[::-1])
    )


def _letters(column: int) -> str:
    before, last = divmod(column - 1, 26)
    return (_letters(before) if before else "") + chr(65 + last)
