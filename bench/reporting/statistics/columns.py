"""Finds a study's readings and labels, in a long table or a wide one."""

from collections.abc import Sequence

from acceptance.wording import _
from bench.files.tables import Column, Table
from bench.files.tables.headings import words
from bench.files.tables.numbers import is_number
from bench.files.tables.readings import is_derived, reading_columns
from bench.files.tables.vocabulary import CHARACTERISTIC, SERIAL, UNIT

VALUE = ("value", "measured value", "messwert", "значение")
PART = ("part", "part no", "part number", "деталь", "изделие", *SERIAL)
OPERATOR = (
    *("operator", "appraiser", "inspector", "assessor", "technician", "op", "prüfer"),
    *("оператор", "контролёр"),
)
TRIAL = (
    *("trial", "trial no", "run", "repeat", "rep", "replicate", "repetition", "versuch"),
    *("попытка", "повтор", "замер"),
)
SUBGROUP = ("subgroup", "subgroup no", "group", "подгруппа", "выборка")
_WHEN = ("hour", "day", "date", "time", "shift", "lot", "batch", "час", "день", "дата", "партия")
USUAL = (*VALUE, *PART, *OPERATOR, *SUBGROUP, *CHARACTERISTIC)
"""Words by which the row of headings is known."""

_NUMBERED = (
    *("", "x", "х", "n", "m", "obs", "observation", "observations", "reading", "readings", "meas"),
    *(
        "measurement",
        "measurements",
        "messung",
        "измерение",
        "samples",
        "trials",
        "values",
        "parts",
    ),
    *(*VALUE, *PART, *TRIAL),
)


def value_columns(table: Table, given: Sequence[str]) -> list[Column]:
    """Those given; or else 'value', a run such as x1 to x5, or the only column of figures."""
    found: list[Column] = []
    for name in given:
        found += reading_columns(table, [name], option="--value ") or table.chosen(name)
    if given and table.told("value"):
        raise table.refusal(_("{option} is given twice. Give it once.", option="--value"))
    if given or (found := reading_columns(table, VALUE, option="--value ")):
        return list(dict.fromkeys(found))
    figures = figure_columns(table)
    run = [column for column in figures if column.stem is not None]
    stems = {column.stem for column in run}
    if len(run) > 1 and len(stems) == 1 and (stems <= set(map(words, _NUMBERED)) or run == figures):
        return run
    if len(figures) > 1 and figures[0].heading and len({each.heading for each in figures}) == 1:
        return figures
    return figures if len(figures) == 1 else list(table.columns) if len(table.columns) == 1 else []


def figure_columns(table: Table) -> list[Column]:
    """Those with numbers that are no labels, limits or statistics."""
    if table.setting.bounds:
        return list(table.setting.bounds)
    labels = (*PART, *OPERATOR, *TRIAL, *SUBGROUP, *_WHEN, *UNIT)
    return [
        column
        for column in table.columns
        if (column.stem is not None or not any(map(column.is_called, labels)))
        and not (is_derived(column) or column in table.taken)
        and any(map(is_number, table.texts(column)))
    ]


def label_column(table: Table, names: Sequence[str], given: str | None) -> Column | None:
    """A heading such as 'Part' over the numbers of parts is none."""
    if given:
        asked = dict(table.asked)
        column = table.one_of(names[0], table.chosen(given))
        table.asked = asked
        return column
    found = (table.matching(name) for name in names)
    labels = ([c for c in each if c not in table.taken and not c.tiers] for each in found)
    told = table.matching(names[0]) if table.told(names[0]) else None
    return table.one_of(names[0], next(filter(None, labels), []) if told is None else told)
