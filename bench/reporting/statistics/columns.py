"""Finds a study's readings and labels, in a long table or a wide one."""

import re
from collections.abc import Sequence

from acceptance.wording import _
from bench.files.tables import Column, Table
from bench.files.tables.headings import column_headed, words
from bench.files.tables.layout import TOP_ROWS
from bench.files.tables.numbers import is_number
from bench.files.tables.readings import are_alike, is_derived, reading_columns
from bench.files.tables.vocabulary import CHARACTERISTIC, SERIAL, SUBGROUP, UNIT

VALUE = ("value", "measured value", "messwert", "значение", "測定値")
PART = ("part", "parts", "part no", "part number", "деталь", "изделие", "部品", *SERIAL)
OPERATOR = (
    *("operator", "operators", "appraiser", "inspector", "assessor", "technician", "op", "prüfer"),
    *("оператор", "контролёр", "測定者"),
)
TRIAL = (
    *("trial", "trial no", "run", "repeat", "rep", "replicate", "repetition", "versuch"),
    *("attempt", "runorder", "stdorder", "durchgang", "попытка", "повтор", "замер", "回数"),
)
_WHEN = ("hour", "day", "date", "time", "shift", "lot", "batch", "час", "день", "дата", "партия")
USUAL = (*VALUE, *PART, *OPERATOR, *SUBGROUP, *CHARACTERISTIC)
"""Words by which the row of headings is known."""

_READING = (
    *("x", "х", "n", "m", "obs", "observation", "observations", "reading", "readings", "meas"),
    *("measurement", "measurements", "messung", "wert", "измерение", "values", "piece", *VALUE),
)
_NUMBERED = frozenset(
    map(words, ("", "samples", "trials", "cavity", "nest", *_READING, *PART, *TRIAL))
)
_MOMENT = re.compile(r"[0-9]{1,2}:[0-9]{2}|[0-9]{1,4}([-./])[0-9]{1,2}\1[0-9]{1,4}")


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
    if len(run) > 1 and len(stems) == 1 and stems <= _NUMBERED:
        return run
    kinds = {
        "" if len(each.name) == 1 or _MOMENT.match(each.heading) else each.stem or each.name
        for each in figures
    }
    if len(figures) > 1 and len(kinds) == 1 and figures[0].heading and all_alike(table, figures):
        return figures
    return figures if len(figures) == 1 else list(table.columns) if len(table.columns) == 1 else []


def all_alike(table: Table, columns: Sequence[Column]) -> bool:
    return all(are_alike(table, columns[0], each) for each in columns[1:])


def subgroup_columns(table: Table) -> list[Column]:
    """Where each subgroup has a column, as on a control chart's form."""
    corner = table.columns[0]
    columns = [each for each in figure_columns(table) if each != corner or each.stem is not None]
    groups = set(map(words, (*SUBGROUP, *_WHEN)))
    if len(columns) < 2 or len(table) > TOP_ROWS:
        return []
    tops = {each.stem for each in columns}
    sides = {column_headed(0, text).stem for text in table.texts(corner)}
    if sides <= {*_READING, *TRIAL} or (corner.name in _READING and sides == {""}):
        if tops in ({""}, {"sample"}) or (corner.name in groups and not tops & _NUMBERED):
            return columns if None not in tops or all_alike(table, columns) else []
    elif corner.name in groups:
        return []
    headed = all(each.stem in groups or _MOMENT.match(each.heading) for each in columns)
    return columns if headed else []


def figure_columns(table: Table) -> list[Column]:
    """Those with numbers that are no labels, limits or statistics."""
    if table.placement.bounds:
        return list(table.placement.bounds)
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
