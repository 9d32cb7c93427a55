"""Reads an OpenDocument spreadsheet, whose cells hold both a value and the text that is shown."""

import re
from dataclasses import dataclass, field

from bench.files.tables.units import unit_spelt
from bench.files.tables.workbooks.archive import Archive, Keys
from bench.files.tables.workbooks.book import Cells, Merge, Room
from bench.files.tables.workbooks.cell_formats import shown, text_of

_CELLS = ("table:table-cell", "table:covered-table-cell")
_SPACES = ("text:s", "text:tab", "text:line-break")
_CODE = re.compile(r"0[0-9]+|[^\W\dØø].*|[0-9]+(?:[-/]\w+)+")


@dataclass
class _Sheet:
    rows: dict[int, list[str]] = field(default_factory=dict)
    merges: list[Merge] = field(default_factory=list)
    height: int = 0
    width: int = 0


class OdsBook:
    MAIN = "content.xml"

    def __init__(self, archive: Archive, room: Room) -> None:
        self._room = room
        self.visible: dict[str, bool] = {}
        self._sheets: dict[str, _Sheet] = {}
        self._sheet = _Sheet()
        self._hidden_styles: set[str] = set()
        self._open: list[tuple[str, Keys]] = []
        self._row = self._column = self._repeats = self._cell_depth = self._length = 0
        self._texts: list[str] = []
        self._pieces: list[str] = []
        archive.scan(self.MAIN, self._start, self._text, self._end)

    def cells(self, sheet: str) -> Cells:
        own = self._sheets[sheet]
        rows = (own.rows.get(at, []) for at in range(own.height))
        return Cells([row + [""] * (own.width - len(row)) for row in rows], own.merges)

    def _start(self, tag: str, keys: Keys) -> None:
        self._open.append((tag, keys))
        if self._cell_depth:
            if tag in _SPACES or (tag == "text:p" and self._pieces):
                self._text(" ")
        elif tag in _CELLS:
            self._cell_depth, self._pieces, self._length = len(self._open), [], 0
        elif tag == "table:table-row":
            self._column, self._texts = 0, []
            self._repeats = _count(keys, "rows-repeated")
        elif tag == "table:table":
            name, self._row = keys.get("table:name", ""), 0
            self._sheets[name] = self._sheet = _Sheet()
            self.visible[name] = keys.get("table:style-name") not in self._hidden_styles
        elif tag == "style:table-properties" and keys.get("table:display") == "false":
            self._hidden_styles.add(self._open[-2][1].get("style:name", ""))

    def _text(self, piece: str) -> None:
        """A comment or a drawing has paragraphs too, but further in."""
        if 0 < self._cell_depth < len(self._open) and self._open[self._cell_depth][0] == "text:p":
            self._pieces.append(piece)
            self._length += len(piece)
            self._room.take_text(0, self._length)

    def _end(self, tag: str) -> None:
        if len(self._open) == self._cell_depth:
            self._cell_depth = 0
            self._add_cell(self._open[-1][1])
        elif tag == "table:table-row" and not self._cell_depth:
            if self._texts:
                rows = range(self._row, self._row + self._repeats)
                self._sheet.rows |= dict.fromkeys(rows, self._texts)
            self._row += self._repeats
        elif tag == "table:table" and not self._cell_depth:
            self._room.take_sheet(self._sheet.height, self._sheet.width)
        self._open.pop()

    def _add_cell(self, keys: Keys) -> None:
        sheet, first, count = self._sheet, self._column, _count(keys, "columns-repeated")
        self._column += count
        if not (text := _as_shown(keys, "".join(self._pieces))):
            return
        sheet.height, sheet.width = self._row + self._repeats, max(sheet.width, self._column)
        self._room.check_sheet(sheet.height, sheet.width)
        self._room.take_text(len(text) * count * self._repeats, len(text))
        self._texts += [""] * (first - len(self._texts)) + [text] * count
        down, across = _count(keys, "rows-spanned"), _count(keys, "columns-spanned")
        if down * across > 1:
            sheet.merges.append(((self._row, first), (self._row + down - 1, first + across - 1)))


def _count(keys: Keys, name: str) -> int:
    if not 0 < (count := int(keys.get(f"table:number-{name}", 1))) < 2**31:
        raise ValueError(name)
    return count


def _as_shown(keys: Keys, text: str) -> str:
    """A number keeps all its digits, and takes only its code or its unit from the text."""
    if "office:boolean-value" in keys:
        return keys["office:boolean-value"].title()
    if "office:date-value" in keys:
        return keys["office:date-value"].replace("T", " ").removesuffix(" 00:00:00")
    if keys.get("calcext:value-type") == "error":
        return ""
    if "office:value" not in keys:
        return keys.get("office:string-value") or text or keys.get("office:time-value", "")
    number = text_of(float(keys["office:value"]))
    if keys.get("office:value-type") == "percentage":
        return shown(number, "0%")
    if number.isdigit() and _CODE.fullmatch(text) and number in re.sub("[^0-9]", "", text):
        return text
    unit = re.split("[0-9]", text)[-1].strip()
    return f"{number} {unit}" if unit_spelt(unit) else number
