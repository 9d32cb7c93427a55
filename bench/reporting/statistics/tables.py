"""Draws a study's data from a user's table, which may be one that `export` wrote."""

import unicodedata
from collections.abc import Iterator

from acceptance import Verdict
from acceptance.statistics.gauge import Trial
from acceptance.statistics.yields import Attempt
from acceptance.wording import _, suggestion
from bench.files.tables import Column, Table
from bench.reporting.statistics.series import Series, by_label, by_size

_GREATEST_EXPONENT = 100


class Readings:
    """The rows that count. What is left out becomes one of the table's notes."""

    def __init__(self, table: Table) -> None:
        self._table = table
        marks = [text.lower() in ("true", "истина") for text in self._optional("simulated")]
        self.simulated = all(marks)
        self._rows = [row for row, mark in enumerate(marks) if self.simulated or not mark]
        if left_out := len(table) - len(self._rows):
            table.notes.append(_("Simulated rows left out: {count}.", count=left_out))

    def series(self, value: str | None, subgroup: str | None, size: int) -> Series:
        table = self._table
        alone = value is None and len(table.columns) == 1
        column = table.columns[0] if alone else table.require(value or "value")
        values = self._values(column)
        if subgroup:
            labels = self._names(subgroup, values)
            subgroups = by_label(zip(labels, values.values(), strict=True))
        else:
            subgroups = by_size(list(values.values()), size)
        return Series(column.heading or _("Value"), subgroups, simulated=self.simulated)

    def trials(self, part: str, operator: str, value: str | None) -> list[Trial]:
        values = self._values(self._table.require(value or "value"))
        return list(
            map(Trial, self._names(part, values), self._names(operator, values), values.values())
        )

    def attempts(self) -> Iterator[Attempt]:
        """With no serial, each row is a part of its own."""
        table = self._table
        column = table.require("verdict")
        parts, lots, serials, tests, failures = map(
            self._optional, ("part", "lot", "serial", "procedure", "failed")
        )
        words, decisions = self._tidied(column), self._optional("decision")
        for row in self._rows:
            if (word := words[row].lower()) not in list(Verdict):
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

    def _values(self, column: Column) -> dict[int, float]:
        numbers, verdicts = self._table.numbers(column), self._optional("verdict")
        values = {}
        for row in self._rows:
            if (number := numbers[row]) is None or verdicts[row] in (
                Verdict.ERROR,
                Verdict.ABORTED,
            ):
                continue
            if abs(number.adjusted()) > _GREATEST_EXPONENT:
                raise self._table.refusal(_("No gauge reads such a number."), row, column)
            values[row] = float(number)
        if left_out := len(self._rows) - len(values):
            self._table.notes.append(
                _("Rows left out for want of a value: {count}.", count=left_out)
            )
        return values

    def _names(self, name: str, values: dict[int, float]) -> list[str]:
        column = self._table.require(name)
        texts = self._tidied(column)
        for row in values:
            if not texts[row]:
                problem = _("It is empty. Fill it in, or remove the row.")
                raise self._table.refusal(problem, row, column)
        return [texts[row] for row in values]

    def _optional(self, name: str) -> list[str]:
        column = self._table.find(name)
        return self._tidied(column) if column else [""] * len(self._table)

    def _tidied(self, column: Column) -> list[str]:
        """Names that look the same are the same."""
        texts = self._table.texts(column)
        return [" ".join(unicodedata.normalize("NFKC", text).split()) for text in texts]
