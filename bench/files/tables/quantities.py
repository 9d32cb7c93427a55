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
_UNITS_ARE = r"units?|dimensions|einheit(?:en)?|единиц[аы]|ед\. ?изм|размеры|単位"
_STATEMENT = re.compile(rf"(.{{0,40}}?)\b(?:{_UNITS_ARE})\b(.{{1,60}})", re.IGNORECASE)
_OF_EVERYTHING = {"all", "measurement", "measuring", "test", "все"}


def quantities(
    table: Table, column: Column, like: str | None = None, names: Collection[str] = ()
) -> tuple[Values, str | None]:
    """The values and their unit: of the heading, the cells, a column of units or a line above.

    `like` is the unit that is expected, and `names` are other words for what is measured.
    """
    texts = table.texts(column)
    stated = {} if column.unit else _units_stated(table, like, {column.name, *names})
    unit = column.unit or next(iter(stated.values()), None)
    units = _units_beside(table, column, like)
    if (
        not units
        and stated
        and (len(set(stated.values())) > 1 or min(stated) > table.row_numbers[0])
    ):
        unit, units = None, table.said_above(stated)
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


def _units_stated(table: Table, like: str | None, names: set[str]) -> dict[int, str]:
    """By the row: from lines such as 'Travel unit: in', or else such as 'Units: N, mm'."""
    stated: dict[bool, dict[int, set[str]]] = {True: {}, False: {}}
    names = names | {"length"} if like in units_like("mm") else names
    for number, text in table.texts_outside().items():
        if match := _STATEMENT.match(text):
            subject = set(words(match[1]).split()) - _OF_EVERYTHING
            said = re.split(r"[\s,;:=()\[\]]+", re.sub(r"\bin (?=\w)", "", match[2]))
            units = {unit for unit in map(unit_spelt, said) if unit}
            units &= set(units_like(like)) if like else units
            if units and (not subject or subject & names):
                stated[bool(subject)][number] = units
    found = stated[True] or stated[False]
    above = {unit for n, units in found.items() if n < table.placement.first_row for unit in units}
    if len(above) > 1 or any(len(units) > 1 for units in found.values()):
        return {}
    return {number: units.pop() for number, units in found.items()}


def _units_beside(table: Table, column: Column, like: str | None) -> Sequence[str]:
    """From a column such as 'Force unit', from the next column, or from the only one of units."""
    columns = [each for each in table.columns if any(map(each.is_called, UNIT))]
    own = [each for each in table.columns if each.name in (f"{column.name} {u}" for u in UNIT)]
    bare = [each for each in table.columns if each.index == column.index + 1 and not each.heading]
    bare = [each for each in bare if unit_spelt(table.texts(each)[0])]
    for each in (*own, *columns, *bare):
        is_next = each.index == column.index + 1 or each in own
        if not (is_next or (len(columns) == 1 and not column.unit)):
            continue
        units = {text: bare_unit(text).strip(NO_UNIT) for text in set(table.texts(each))}
        spelt = {text: unit_spelt(unit) or unit for text, unit in units.items()}
        said = set(spelt.values()) - {""}
        fitting = all(unit_spelt(unit) and unit in units_like(like or unit) for unit in said)
        headed = is_next and each.heading and not column.unit
        if fitting or (headed and not any(map(is_number, said))):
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
