"""What the reader of each kind of spreadsheet gives, and the room that it may take."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple, Protocol

from acceptance import BadInput
from acceptance.wording import _
from bench.files.tables.limits import LARGEST_MB, LONGEST_ROW, MOST_CELLS, MOST_MERGED_CELLS

Merge = tuple[tuple[int, int], tuple[int, int]]
"""The row and column of its first cell and of its last, counted from 0."""


class Cells(NamedTuple):
    rows: list[list[str]]
    """As they are shown, and all of one length."""
    merges: Sequence[Merge]


class Book(Protocol):
    @property
    def visible(self) -> Mapping[str, bool]:
        """By the name of each worksheet."""

    def cells(self, sheet: str) -> Cells: ...


class Room:
    """Counts what a workbook will take in the memory, before it does."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._cells = self._characters = self._merged = 0

    def take_text(self, count: int, in_cell: int) -> None:
        self._characters += count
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

    def check_sheet(self, rows: int, columns: int) -> None:
        """A row takes as much as several cells, however narrow it is."""
        if self._cells + rows * max(columns, 8) > MOST_CELLS:
            raise BadInput(
                _(
                    "A sheet of {file} reaches to {cell}: more than {count} cells. "
                    "Delete the rows and columns beyond the table.",
                    file=self._path,
                    cell=f"{_letters(columns)}{rows}",
                    count=MOST_CELLS,
                )
            )

    def take_sheet(self, rows: int, columns: int) -> None:
        self.check_sheet(rows, columns)
        self._cells += rows * columns

    def take_merged(self, count: int) -> None:
        self._merged += count
        if self._merged > MOST_MERGED_CELLS:
            raise BadInput(
                _(
                    "{file} has more than {count} merged cells.",
                    file=self._path,
                    count=MOST_MERGED_CELLS,
                )
            )


def _letters(column: int) -> str:
    before, last = divmod(column - 1, 26)
    return (_letters(before) if before else "") + chr(65 + last)
