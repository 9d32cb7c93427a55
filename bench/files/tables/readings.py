"""Finds all the columns that hold readings of one thing."""

from collections.abc import Collection, Sequence
from decimal import Decimal

from acceptance.wording import _
from bench.files.tables.headings import Column, words
from bench.files.tables.numbers import Numerals, is_blank
from bench.files.tables.table import Table
from bench.files.tables.vocabulary import Summary, answer_in, summary_in

_EXTREMES = ("min", "max", "minimum", "maximum", "мин", "макс")


def reading_columns(
    table: Table, names: Sequence[str], others: Collection[str] = (), option: str | None = None
) -> list[Column]:
    """Those under one heading, or numbered like 'diameter 2', unless that is one of `others`."""
    found = table.matching(*names)
    if table.told(names[0]) or names[0].isdigit():
        return found
    numbered = [
        column
        for column in table.columns
        if column.stem == words(names[0]) and not any(map(column.is_called, others))
    ]
    found = [column for column in table.columns if column in found + numbered]
    if len(found) > 1:
        extremes = [each for each in found if each.tiers and words(each.tiers[1]) in _EXTREMES]
        found = [column for column in found if not is_derived(column)] or extremes
        found = [column for column in found if any(table.texts(column))] or found[:1]
    if len({column.unit for column in found} - {None}) > 1:
        found = list(filter(None, [table.one_of(names[0], found)]))
    if found:
        _refuse_unheaded(table, found[-1], option or f"--column {names[0]}=")
    return found


def is_derived(column: Column) -> bool:
    """Whether it holds a limit or a statistic."""
    return summary_in(column.tiers[1] if column.tiers else column.name) > Summary.LETTER


def _refuse_unheaded(table: Table, column: Column, option: str) -> None:
    """Saved as text, a merged heading keeps only its first column."""
    for beside in table.columns:
        if (
            beside.index == column.index + 1
            and not beside.heading
            and _alike(table, column, beside)
        ):
            problem = _(
                "Column {second} has no heading, and may hold more readings of it. Head that "
                "column, or give {option}{first}, and {option}{second} too if it does.",
                first=column.index + 1,
                second=beside.index + 1,
                option=option,
            )
            raise table.refusal(problem, column=column)


def _alike(table: Table, *columns: Column) -> bool:
    cells = [next((c for c in table.texts(each) if not is_blank(c)), "") for each in columns]
    if None not in map(answer_in, cells):
        return True
    if (numerals := Numerals(cells)).first_bad is not None or "" in cells:
        return False
    least, greatest = sorted(abs(value or Decimal()) for value in numerals.values())
    return greatest <= 10 * least
