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

    def readings(self, column: str) -> list[Decimal]:
        """The chosen reading of a cell, and then its rival if it has one."""
        texts = (self.cells[column], self.cells.get(f"other_{column}"))
        return [Decimal(text) for text in texts if text]

    def covers(self, size_mm: Decimal) -> bool:
        """A step of sizes takes in its upper end, and its lower end only if it is closed."""
        if size_mm == self.number("over_mm"):
            return bool(self.cells.get("closed"))
        return self.number("over_mm") < size_mm <= self.number("upto_mm")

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

    def covering(self, name: str, size_mm: Decimal, **cells: str) -> Row | None:
        rows = (row for row in self.rows(name) if cells.items() <= row.cells.items())
        return next((row for row in rows if row.covers(size_mm)), None)

    def first_upto(self, name: str, column: str, value: Decimal) -> Row:
        """Of a table of rising ranges, whose last has no end."""
        return next(r for r in self.rows(name) if not r[column] or value <= r.number(column))

    def column(self, name: str, column: str) -> list[str]:
        """Its different values, in the table's order."""
        return list(dict.fromkeys(row[column] for row in self.rows(name)))

    def get(self, name: str, **cells: str) -> Row:
        if row := self.find(name, **cells):
            return row
        raise LookupError(f"{name} has no row with {cells}")


@cache
def _read(standard: str, path: Path) -> tuple[Row, ...]:
    with path.open(encoding="utf-8", newline="") as file:
        return tuple(Row(standard, cells) for cells in csv.DictReader(file))
