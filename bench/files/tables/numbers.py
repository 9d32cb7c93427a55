"""Reads a column of numbers exactly, whichever way they are written.

A column is handled as one text with a cell to a line, which is several times quicker than
taking its cells one by one.
"""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from decimal import Decimal

from acceptance.spelling import DASHES
from bench.files.tables.units import unit_spelt

_PROBED_ROWS = 5000
_NOT_MEASURED = re.compile(r"^(?:-+|n/?a|н/д)$", re.MULTILINE | re.IGNORECASE)
_SPACED = re.compile(r"^[-+]?[0-9]{1,3}(?:[ '’][0-9]{3})+(?![0-9])", re.MULTILINE)
_GROUPED = re.compile(
    r"^[-+]?[1-9][0-9]{0,2}([.,])[0-9]{3}(?:(?:\1[0-9]{3})*(?!\1)[.,][0-9]+|(?:\1[0-9]{3})+)$",
    re.MULTILINE,
)
_EITHER = r"[-+]?[1-9][0-9]{{0,2}}[{0}][0-9]{{3}}$"
"""Such as 2,510: its mark may be a decimal one, or set off thousands."""
_DOUBTFUL = {mark: re.compile("^" + _EITHER.format(mark), re.MULTILINE) for mark in ".,"}
_DECIMAL = {
    mark: re.compile(rf"^(?!{_EITHER.format(mark)})[-+]?[0-9]*[{mark}][0-9]+(?:[eE].+)?$", re.M)
    for mark in ".,"
}
_NUMBERS = re.compile(
    r"(?:(?:[-+]?(?:[0-9]{1,30}(?:[.,][0-9]{0,30})?|[.,][0-9]{1,30})(?:[eE][-+]?0{0,3}[0-9]{1,2})?)?\n)*+"
)
_NUMBER = re.compile(r"\s*[-+−]?[.,]?\d[\d.,\s]*+(?:[eE][-+]?\d+)?\s*+(\D{1,10})?")
OTHER_MARK = {".": ",", ",": "."}


def is_number(cell: str) -> bool:
    """By its looks, and with or without a unit."""
    match = _NUMBER.fullmatch(cell)
    return bool(match and (not match[1] or unit_spelt(match[1])))


def is_blank(cell: str) -> bool:
    """Empty, or marked as not measured."""
    return not cell or bool(_NOT_MEASURED.fullmatch(DASHES.sub("-", cell)))


class Numerals:
    """The cells of one column, on their way to being numbers. Rows are counted from 0."""

    def __init__(self, cells: Sequence[str]) -> None:
        self._cells = cells
        # A gauge has few readings to give, and each need be read only once.
        repeats = len(set(cells[:_PROBED_ROWS])) < 0.8 * _PROBED_ROWS
        self._lines = lines = list(dict.fromkeys(cells)) if repeats else cells
        text = "\n".join(lines) + "\n"
        if text.count("\n") > len(lines):
            text = "\n".join(cell.replace("\n", "?") for cell in lines) + "\n"
        if not text.isascii():
            text = DASHES.sub("-", unicodedata.normalize("NFKC", text))
        self.thousands: set[str] = set()
        """The marks that certainly set off thousands, as in 1,234.5."""
        self._text = text
        self.first_bad = self._first_bad()
        if self.first_bad is not None:
            text = _NOT_MEASURED.sub("", text)
            text = _SPACED.sub(lambda match: re.sub("[ '’]", "", match[0]), text)
            self._text = _GROUPED.sub(self._ungrouped, text)
            self.first_bad = self._first_bad()

    def first_doubtful(self, mark: str) -> int | None:
        return self._first(_DOUBTFUL[mark], mark)

    def first_decimal(self, mark: str) -> int | None:
        """The first cell in which this mark can only be a decimal one."""
        return self._first(_DECIMAL[mark], mark)

    def drop_thousands(self, mark: str) -> None:
        self._text = _DOUBTFUL[mark].sub(lambda match: match[0].replace(mark, ""), self._text)

    def values(self) -> list[Decimal | None]:
        lines = self._text.replace(",", ".").splitlines()
        numbers = [Decimal(line) if line else None for line in lines]
        if len(numbers) == len(self._cells):
            return numbers
        return list(map(dict(zip(self._lines, numbers, strict=True)).__getitem__, self._cells))

    def _first_bad(self) -> int | None:
        good = _NUMBERS.match(self._text)
        end = good.end() if good else 0
        return None if end == len(self._text) else self._row_at(end)

    def _row_at(self, offset: int) -> int:
        return self._cells.index(self._lines[self._text.count("\n", 0, offset)])

    def _first(self, pattern: re.Pattern[str], mark: str) -> int | None:
        match = pattern.search(self._text) if mark in self._text else None
        return self._row_at(match.start()) if match else None

    def _ungrouped(self, match: re.Match[str]) -> str:
        self.thousands.add(match[1])
        return match[0].replace(match[1], "")


def decimal_marks(columns: Iterable[Numerals]) -> set[str]:
    """Those that the columns show beyond doubt."""
    marks: set[str] = set()
    for column in columns:
        marks |= {mark for mark in OTHER_MARK if column.first_decimal(mark) is not None}
        marks |= {OTHER_MARK[mark] for mark in column.thousands}
    return marks
