"""Reads a column with its unit, wherever the file states it."""

import re
from collections.abc import Collection, Sequence
from decimal import Decimal

from acceptance.wording import _
from bench.files.tables.headings import NO_UNIT, Column, bare_unit, words
from bench.files.tables.numbers import Numerals, is_number
from bench.files.tables.table import Table
from bench.files.tables.units import converted, unit_spelt, units_like
from bench.files.tables.vocabulary import UNIT

Values = list[Decimal | None]

_TYPED = re.compile(r"[Øø⌀]?\s*(.*[0-9])\s*([^0-9]*)")
_STATEMENT = re.compile(
    r"(.{0,40}?)\b(?:units?|dimensions|einheit(?:en)?|единиц[аы]|ед\. ?изм|размеры)\b(.{1,60})",
    re.IGNORECASE,
)
_OF_EVERYTHING = {"all", "measurement", "measuring", "test", "все"}


def quantities(
    table: Table, column: Column, like: str | None = None, names: Collection[str] = ()
) -> tuple[Values, str | None]:
    """The values and their unit: of the heading, the cells, a column of units or a line above.

    `like` is the unit that is expected, and `names` are other words for what is measured.
    """
    texts = table.texts(column)
    unit = column.unit or _unit_above(table, like, {column.name, *names})
    units = _units_beside(table, column, like)
    if (numerals := Numerals(texts)).first_bad is not None:
        own = {text.casefold(): text for text in (like, unit) if text}
        split = {text: _split(text, own) for text in set(texts)}
        numerals = Numerals([split[text][0] for text in texts])
        units = [split[text][1] or (units[row] if units else "") for row, text in enumerate(texts)]
    values = table.numbers(column, numerals)
    if any(units):
        values, unit = _in_one_unit(table, column, values, units, unit, like)
    if unit:
        table.units[column] = unit
    return values, unit


def _split(cell: str, own: dict[str, str]) -> tuple[str, str]:
    match = _TYPED.fullmatch(cell[:100])
    unit = match and match[2] and (unit_spelt(match[2]) or own.get(match[2].casefold()))
    if not match or len(cell) > 100 or (match[2] and not unit):
        return cell, ""
    return match[1], unit or ""


def _unit_above(table: Table, like: str | None, names: set[str]) -> str | None:
    """From a line such as 'Travel unit: in', or else one such as 'Units: N, mm'."""
    stated: dict[bool, set[str]] = {True: set(), False: set()}
    for row in table.setting.above:
        if match := _STATEMENT.match(" ".join(filter(None, row))):
            subject = set(words(match[1]).split()) - _OF_EVERYTHING
            said = re.split(r"[\s,;:=()\[\]]+", re.sub(r"\bin (?=\w)", "", match[2]))
            units = {unit for unit in map(unit_spelt, said) if unit}
            if not subject or subject & names:
                stated[bool(subject)] |= units & set(units_like(like)) if like else units
    found = stated[True] or stated[False]
    return found.pop() if len(found) == 1 else None


def _units_beside(table: Table, column: Column, like: str | None) -> Sequence[str]:
    """From the next column, or from the only one of units."""
    columns = [each for each in table.columns if any(map(each.is_called, UNIT))]
    for each in columns:
        is_next = each.index == column.index + 1
        if not (is_next or (len(columns) == 1 and not column.unit)):
            continue
        bare = {text: bare_unit(text).strip(NO_UNIT) for text in set(table.texts(each))}
        spelt = {text: unit_spelt(unit) or unit for text, unit in bare.items()}
        said = set(spelt.values()) - {""}
        fitting = all(unit_spelt(unit) and unit in units_like(like or unit) for unit in said)
        if fitting or (is_next and not column.unit and not any(map(is_number, said))):
            table.taken[each] = "unit"
            return [spelt[text] for text in table.texts(each)]
    return ()


def _in_one_unit(
    table: Table,
    column: Column,
    values: Values,
    units: Sequence[str],
    stated: str | None,
    like: str | None,
) -> tuple[Values, str | None]:
    filled = [(row, value, units[row]) for row, value in enumerate(values) if value is not None]
    typed = list(dict.fromkeys(unit for _row, _value, unit in filled if unit))
    if not typed:
        return values, stated
    wanted, alike = stated or typed[0], units_like(stated or typed[0])
    plain = bool(stated) or typed == [(like and unit_spelt(like)) or like or wanted]
    least = min((abs(value) for _row, value, unit in filled if unit == "%"), default=Decimal())
    for row, value, unit in filled:
        # Among percentages, 0.034 may be one that has lost its format.
        if not unit and value and (not plain or 10 * abs(value) < least):
            problem = _(
                "'{cell}' has no unit, though other cells have. Add it.",
                cell=table.shown(column, row),
            )
            raise table.refusal(problem, row, column)
        if unit and unit not in alike:
            problem = _("'{given}' cannot be turned into {unit}.", given=unit, unit=wanted)
            raise table.refusal(problem, row, column)
        if unit and unit != wanted:
            values[row] = converted(value, unit, wanted)
    return values, wanted
