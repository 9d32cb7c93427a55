"""The trials of a gauge study, whether its table has them, its parts or its operators across."""

import re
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
    all_alike,
    figure_columns,
    label_column,
    value_columns,
)
from bench.reporting.statistics.tables import Readings

_TITLE = re.compile(rf"(?:{'|'.join(OPERATOR)})\b[\s:#№=]*(.+)", re.IGNORECASE)
_TRIAL_NUMBER = re.compile(r"(?<=[^\W\d])\W*[0-9]+$")


def trials_in(
    readings: Readings, part: str | None, operator: str | None, values: Sequence[str]
) -> list[Trial]:
    """A part or an operator that no column gives is taken from the headings, or from titles."""
    table = readings.table
    told = bool(operator or table.told("operator"))
    parts, operators = label_column(table, PART, part), label_column(table, OPERATOR, operator)
    corner = None if operators or told else _corner(table)
    operators = operators or corner
    columns = value_columns(table, values) or _across(table, bool(parts), bool(operators))
    if not table.take("value", columns):
        raise table.missing("value")
    stems = [each.name if each.stem is None else each.stem for each in columns]
    grouped = 1 < len(set(stems)) < len(stems)
    if not parts and (len(columns) == 1 or set(stems) <= set(map(words, TRIAL))):
        raise table.missing("part")
    headings = stems if grouped else list(map(str, columns))
    titles = {} if operators or told else _titles(table)
    # With the parts and the trials both down, only the operators are left to stand across.
    operators_across = bool(parts and not (operators or titles) and len(columns) > 1) and (
        grouped or (not told and (stems[0] in OPERATOR or bool(table.matching(*TRIAL))))
    )
    if operators_across:
        names = ", ".join(dict.fromkeys(headings))
        table.note(_("The operators are those in the headings: {names}.", names=names))
    elif not (operators or titles or told):
        _require_no_operator(readings, parts, len(columns))
        _require_each_trial_once(readings, parts, columns)
    grid = readings.grid(columns)
    part_names = readings.labels(parts, grid) if parts else {}
    operator_names = readings.labels(operators, grid) if operators else titles
    if corner:
        operator_names = {row: _TRIAL_NUMBER.sub("", name) for row, name in operator_names.items()}
    return [
        Trial(
            part_names.get(row, heading),
            operator_names.get(row, heading if operators_across else ""),
            value,
        )
        for row, taken in grid.items()
        for heading, value in zip(headings, taken, strict=True)
        if value is not None
    ]


def _corner(table: Table) -> Column | None:
    """The AIAG sheet has 'Appraiser/Trial #' over labels such as A1."""
    first = table.columns[0]
    if (
        any(map(first.mentions, OPERATOR))
        and any(map(first.mentions, TRIAL))
        and first.stem is None
    ):
        return table.take("operator", [first])[0]
    return None


def _titles(table: Table) -> dict[int, str]:
    """Each row's operator, where each has a block under a title."""
    rows = zip(table.row_numbers, zip(*map(table.texts, table.columns), strict=True), strict=True)
    texts = table.texts_outside() | {number: row[0] for number, row in rows if not any(row[1:])}
    titles = {number: _TITLE.fullmatch(text) for number, text in texts.items()}
    names = table.said_above({number: match[1] for number, match in titles.items() if match})
    return dict(enumerate(names)) if all(names) and len(set(names)) > 1 else {}


def _across(table: Table, has_parts: bool, has_operators: bool) -> list[Column]:
    """Parts under any names, or each operator's trials, such as A1, A2, B1 and B2."""
    figures = figure_columns(table)
    run = [column for column in figures if column.stem]
    if not has_parts:
        return (run if len(run) > 1 else figures) if has_operators or table.matching(*TRIAL) else []
    run = run or [each for each in figures if any(map(each.mentions, OPERATOR))]
    named = all(
        each.tiers or len(each.stem or "") < 3 or any(map(each.mentions, (*OPERATOR, *TRIAL)))
        for each in run
    )
    return run if (named or all_alike(table, run)) and not has_operators else []


def _require_each_trial_once(
    readings: Readings, parts: Column | None, columns: Sequence[Column]
) -> None:
    """A trial that comes again is another operator's."""
    table = readings.table
    labels = [*filter(None, [parts]), *table.matching(*TRIAL)[:1]]
    keys = list(zip(*map(readings.names_in, labels), strict=True))
    counted = [each.name for each in columns if each.stem is not None]
    rows_again = len(labels) + (len(columns) > 1) > 1 and len(set(keys)) < len(keys)
    if rows_again or len(set(counted)) < len(counted):
        raise table.refusal(
            _(
                "Its trials come again, perhaps by another operator. Add a column 'operator', "
                "or give --operator-column none."
            )
        )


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
