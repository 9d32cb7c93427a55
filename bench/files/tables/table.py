"""A table in memory, column by column."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path
from typing import cast

from acceptance import BadInput
from acceptance.wording import _, joined
from bench.files.tables.headings import Column
from bench.files.tables.numbers import OTHER_MARK, Numerals, decimal_marks

_LONGEST_SHOWN = 40
_WITNESS_ROWS = 5000


@dataclass
class Table:
    """Data rows are counted from 0. Empty rows are not among them."""

    path: Path
    columns: tuple[Column, ...]
    cells: dict[int, list[str]] = field(repr=False)
    row_numbers: Sequence[int] = field(repr=False)
    """Where each data row stands in the file, as a spreadsheet would number it."""
    delimiter: str | None
    """None for a spreadsheet."""
    decimal: str | None
    """The decimal mark, if the user gave it."""
    notes: list[str]
    """What was assumed or left out in reading so far. Show these to the user."""

    def __len__(self) -> int:
        return len(self.row_numbers)

    def find(self, *names: str) -> Column | None:
        """The column with the first of these names that is there, whatever its case or unit.

        A name of digits that is no heading is a column's number, counted from 1.
        """
        for name in names:
            found = [column for column in self.columns if column.is_called(name)]
            written = [column for column in found if column.heading == name.strip()]
            if len(found) > 1 and len(written) != 1:
                raise self.refusal(
                    _(
                        "Columns {first} and {second} are both '{name}'. Rename or remove one.",
                        first=found[0].index + 1,
                        second=found[1].index + 1,
                        name=name,
                    )
                )
            numbered = [column for column in self.columns if str(column.index + 1) == name]
            if candidates := written or found or numbered:
                return candidates[0]
        return None

    def require(self, *names: str) -> Column:
        if column := self.find(*names):
            return column
        raise self.refusal(
            _(
                "There is no column '{name}'. The columns are: {columns}.",
                name=names[0],
                columns=self.listing(),
            )
        )

    def listing(self) -> str:
        return ", ".join(f"'{column}'" for column in self.columns[:30])

    def texts(self, column: Column) -> list[str]:
        return self.cells[column.index]

    def filled_texts(self, column: Column) -> list[str]:
        """Refuses an empty cell."""
        if "" in (texts := self.texts(column)):
            raise self._empty(column, texts.index(""))
        return texts

    def numbers(self, column: Column) -> list[Decimal | None]:
        """Exactly as written, in the column's own unit. An empty cell or a dash is None."""
        numerals = Numerals(self.texts(column))
        if (row := numerals.first_bad) is not None:
            problem = _(
                "'{cell}' is not a number. Correct it, or empty the cell.",
                cell=self.shown(column, row),
            )
            raise self.refusal(problem, row, column)
        self._check_mark(column, numerals)
        # A spreadsheet keeps its numbers with a point, whatever it shows.
        marks = ".," if self.delimiter else ","
        for mark in [m for m in marks if self._sets_off_thousands(m, column, numerals)]:
            numerals.drop_thousands(mark)
        return numerals.values()

    def filled_numbers(self, column: Column) -> list[Decimal]:
        """Refuses an empty cell."""
        numbers = self.numbers(column)
        for row, number in enumerate(numbers):
            if number is None:
                raise self._empty(column, row)
        return cast(list[Decimal], numbers)

    def shown(self, column: Column, row: int) -> str:
        """A cell, made fit for a message."""
        return repr(self.texts(column)[row][:_LONGEST_SHOWN])[1:-1]

    def refusal(
        self, problem: str, row: int | None = None, column: Column | None = None
    ) -> BadInput:
        place = [str(self.path)]
        if row is not None:
            place.append(_("row {row}", row=self.row_numbers[row]))
        if column is not None:
            place.append(_("column '{column}'", column=column))
        return BadInput(joined(", ", place) + ": " + problem)

    def _empty(self, column: Column, row: int) -> BadInput:
        return self.refusal(_("It is empty. Fill it in, or remove the row."), row, column)

    def _check_mark(self, column: Column, numerals: Numerals) -> None:
        if self.decimal and self.delimiter:
            row = numerals.first_decimal(OTHER_MARK[self.decimal])
            if row is not None:
                problem = _(
                    "'{cell}' does not have the decimal mark that --decimal gives.",
                    cell=self.shown(column, row),
                )
                raise self.refusal(problem, row, column)

    def _sets_off_thousands(self, mark: str, column: Column, numerals: Numerals) -> bool:
        """What the mark means in a cell such as 2,510."""
        if (row := numerals.first_doubtful(mark)) is None:
            return False
        if self.decimal:
            return mark != self.decimal
        others = (Numerals(self.texts(each)[:_WITNESS_ROWS]) for each in self.columns)
        shown = decimal_marks([numerals]) or decimal_marks(
            other for other in others if other.first_bad is None
        )
        if mark in shown and mark not in numerals.thousands:
            return False
        if mark in numerals.thousands and mark not in shown:
            return True
        cell = self.shown(column, row)
        if not shown and self.delimiter == ";":
            note = _(
                "Column '{column}': the mark in {cell} is taken as a decimal one. If it sets off "
                "thousands, say so with --decimal.",
                column=column,
                cell=cell,
            )
            self.notes += [note] if note not in self.notes else []
            return False
        if not shown and mark == ".":
            return False
        problem = _(
            "'{cell}' may mean {small} or {large}, and the file does not show which. "
            "Give --decimal comma or --decimal point.",
            cell=cell,
            small=cell.replace(mark, "."),
            large=cell.replace(mark, ""),
        )
        raise self.refusal(problem, row, column)
