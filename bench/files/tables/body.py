"""Gathers the rows below the headings into columns."""

import re
from array import array
from collections.abc import Iterable, Sequence
from itertools import chain
from pathlib import Path

from acceptance import BadInput
from acceptance.wording import _
from bench.files.tables.headings import bare_unit, words
from bench.files.tables.layout import Layout, filled_width, has_number
from bench.files.tables.table import HEADINGS_AGAIN, label_of
from bench.files.tables.units import unit_spelt

_MOST_SEEN = 20_000
"""Up to so many different texts of a column are each kept once, which saves memory and time."""
_WITHOUT_DIGITS = re.compile(r"\n'?([^0-9\n]+)(?=\n)")


class Body:
    """Leaves out empty rows, and the headings with their titles where they come again."""

    def __init__(self, path: Path, layout: Layout, delimiter: str | None) -> None:
        self._path, self._done = path, layout.first_row
        # Among commas, a cell under no heading is likely the far half of a decimal comma.
        self._width = (delimiter == "," and layout.headed_width) or len(layout.columns)
        self._head = {_said(row) for row in layout.head}
        self._firsts = {"", *(row[0].partition(",")[0].strip() for row in layout.head)}
        self._firsts |= {row[0].strip() for row in layout.head}
        self._titles = [_form(row) for row in layout.above if filled_width(row)]
        self._too_wide: dict[int, list[str]] = {}
        self._after_headings = False
        self.cells: list[list[str]] = [[] for _column in range(self._width)]
        self._seen: list[dict[str, str]] = [{} for _column in range(self._width)]
        self.row_numbers = array("l")
        self.left_out: dict[int, str] = {}

    def gather(self, batches: Iterable[list[list[str]]]) -> None:
        for batch in batches:
            places = range(self._done + 1, self._done + 1 + len(batch))
            self._done += len(batch)
            even = set(map(len, batch)) == {self._width} and not self._after_headings
            columns = (
                [list(map(str.strip, each)) for each in zip(*batch, strict=True)] if even else []
            )
            if columns and not any(first in columns[0] for first in self._firsts):
                self.row_numbers.extend(places)
                for column, seen, more in zip(self.cells, self._seen, columns, strict=True):
                    column += map(seen.setdefault, more, more) if len(seen) < _MOST_SEEN else more
            else:
                for place, row in zip(places, batch, strict=True):
                    self._add(place, list(map(str.strip, row)))
        for place, row in self._too_wide.items():
            raise BadInput(
                _(
                    "{file}, row {row}: it has {count} cells for {width} columns. Put quotes round "
                    "a cell that holds the separator, such as a decimal comma, or give "
                    "--delimiter.",
                    file=self._path,
                    row=place,
                    count=filled_width(row),
                    width=self._width,
                )
            )

    def finish(self, is_text: bool) -> list[set[str]]:
        """Gives each column's cells that have no digits, among which labels are to be found."""
        worded = []
        for column, seen in zip(self.cells, self._seen, strict=True):
            text = "\n".join(chain([""], seen if len(seen) < _MOST_SEEN else column, [""]))
            # An apostrophe before a cell only tells a spreadsheet to keep it as text.
            if is_text and "'" in text:
                column[:] = [cell.removeprefix("'") or cell for cell in column]
            worded.append(set(_WITHOUT_DIGITS.findall(text)))
        return worded

    def _add(self, place: int, row: list[str]) -> None:
        if not any(row):
            return
        if row[0] in self._firsts and _said(row) in self._head:
            if not self._after_headings:
                self._take_back_titles()
            self.left_out[place], self._after_headings = HEADINGS_AGAIN, True
            return
        if self._after_headings and not has_number(row) and any(map(_is_unit, row)):
            raise BadInput(
                _(
                    "{file}, row {row}: the units differ from the first block's. Split the file.",
                    file=self._path,
                    row=place,
                )
            )
        self._after_headings = False
        if any(row[self._width :]):
            self._too_wide[place] = row
        self.row_numbers.append(place)
        for column, seen, cell in zip(
            self.cells, self._seen, row + [""] * self._width, strict=False
        ):
            column.append(seen.setdefault(cell, cell) if len(seen) < _MOST_SEEN else cell)

    def _take_back_titles(self) -> None:
        """The last rows were no data if they are like those above the first headings."""
        for _title in self._titles[: len(self.row_numbers)]:
            place = self.row_numbers[-1]
            row = self._too_wide.get(place) or [column[-1] for column in self.cells]
            if (form := _form(row)) not in self._titles or not form[0].strip("0 "):
                return
            self.left_out[self.row_numbers.pop()] = label_of(row)
            self._too_wide.pop(place, None)
            for column in self.cells:
                column.pop()


def _said(row: Sequence[str]) -> str:
    return "".join("".join(row).replace(",", "").split())


def _form(row: Sequence[str]) -> tuple[str, int]:
    """What a title keeps from one block to the next."""
    filled = [cell for cell in row if cell.strip()]
    return re.sub("[0-9]+", "0", words(filled[0].partition(":")[0])), len(filled)


def _is_unit(cell: str) -> bool:
    return cell.casefold() != "n" and bool(unit_spelt(bare_unit(cell)))
