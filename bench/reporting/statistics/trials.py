"""The trials of a gauge study, whether its table has them, its parts or its operators across."""

from collections import Counter
from collections.abc import Sequence

from acceptance.statistics.gauge import Trial
from acceptance.wording import _
from bench.files.tables import Column, Table
from bench.files.tables.headings import words
from bench.reporting.statistics.columns import (
    OPERATOR,
    PART,
    TRIAL,
    figure_columns,
    label_column,
    value_columns,
)
from bench.reporting.statistics.tables import Readings


def trials_in(
    readings: Readings, part: str | None, operator: str | None, values: Sequence[str]
) -> list[Trial]:
    """A part or an operator that no column gives is taken from the headings of the readings."""
    table = readings.table
    parts, operators = label_column(table, PART, part), label_column(table, OPERATOR, operator)
    columns = value_columns(table, values) or _across(table, bool(parts), bool(operators))
    if not table.take("value", columns):
        raise table.missing("value")
    stems = [each.name if each.stem is None else each.stem for each in columns]
    grouped = 1 < len(set(stems)) < len(stems)
    if not parts and (len(columns) == 1 or set(stems) <= set(map(words, TRIAL))):
        raise table.missing("part")
    if parts and grouped and not operators:
        names = ", ".join(dict.fromkeys(stems))
        table.note(_("The operators are those in the headings: {names}.", names=names))
    elif not (operators or operator or table.told("operator")):
        _require_no_operator(readings, parts, len(columns))
    grid = readings.grid(columns)
    part_names = readings.labels(parts, grid) if parts else {}
    operator_names = readings.labels(operators, grid) if operators else {}
    return [
        Trial(
            part_names.get(row, stem if grouped else str(column)),
            operator_names.get(row, stem if parts and grouped else ""),
            value,
        )
        for row, taken in grid.items()
        for column, stem, value in zip(columns, stems, taken, strict=True)
        if value is not None
    ]


def _across(table: Table, has_parts: bool, has_operators: bool) -> list[Column]:
    """Parts under any names, or each operator's trials, such as A1, A2, B1 and B2."""
    figures = figure_columns(table)
    if not has_parts:
        return figures if has_operators or table.matching(*TRIAL) else []
    run = [column for column in figures if column.stem]
    named = all(
        each.tiers or len(each.stem or "") < 3 or any(map(each.mentions, (*OPERATOR, *TRIAL)))
        for each in run
    )
    return run if named and not has_operators else []


def _require_no_operator(readings: Readings, parts: Column | None, across: int) -> None:
    """A column that divides each part's readings evenly may be theirs, under another name."""
    table = readings.table
    names = readings.names_in(parts) if parts else [""] * len(table)
    for column in table.columns:
        if column in table.taken or any(map(column.is_called, TRIAL)):
            continue
        labels = readings.names_in(column)
        counts, kinds = Counter(zip(names, labels, strict=True)), len(set(labels))
        crossed = kinds > 1 and len(counts) == kinds * len(set(names))
        if crossed and min(counts.values()) * (across if parts else 1) > 1:
            problem = _(
                "It may name the operators. Give --operator-column with its heading, or with "
                "'none' if the study has no operators."
            )
            raise table.refusal(problem, column=column)
    table.note(_("No column names an operator, so the study is of repeatability alone."))
