"""Finds all the columns that hold readings of one thing."""

import re
from collections.abc import Collection, Sequence

from acceptance.wording import _
from bench.files.tables.headings import Column, words
from bench.files.tables.labels import Summary, summary_in
from bench.files.tables.numbers import Numerals, is_blank
from bench.files.tables.table import Table
from bench.files.tables.vocabulary import PLACE, answer_in

_EXTREMES = ("min", "max", "minimum", "maximum", "мин", "макс")


def reading_columns(
    table: Table,
    names: Sequence[str],
    others: Collection[str] = (),
    option: str | None = None,
    aliases: Sequence[str] = (),
) -> list[Column]:
    """Those under one heading, or like 'diameter 2' or 'diameter top' but not among `others`.

    `aliases` are too loose to be numbered: 'force 1' and 'force 2' may be at two heights.
    """
    found = table.matching(*names, *aliases)
    if table.told(names[0]) or names[0].isdigit():
        return found
    own = set(map(words, names))
    free = [each for each in table.columns if not any(map(each.is_called, others))]
    numbered = [each for each in free if each.stem in own]
    placed = [each for each in free if _is_placed(each, own)]
    if len(found) == 1 and not numbered:  # As in: diameter, 2, 3.
        numbered = [c for c in free if 1 < c.index - found[0].index + 1 == _count_in(c)]
    if first := next(iter(found + numbered), None):
        placed = [each for each in placed if are_alike(table, first, each)]
    found = [column for column in table.columns if column in found + numbered + placed]
    if len(found) > 1:
        extremes = [each for each in found if each.tiers and words(each.tiers[1]) in _EXTREMES]
        found = [column for column in found if not is_derived(column)] or extremes
        found = [column for column in found if any(table.texts(column))] or found[:1]
    if len({each.unit for each in found} - {None}) > 1 == len({each.name for each in found}):
        found = list(filter(None, [table.one_of(names[0], found)]))
    if found:
        _refuse_unheaded(table, found[-1], option or f"--column {names[0]}=")
    return found


def is_derived(column: Column) -> bool:
    """Whether it holds a limit or a statistic."""
    return summary_in(column.tiers[1] if column.tiers else column.name) > Summary.FAINT


def are_alike(table: Table, first: Column, second: Column, ratio: float = 1.5) -> bool:
    """Whether they may be readings of one thing, by their first cells."""
    cells = [next((c for c in table.texts(at) if not is_blank(c)), "") for at in (first, second)]
    if None not in map(answer_in, cells):
        return True
    numerals = Numerals([re.sub(r"[^0-9]+$", "", cell) for cell in cells])
    if numerals.first_bad is not None or None in (values := numerals.values()):
        return False
    least, greatest = sorted(abs(float(value or 0)) for value in values)
    return greatest <= ratio * least


def _count_in(column: Column) -> int | None:
    return int(column.name) if column.name.isdecimal() else None


def _is_placed(column: Column, names: Collection[str]) -> bool:
    name = column.stem or column.name
    (first, _space, rest), (most, _space, last) = name.partition(" "), name.rpartition(" ")
    return (first in PLACE and rest in names) or (last in PLACE and most in names)


def _refuse_unheaded(table: Table, column: Column, option: str) -> None:
    """Saved as text, a merged heading keeps only its first column."""
    beside = next((each for each in table.columns if each.index > column.index), None)
    if beside and not beside.heading and are_alike(table, column, beside, ratio=10):
        problem = _(
            "Column {second} has no heading, and may hold more readings of it. Head that "
            "column, or give {option}{first}, and {option}{second} too if it does.",
            first=column.index + 1,
            second=beside.index + 1,
            option=option,
        )
        raise table.refusal(problem, column=column)
