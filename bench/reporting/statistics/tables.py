"""Draws a study's data from a user's table, which may be one that `export` wrote."""

import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import compress, groupby, pairwise

from acceptance import Verdict
from acceptance.statistics.control import Subgroup
from acceptance.statistics.yields import Attempt
from acceptance.wording import _, suggestion
from bench.files.tables import Column, Table, quantities
from bench.files.tables.odd_rows import require_no_odd_row
from bench.files.tables.table import filled_down
from bench.files.tables.units import all_converted, units_like
from bench.files.tables.vocabulary import SUBGROUP, SURE_SERIAL, answer_in
from bench.reporting.documents import number
from bench.reporting.statistics.columns import (
    label_column,
    subgroup_columns,
    value_columns,
)
from bench.reporting.statistics.series import Series, by_size

_GREATEST_EXPONENT = 100
_VERDICTS: dict[bool | None, str] = {True: Verdict.PASS, False: Verdict.FAIL}

Grid = dict[int, list[float | None]]
"""Each row's readings, one from each column."""


class Readings:
    """The rows that count. What is left out becomes one of the table's notes."""

    def __init__(self, table: Table) -> None:
        self.table = table
        marks = [
            text.lower() in ("true", "истина")
            for text in self._optional("simulated") or self._optional("имитация")
        ]
        self.simulated = all(marks)
        self._rows = [row for row, mark in enumerate(marks) if self.simulated or not mark]
        if left_out := len(table) - len(self._rows):
            table.notes.append(_("Simulated rows left out: {count}.", count=left_out))
            table.left_out |= dict.fromkeys(compress(table.row_numbers, marks), _("SIMULATED"))

    def series(self, values: Sequence[str], subgroup: str | None, size: int | None) -> Series:
        table = self.table
        labelled = not size and (subgroup or table.told("subgroup"))
        across = [] if labelled else subgroup_columns(table)
        columns = value_columns(table, values) if values or table.told("value") else across
        if not (columns := table.take("value", columns or value_columns(table, values))):
            raise table.missing("value")
        grid = self.grid(columns)
        if labelled and (labels := label_column(table, ["subgroup"], subgroup)):
            subgroups = self._by_label(labels, grid)
        elif len(columns) > 1 and set(columns) <= set(across):
            subgroups = self._by_column(columns, grid, size)
        elif len(columns) > 1 and not size:
            table.note(_("Each row is a subgroup."))
            subgroups = self._by_row(grid)
        else:
            subgroups = by_size(self._in_order(grid, size or 1), size or 1)
        first = columns[0]
        lower, upper = map(number, table.placement.bounds.get(first, (None, None)))
        is_named = first.heading and (len(columns) == 1 or first.stem is None)
        quantity = first.heading if is_named else first.tiers[0] if first.tiers else _("Value")
        return Series(quantity, subgroups, lower, upper, self.simulated)

    def attempts(self) -> Iterator[Attempt]:
        """With no serial, each row is a part of its own."""
        table = self.table
        column = table.require("verdict")
        parts, lots, tests, failures = map(self._optional, ("part", "lot", "procedure", "failed"))
        serials = self._optional(*SURE_SERIAL)
        verdicts, decisions = self._tidied(column), self._optional("decision")
        for row in self._rows:
            word = verdicts[row].lower()
            word = word if word.isdigit() else _VERDICTS.get(answer_in(word), word)
            if word not in list(Verdict):
                problem = _(
                    "'{cell}' is not a verdict. {advice}",
                    cell=table.shown(column, row),
                    advice=suggestion(word, Verdict),
                )
                raise table.refusal(problem, row, column)
            if word == Verdict.REVIEW and decisions[row].lower() in (Verdict.PASS, Verdict.FAIL):
                word = decisions[row].lower()
            names = tuple(filter(None, map(str.strip, failures[row].split(";"))))
            if word == Verdict.FAIL and not names:
                names = ("not_stated",)
            specimen = (parts[row], lots[row], serials[row] or row)
            yield Attempt(specimen, tests[row], Verdict(word), names)

    def grid(self, columns: Sequence[Column]) -> Grid:
        table, verdicts = self.table, self._optional("verdict")
        rows = [row for row in self._rows if verdicts[row] not in (Verdict.ERROR, Verdict.ABORTED)]
        grid: Grid = {row: [] for row in rows}
        wanted = None
        for column in columns:
            numbers, unit = quantities(table, column, wanted)
            wanted = wanted or unit
            if unit and wanted and unit not in units_like(wanted):
                problem = _("'{given}' cannot be turned into {unit}.", given=unit, unit=wanted)
                raise table.refusal(problem, column=column)
            converted = all_converted(numbers, unit, wanted) if unit and wanted else numbers
            if column == columns[0]:
                filled = {row: value for row in rows if (value := numbers[row]) is not None}
                require_no_odd_row(table, column, filled)
            for row in rows:
                value = converted[row]
                if value and abs(value.adjusted()) > _GREATEST_EXPONENT:
                    raise table.refusal(_("No gauge reads such a number."), row, column)
                is_copy = (table.row_numbers[row], column.index) in table.placement.copies
                grid[row].append(None if is_copy else number(value))
        if empty := [row for row in self._rows if set(grid.get(row, ())) <= {None}]:
            table.note(_("Rows left out for want of a value: {count}.", count=len(empty)))
            table.left_out |= dict.fromkeys(
                (table.row_numbers[row] for row in empty), _("no value")
            )
        return grid

    def _in_order(self, grid: Grid, size: int) -> list[float | None]:
        """An empty row is an empty cell, unless it parts subgroups or pages."""
        table = self.table
        values = [value for readings in grid.values() for value in readings]
        if size == 1 or not values or len(values) > len(grid):
            return values
        by_number = {table.row_numbers[row]: readings[0] for row, readings in grid.items()}
        span = range(min(by_number), max(by_number) + 1)
        placed = [by_number.get(n) for n in span if n in by_number or n not in table.left_out]
        runs = {
            len(list(run)) for gap, run in groupby(span, lambda n: n not in by_number) if not gap
        }
        if runs == {1} or not any(length % size for length in runs):
            return values
        if len(table.columns) > 1:
            return placed if len(values) % size and not len(placed) % size else values
        leading = span.start - table.placement.first_row
        return [None] * (0 if (leading + len(placed)) % size else leading) + placed

    def _by_label(self, column: Column, grid: Grid) -> tuple[Subgroup, ...]:
        labels = self.labels(column, grid)
        runs = [(label, list(rows)) for label, rows in groupby(labels, key=labels.__getitem__)]
        if again := [
            name for name, count in Counter(name for name, _rows in runs).items() if count > 1
        ]:
            self.table.note(
                _(
                    "The label '{label}' comes again, and starts a new subgroup each time.",
                    label=again[0],
                )
            )
        return _subgroups([(label, [v for row in rows for v in grid[row]]) for label, rows in runs])

    def _by_column(
        self, columns: Sequence[Column], grid: Grid, size: int | None
    ) -> tuple[Subgroup, ...]:
        readings = list(zip(*grid.values(), strict=True))
        if size:
            return by_size([value for each in readings for value in each], size)
        self.table.note(_("Each column is a subgroup."))
        return _subgroups(list(zip(map(str, columns), readings, strict=False)))

    def _by_row(self, grid: Grid) -> tuple[Subgroup, ...]:
        column = label_column(self.table, SUBGROUP, None)
        labels = self._tidied(column) if column else [""] * len(self.table)
        return _subgroups([(labels[row] or str(at), grid[row]) for at, row in enumerate(grid, 1)])

    def labels(self, column: Column, grid: Grid) -> dict[int, str]:
        texts = self.names_in(column)
        for row, readings in grid.items():
            if not texts[row] and set(readings) != {None}:
                raise self.table.empty(column, row)
        return {row: texts[row] for row in grid if texts[row]}

    def names_in(self, column: Column) -> list[str]:
        """Where each label is written once above its rows, as a merged cell is saved in text."""
        texts = self._tidied(column)
        once = all(not (text and below) for text, below in pairwise(texts))
        if once and texts[0] and not texts[-1] and len(set(texts)) > 2:
            return filled_down(texts)
        return texts

    def _optional(self, *names: str) -> list[str]:
        column = self.table.find(*names)
        return self._tidied(column) if column else [""] * len(self.table)

    def _tidied(self, column: Column) -> list[str]:
        """Names that look the same are the same."""
        texts = self.table.texts(column)
        return [" ".join(unicodedata.normalize("NFKC", text).split()) for text in texts]


def _subgroups(labelled: Sequence[tuple[str, Sequence[float | None]]]) -> tuple[Subgroup, ...]:
    found = (
        Subgroup(label, tuple(v for v in values if v is not None)) for label, values in labelled
    )
    return tuple(each for each in found if each.values)
