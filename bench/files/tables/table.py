"""A table in memory, column by column."""

from bisect import bisect
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import compress
from pathlib import Path

from acceptance import BadInput
from acceptance.wording import _, joined
from bench.files.tables.dialect import NO_COLUMN, Dialect
from bench.files.tables.headings import Column, words
from bench.files.tables.numbers import OTHER_MARK, Numerals, decimal_marks

HEADINGS_AGAIN = _("the headings again")

_LONGEST_SHOWN = 40
_WITNESS_ROWS = 5000

Bounds = tuple[Decimal | None, Decimal | None]


@dataclass(frozen=True)
class Placement:
    """Where a table stands in its file, and what the file says of it."""

    sheet: str | None = None
    heading_row: int | None = None
    first_row: int = 1
    above: Sequence[Sequence[str]] = ()
    """Titles and settings."""
    copies: Collection[tuple[int, int]] = frozenset()
    """The row's number and the column's index of each cell that a merged one covers."""
    turned: bool = False
    """Whether its rows are the file's columns."""
    part_names: tuple[str, ...] = ()
    bounds: Mapping[Column, Bounds] = field(default_factory=dict)
    """Of each characteristic, in a format that states them."""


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
    dialect: Dialect
    notes: list[str]
    """What was assumed or left out in reading so far. Show these to the user."""
    placement: Placement = field(default_factory=Placement)
    left_out: dict[int, str] = field(default_factory=dict)
    """By the row's number: its label, or the reason."""
    asked: dict[str, None] = field(default_factory=dict)
    """The names under which columns were looked for."""
    taken: dict[Column, str] = field(default_factory=dict)
    """Each with the name under which it is used."""
    units: dict[Column, str] = field(default_factory=dict)
    """In which those were read."""

    def __len__(self) -> int:
        return len(self.row_numbers)

    def told(self, name: str) -> list[str]:
        """What --column gives for this name."""
        return [text for ours, text in self.dialect.columns if words(ours) == words(name)]

    def matching(self, *names: str) -> list[Column]:
        """The columns with the first of these names that is there, whatever its case or unit.

        The first name is ours, for which --column may give others.
        """
        if told := self.told(names[0]):
            return list(dict.fromkeys(column for text in told for column in self.chosen(text)))
        given = [column for _ours, text in self.dialect.columns for column in self.called(text)]
        free = ([each for each in self.called(name) if each not in given] for name in names)
        return next(filter(None, free), [])

    def chosen(self, text: str) -> list[Column]:
        """Those that a user names."""
        if (found := self.called(text)) or text == NO_COLUMN:
            return found
        raise self.refusal(self._no_column(text))

    def take(self, name: str, columns: Sequence[Column]) -> list[Column]:
        self.asked[name] = None
        self.taken |= dict.fromkeys(columns, name)
        return list(columns)

    def find(self, *names: str) -> Column | None:
        return self.one_of(names[0], self.matching(*names))

    def one_of(self, name: str, found: Sequence[Column]) -> Column | None:
        written = [column for column in found if column.heading == name.strip()]
        if len(written) == 1 and not self.told(name):
            found = written
        if others := [each for each in found[1:] if self.texts(each) != self.texts(found[0])]:
            raise self.refusal(
                _(
                    "Columns {first} and {second} are both '{name}'. Choose one, as with "
                    "--column {name}={first}.",
                    first=found[0].index + 1,
                    second=others[0].index + 1,
                    name=name,
                )
            )
        return next(iter(self.take(name, found[:1])), None)

    def require(self, *names: str) -> Column:
        if column := self.find(*names):
            return column
        raise self.missing(names[0])

    def missing(self, name: str) -> BadInput:
        advice = _("Say which it is with --column {name}=HEADING.", name=name)
        return self.refusal(self._no_column(name) + " " + advice)

    def leave_out(self, rows: Mapping[int, str]) -> None:
        if rows:
            self.left_out |= {self.row_numbers[row]: why for row, why in rows.items()}
            kept = [row not in rows for row in range(len(self))]
            self.row_numbers = list(compress(self.row_numbers, kept))
            self.cells = {at: list(compress(texts, kept)) for at, texts in self.cells.items()}

    def is_kept(self, row: int) -> bool:
        return any(self.row_numbers[row] in rows for rows in self.dialect.keep_rows)

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def texts_outside(self) -> dict[int, str]:
        """The titles above the table and between its blocks, by their rows' numbers."""
        above = dict(enumerate(map(label_of, self.placement.above), 1))
        return dict(sorted((above | self.left_out).items()))

    def said_above(self, said: Mapping[int, str]) -> list[str]:
        """For each row, the last of these that stands above it."""
        numbers, texts = sorted(said), ["", *(said[number] for number in sorted(said))]
        return [texts[bisect(numbers, number)] for number in self.row_numbers]

    def listing(self) -> str:
        return ", ".join(f"'{column}'" for column in self.columns[:30])

    def texts(self, column: Column) -> list[str]:
        return self.cells[column.index]

    def filled_texts(self, column: Column) -> list[str]:
        """Refuses an empty cell."""
        if "" in (texts := self.texts(column)):
            raise self.empty(column, texts.index(""))
        return texts

    def numbers(self, column: Column, numerals: Numerals | None = None) -> list[Decimal | None]:
        """Exactly as written, in the column's own unit. An empty cell or a dash is None."""
        numerals = numerals or Numerals(self.texts(column))
        if (row := numerals.first_bad) is not None:
            problem = _(
                "'{cell}' is not a number. Correct it, or empty the cell.",
                cell=self.shown(column, row),
            )
            raise self.refusal(self._or_skip(problem, row), row, column)
        self._check_mark(column, numerals)
        # A spreadsheet keeps its numbers with a point, whatever it shows.
        marks = ".," if self.delimiter else ","
        for mark in [m for m in marks if self._sets_off_thousands(m, column, numerals)]:
            numerals.drop_thousands(mark)
        return numerals.values()

    def shown(self, column: Column, row: int) -> str:
        """A cell, made fit for a message."""
        return repr(self.texts(column)[row][:_LONGEST_SHOWN])[1:-1]

    def refusal(
        self, problem: str, row: int | None = None, column: Column | None = None
    ) -> BadInput:
        place = [str(self.path)]
        if row is not None:
            place.append(self.place(row))
        if column is not None and self.placement.turned:
            place.append(_("row '{column}'", column=column))
        elif column is not None:
            place.append(_("column '{column}'", column=column))
        return BadInput(joined(", ", place) + ": " + problem)

    def place(self, row: int) -> str:
        if self.placement.turned:
            return _("column {number}", number=self.row_numbers[row])
        return _("row {row}", row=self.row_numbers[row])

    def empty(self, column: Column, row: int) -> BadInput:
        problem = _("It is empty. Fill it in, or remove the row.")
        return self.refusal(self._or_skip(problem, row), row, column)

    def called(self, name: str) -> list[Column]:
        """A name of digits that is no heading is a column's number, counted from 1."""
        found = [column for column in self.columns if column.is_called(name)]
        return found or [column for column in self.columns if str(column.index + 1) == name]

    def _or_skip(self, problem: str, row: int) -> str:
        if self.placement.turned or self.placement.part_names:
            return problem
        advice = _("If the row is no data, give --skip-rows {row}.", row=self.row_numbers[row])
        return problem + " " + advice

    def _no_column(self, name: str) -> str:
        return _(
            "There is no column '{name}'. The columns are: {columns}.",
            name=name,
            columns=self.listing(),
        )

    def _check_mark(self, column: Column, numerals: Numerals) -> None:
        if self.dialect.decimal and self.delimiter:
            row = numerals.first_decimal(OTHER_MARK[self.dialect.decimal])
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
        if self.dialect.decimal:
            return mark != self.dialect.decimal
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
            self.note(note)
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


def label_of(row: Sequence[str]) -> str:
    return " ".join(" ".join(row).split())[: 2 * _LONGEST_SHOWN]


def filled_down(texts: Sequence[str]) -> list[str]:
    filled = list(texts[:1])
    for text in texts[1:]:
        filled.append(text or filled[-1])
    return filled
