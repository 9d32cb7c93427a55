"""Reads the tables kept beside each kind of part."""

import csv
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from pathlib import Path

from acceptance.limits import Source


@dataclass(frozen=True)
class Row:
    standard: str
    cells: dict[str, str]

    def __getitem__(self, column: str) -> str:
        return self.cells[column]

    def number(self, column: str) -> Decimal:
        return Decimal(self.cells[column])

    def optional(self, column: str) -> Decimal | None:
        """A cell that the standard leaves empty, or that could not be read, is None."""
        return self.number(column) if self.cells[column] else None

    def source(self, status_column: str = "status") -> Source:
        return Source(self.standard, self.cells["clause"], self.cells[status_column])


@dataclass(frozen=True)
class Tables:
    """The tables of one standard: CSV files whose rows each carry a clause and a status."""

    standard: str
    folder: Path

    def rows(self, name: str) -> tuple[Row, ...]:
        return _read(self.standard, self.folder / f"{name}.csv")

    def find(self, name: str, **cells: str) -> Row | None:
        return next((row for row in self.rows(name) if cells.items() <= row.cells.items()), None)

    def get(self, name: str, **cells: str) -> Row:
        if row := self.find(name, **cells):
            return row
        raise LookupError(f"{name} has no row with {cells}")


@cache
def _read(standard: str, path: Path) -> tuple[Row, ...]:
    with path.open(encoding="utf-8", newline="") as file:
        return tuple(Row(standard, cells) for cells in csv.DictReader(file))
