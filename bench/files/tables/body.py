"""Gathers the rows below the headings into columns."""

import re
from array import array
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import chain
from pathlib import Path

from acceptance import BadInput
from acceptance.wording import _
from bench.files.tables.headings import NO_UNIT, Column, bare_unit, column_headed, words
from bench.files.tables.layout import Layout, filled_width, has_number
from bench.files.tables.numbers import is_number
from bench.files.tables.table import HEADINGS_AGAIN, label_of
from bench.files.tables.units import unit_spelt

_MOST_SEEN = 20_000
"""Up to so many different texts of a column are each kept once, which saves memory and time."""
_WITHOUT_DIGITS = re.compile(r"\n'?([^0-9\n]+)(?=\n)")
_WORDED = re.compile(r"\n'?([^0-9\n]+|(?=[^\n]*(?:[^\W\d]{3}|σ))[^\n]*[ (:σ][^\n]*)(?=\n)")
_NOT_A_NUMBER = re.compile("[^-+.,0-9eE]")


class Body:
    """Leaves out empty rows, and the headings with their titles where they come again.

    A later block may have its columns in another order, or in other units.
    """

    def __init__(
        self, path: Path, layout: Layout, delimiter: str | None, skipped: Sequence[range]
    ) -> None:
        self._path, self._done, self._skipped = path, layout.first_row, skipped
        self._columns, self._width = layout.columns, len(layout.columns)
        self._comma_at = layout.headed_width if delimiter == "," else 0
        self._head = {_said(row) for row in layout.head}
        self._names = _names(layout.columns)
        self._last_named = max((at for at, name in enumerate(self._names) if name), default=0)
        self._firsts = {"", *(row[0].partition(",")[0].strip() for row in layout.head)}
        self._firsts |= {row[0].strip() for row in layout.head}
        self._titles = [_form(row) for row in layout.above if filled_width(row)]
        self._too_wide: dict[int, list[str]] = {}
        self._after_headings = False
        self._order: list[int] = []
        self._units: dict[int, str] = {}
        """Of this block, where they are not the first's."""
        self._is_name = cache(lambda cell: column_headed(0, cell).name in self._names)
        self.cells: list[list[str]] = [[] for _column in range(self._width)]
        self._seen: list[dict[str, str]] = [{} for _column in range(self._width)]
        self.row_numbers = array("l")
        self.left_out: dict[int, str] = {}

    def gather(self, batches: Iterable[list[list[str]]]) -> None:
        for batch in batches:
            places = range(self._done + 1, self._done + 1 + len(batch))
            self._done += len(batch)
            if columns := self._plain_columns(batch):
                self.row_numbers.extend(places)
                for column, seen, more in zip(self.cells, self._seen, columns, strict=True):
                    column += map(seen.setdefault, more, more) if len(seen) < _MOST_SEEN else more
            else:
                for place, row in zip(places, batch, strict=True):
                    self._add(place, list(map(str.strip, row)) if any(row) else [])
        for place, row in self._too_wide.items():
            raise BadInput(
                _(
                    "{file}, row {row}: it has {count} cells for {width} columns. Put quotes round "
                    "a cell that holds the separator, such as a decimal comma, or give "
                    "--delimiter.",
                    file=self._path,
                    row=place,
                    count=filled_width(row),
                    width=self._comma_at or self._width,
                )
            )

    def finish(self, is_text: bool) -> list[set[str]]:
        """Gives each column's cells that have no digits, among which labels are to be found."""
        worded = []
        for column, seen in zip(self.cells, self._seen, strict=True):
            few = len(seen) < _MOST_SEEN
            text = "\n".join(chain([""], seen if few else column, [""]))
            # An apostrophe before a cell only tells a spreadsheet to keep it as text.
            if is_text and "'" in text:
                column[:] = [cell.removeprefix("'") or cell for cell in column]
            worded.append(set((_WORDED if few else _WITHOUT_DIGITS).findall(text)))
        return worded

    def _plain_columns(self, batch: list[list[str]]) -> list[list[str]]:
        """Empty unless the rows need no looking at one by one."""
        odd = self._after_headings or self._order or self._units or 0 < self._comma_at < self._width
        if odd or self._skipped or set(map(len, batch)) != {self._width} or not any(batch[0]):
            return []
        columns = [list(map(str.strip, each)) for each in zip(*batch, strict=True)]
        cells = columns[self._last_named]
        headed = _NOT_A_NUMBER.search("".join(cells)) and any(map(self._may_head, set(cells)))
        return [] if headed or not self._firsts.isdisjoint(columns[0]) else columns

    def _may_head(self, cell: str) -> bool:
        return cell[:1].isalpha() and self._is_name(cell)

    def _heads_a_block(self, row: list[str]) -> bool:
        if row[0] in self._firsts and _said(row) in self._head:
            if not self._after_headings:
                self._order, self._units = [], {}
            elif _states_units(row):
                self._set_units(map(bare_unit, row))
            return True
        if self._after_headings and _states_units(row):
            self._set_units(map(bare_unit, self._in_order(row)))
            return True
        if self._last_named >= len(row) or not self._may_head(row[self._last_named]):
            return False
        columns = [column_headed(at, cell) for at, cell in enumerate(row[: self._width])]
        names = _names(columns)
        moved = len(set(names)) == len(names) and sorted(names) == sorted(self._names)
        if any(row[self._width :]) or not (names == self._names or moved):
            return False
        self._order = [] if names == self._names else list(map(names.index, self._names))
        self._units = {}
        self._set_units(self._in_order([column.unit or "" for column in columns]))
        return True

    def _set_units(self, units: Iterable[str]) -> None:
        for column, unit in zip(self._columns, units, strict=False):
            if unit.strip(NO_UNIT) and (unit_spelt(unit) or unit) != column.unit:
                self._units[column.index] = unit

    def _in_order(self, row: list[str]) -> list[str]:
        padded = row + [""] * self._width
        return [padded[at] for at in self._order] + row[self._width :] if self._order else row

    def _is_too_wide(self, row: list[str]) -> bool:
        """Among commas, digits under no heading are likely the far half of a decimal comma."""
        at = self._comma_at
        halves = 0 < at < len(row) and row[at].isdigit() and "." not in row[at - 1]
        return halves or any(row[self._width :])

    def _add(self, place: int, row: list[str]) -> None:
        if not any(row):
            return
        if any(place in rows for rows in self._skipped):
            self.left_out[place] = "--skip-rows"
            return
        if self._heads_a_block(row):
            if not self._after_headings:
                self._take_back_titles()
            self.left_out[place], self._after_headings = HEADINGS_AGAIN, True
            return
        self._after_headings, row = False, self._in_order(row)
        for at, unit in self._units.items():
            if at < len(row) and row[at][-1:].isdigit() and is_number(row[at]):
                row[at] += f" {unit}"
        if self._is_too_wide(row):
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


def _names(columns: Sequence[Column]) -> list[str]:
    """A tester may number each block in its corner."""
    return ["" if each.index == 0 and each.name.isdigit() else each.name for each in columns]


def _states_units(row: Sequence[str]) -> bool:
    units = (cell.casefold() != "n" and unit_spelt(bare_unit(cell)) for cell in row)
    return not has_number(row) and any(units)
