"""Judges every row of a table."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from difflib import get_close_matches
from functools import cached_property
from pathlib import Path

from acceptance import Limit, Measurement, Specification, Verdict
from acceptance.base_part import BasePart
from acceptance.bulk import Values, judge_all, values_of
from acceptance.groups import Groups, SetClass
from acceptance.verdict import worst
from acceptance.wording import _, joined, suggestion
from bench.files.tables import Column, Dialect, Table, open_table
from bench.jobs.imports.columns import PART, SERIAL, USUAL, column_of, serials_in, values_in
from bench.jobs.imports.parts import rows_by_part
from bench.jobs.imports.units import in_unit_of, unsigned
from bench.reporting.figures import title, value_text

WRITTEN_BACK = ("verdict", "failed")
LENGTH_GROUP = "length_group"
"""Written back too, for belts."""


@dataclass(frozen=True)
class Group:
    """The rows of one part. A row's place in `rows` is its place in the values and verdicts."""

    part: BasePart
    specification: Specification
    rows: Sequence[int]
    columns: Mapping[str, Values]
    verdicts: Sequence[Verdict]
    grouping: Groups | None = None

    def values(self, place: int) -> dict[str, Decimal]:
        return values_of(self.columns, place)

    def measurements(self, place: int) -> tuple[Measurement, ...]:
        return self.specification.judge(self.values(place))

    def length_group(self, place: int) -> str | None:
        """Only a belt that has passed has one."""
        if self.grouping is None or self.verdicts[place] is not Verdict.PASS:
            return None
        return self.grouping.of(self.values(place)[self.grouping.characteristic])


@dataclass(frozen=True)
class JudgedTable:
    table: Table
    serial_column: Column
    serials: Sequence[str]
    groups: Sequence[Group]

    @cached_property
    def counts(self) -> Counter[Verdict]:
        return sum((Counter(group.verdicts) for group in self.groups), Counter())

    @property
    def verdict(self) -> Verdict:
        return worst(self.counts)

    @cached_property
    def repeated_serial(self) -> str | None:
        """A sentence on the first serial that two rows of one part share."""
        if len(set(self.serials)) == len(self.serials):
            return None
        for group in self.groups:
            firsts: dict[str, int] = {}
            for row in group.rows:
                if (first := firsts.setdefault(self.serials[row], row)) != row:
                    return _(
                        "Rows {first} and {second} both have the serial '{serial}'.",
                        first=self.table.row_numbers[first],
                        second=self.table.row_numbers[row],
                        serial=self.serials[row],
                    )
        return None

    @property
    def notes(self) -> list[str]:
        """On the table as a whole."""
        return [*self.table.notes, *filter(None, [self.repeated_serial])]

    def in_order(self) -> Iterator[tuple[int, Group, int]]:
        """Each row, with its group and its place there."""
        homes = [0] * len(self.table)
        for number, group in enumerate(self.groups):
            for row in group.rows:
                homes[row] = number
        places = [iter(range(len(group.rows))) for group in self.groups]
        return ((row, self.groups[home], next(places[home])) for row, home in enumerate(homes))


def judge_table(
    path: Path, dialect: Dialect, part: str | None, set_class: SetClass = SetClass.GENERAL
) -> JudgedTable:
    table = open_table(path, dialect, USUAL)
    serial_column, part_column = table.require(*SERIAL), table.find(*PART)
    serials = serials_in(table, serial_column)
    kinds = rows_by_part(table, part_column, part)
    reader = _Reader(table, set_class)
    groups = [reader.group(kind, rows) for kind, rows in kinds]
    limits = (limit for kind, _rows in kinds for limit in kind.specification.limits)
    known = list(dict.fromkeys(limit.name for limit in limits))
    if not any(group.specification.limits for group in groups):
        raise table.refusal(
            _(
                "No column holds a characteristic of the part. The columns are: {columns}. "
                "The characteristics are: {names}.",
                columns=table.listing(),
                names=", ".join(known),
            )
        )
    unchecked = [name for name in known if not any(name in group.columns for group in groups)]
    for column in table.columns:
        if column not in (serial_column, part_column, *reader.used):
            table.notes += _on_unknown(column, unchecked)
    return JudgedTable(table, serial_column, serials, groups)


def _on_unknown(column: Column, unchecked: Sequence[str]) -> list[str]:
    if any(map(column.is_called, (*WRITTEN_BACK, LENGTH_GROUP))):
        return []
    note = _("Column '{column}' is not known, and was not judged.", column=column)
    close = get_close_matches(column.name, unchecked, n=1)
    return [note + " " + suggestion(column.name, close) if close else note]


class _Reader:
    """Reads each column once, however many parts share it."""

    def __init__(self, table: Table, set_class: SetClass) -> None:
        self._table = table
        self._set_class = set_class
        self._read: dict[Column, Values] = {}
        self.used: set[Column] = set()

    def group(self, part: BasePart, rows: Sequence[int]) -> Group:
        whole = part.specification
        columns: dict[str, Values] = {}
        notes = list(whole.notes)
        for limit in whole.limits + whole.conditions:
            if (column := column_of(self._table, limit)) is None:
                continue
            self.used.add(column)
            if limit in whole.limits or (limit.lower, limit.upper) != (None, None):
                columns[limit.name], note = self._values(column, limit, rows)
                notes += filter(None, [note])
        notes += _on_conditions([each for each in whole.conditions if each.name not in columns])
        specification = replace(whole.only(columns), notes=tuple(notes))
        if not specification.limits:
            specification = replace(specification, conditions=())
            return Group(part, specification, rows, {}, [Verdict.INCOMPLETE] * len(rows))
        verdicts = judge_all(specification, columns)
        grouping = part.groups(self._set_class)
        if grouping and grouping.characteristic not in columns:
            grouping = None
        return Group(part, specification, rows, columns, verdicts, grouping)

    def _values(self, column: Column, limit: Limit, rows: Sequence[int]) -> tuple[Values, str]:
        if column not in self._read:
            self._read[column] = values_in(self._table, column, limit)
        values = self._read[column]
        if len(rows) < len(values):
            values = [values[row] for row in rows]
        values = unsigned(limit, values, self._table, column)
        return in_unit_of(limit, values, self._table, column)


def _on_conditions(conditions: Sequence[Limit]) -> list[str]:
    named = [
        title(each.name).lower() + " — " + value_text(each, each.nominal)
        for each in conditions
        if each.nominal is not None
    ]
    note = _("Conditions not checked: {conditions}.", conditions=joined(", ", named))
    return [note] if named else []
