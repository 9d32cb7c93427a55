"""Finds the headings among the titles, settings and empty rows that may stand above a table."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from itertools import takewhile, zip_longest
from typing import NamedTuple

from bench.files.tables.headings import (
    NO_UNIT,
    Column,
    bare_unit,
    column_headed,
    column_under,
    words,
)
from bench.files.tables.numbers import is_blank, is_number
from bench.files.tables.tiers import spread_over
from bench.files.tables.units import unit_spelt
from bench.files.tables.vocabulary import CHARACTERISTIC, SERIAL, SUBGROUP, UNIT

TOP_ROWS = 300
"""The headings are looked for in this many rows."""

Rows = Sequence[Sequence[str]]

_CORNERS = frozenset(map(words, (*SERIAL, *CHARACTERISTIC, *SUBGROUP)))
"""What may stand before a row of serials that are numbers."""
_LEAST, _GREATEST = ("min", "min.", "мин", "мин."), ("max", "макс")
"""Side by side, they are not minutes."""


class Merit(NamedTuple):
    """How well a row matches the headings that are expected."""

    several: bool = False
    no_number: bool = False
    mentions: int = 0
    exact: int = 0


@dataclass(frozen=True)
class Layout:
    columns: tuple[Column, ...]
    head: Rows
    """The rows of headings and units, by which they are known if they come again."""
    above: Rows
    """Titles and settings."""
    first_row: int
    """The count of rows above the data."""
    heading_row: int | None = None
    merit: Merit = Merit()  # noqa: RUF009
    earlier_row: int | None = None
    """Where another table of the same kind begins, which taking this one would pass over."""

    @property
    def headed_width(self) -> int:
        return filled_width([column.heading for column in self.columns])


def layout_of(rows: Rows, expected: Collection[str], heading_row: int | None = None) -> Layout:
    names = {name for name in map(words, expected) if name and not name.isdigit()}
    width = usual_width(rows)
    if heading_row is not None:
        if not 0 < heading_row <= len(rows):
            return _unheaded(rows, width, heading_row and len(rows))
        return _headed(rows, heading_row - 1, _merit(rows[heading_row - 1], names))
    merits = {
        at: merit
        for at, row in enumerate(rows)
        if (merit := _merit(row, names)).mentions and _may_head(rows, at, names, width)
    }
    if not merits:
        return _by_shape(rows, width)
    best = max(merits.values())
    rivals: list[int] = []
    for at, merit in merits.items():
        if merit == best and not (rivals and rows[at] == rows[rivals[-1]]):
            rivals.append(at)
    # A summary may be headed like the data. The data are the longer.
    lengths = {at: end - at for at, end in zip(rivals, [*rivals[1:], len(rows)], strict=True)}
    chosen = max(lengths, key=lengths.__getitem__)
    layout = _headed(rows, chosen, best)
    earlier = (
        at + 1 for at in merits if at < len(layout.above) and _alike(rows, at, chosen, names)
    )
    return replace(layout, earlier_row=next(earlier, None))


def usual_width(rows: Rows) -> int:
    """Of the last rows, which are the likeliest to be data."""
    widths = [width for row in rows if (width := filled_width(row))][-20:]
    return max(Counter(widths).items(), key=lambda pair: pair[::-1], default=(0, 0))[0]


def filled_width(row: Sequence[str]) -> int:
    return next((at for at in range(len(row), 0, -1) if row[at - 1].strip()), 0)


def has_number(row: Sequence[str]) -> bool:
    return any(map(is_number, row))


def _merit(row: Sequence[str], names: set[str]) -> Merit:
    texts = _texts(row)
    padded = (f" {words(cell[:200])} " for cell in texts)
    if not (mentions := sum(any(f" {name} " in text for name in names) for text in padded)):
        return Merit()
    several = len(set(filter(None, row))) > 1
    return Merit(several, not has_number(row), mentions, len(_names_in(row, names)))


def _texts(row: Sequence[str]) -> set[str]:
    return {cell for cell in row if cell.strip() and not is_number(cell)}


def _names_in(row: Sequence[str], names: set[str]) -> set[str]:
    return names & {column_headed(0, cell).name for cell in _texts(row)}


def _may_head(rows: Rows, at: int, names: set[str], width: int) -> bool:
    """A title, a setting or a row of data may hold an expected word too."""
    row, below = rows[at], _next(rows, at)
    if has_number(row):
        serials = filled_width(row) >= width and _names_in(row, names) & _CORNERS
        return bool(serials) or _stands_over_numbers(rows, at)
    if len(_texts(row)) > 1 or width < 2 or below == at or spread_over(row, rows[below]):
        return True
    return has_number(rows[below]) or _is_unit_row(rows, below)


def _stands_over_numbers(rows: Rows, at: int) -> bool:
    """Whether it has a word where the data below have a number."""
    below = _next(rows, at)
    if _is_unit_row(rows, below):
        below = _next(rows, below)
    pairs = zip(rows[at], rows[below], strict=False)
    return any(is_number(under) and not (is_number(c) or is_blank(c.strip())) for c, under in pairs)


def _alike(rows: Rows, at: int, chosen: int, names: set[str]) -> bool:
    """One row of figures is a summary, unless it has a serial."""
    own = _names_in(rows[at], names)
    if has_number(rows[at]) or not (own - _CORNERS) & _names_in(rows[chosen], names):
        return False
    below = (rows[n] for n in range(at + 1, chosen) if not _is_unit_row(rows, n))
    count = len(list(takewhile(has_number, below)))
    return len(own) > 1 and count >= (1 if own & _CORNERS else 3)


def _by_shape(rows: Rows, width: int) -> Layout:
    full = [at for at, row in enumerate(rows) if width and filled_width(row) >= width]
    data = next((at for at in full if has_number(rows[at])), None)
    above = [at for at in full if data is None or at < data]
    if headings := [at for at in above if _may_name(rows, at)]:
        return _headed(rows, headings[0 if data is None else -1])
    if data is not None and _counts_columns(rows[data]):
        return _headed(rows, data)
    # Settings may be as wide as the table, and a heading may be a number.
    worded = takewhile(lambda at: rows[at][0].strip()[:1].isalpha(), full)
    for at in worded:
        if _may_name(rows, at) and _stands_over_numbers(rows, at):
            return _headed(rows, at)
    units = [at for at in above if _is_unit_row(rows, at)]
    first = next((at for at in full if at not in units), 0)
    return _unheaded(rows, width, first, rows[units[-1]] if units else ())


def _counts_columns(row: Sequence[str]) -> bool:
    """As 1, 2 and 3 do after an empty corner."""
    counts = [str(at or "") for at in range(filled_width(row))]
    return len(counts) > 3 and [cell.strip() for cell in row[: len(counts)]] == counts


def _may_name(rows: Rows, at: int) -> bool:
    """Not a row of units, nor one of data that begins like the next, as A1 does above A2."""
    below = _next(rows, at)
    own, under = (re.sub("[0-9]+", "0", rows[each][0].strip()) for each in (at, below))
    return not (_is_unit_row(rows, at) or (below > at and "0" in own and own == under))


def _unheaded(rows: Rows, width: int, first_row: int, units: Sequence[str] = ()) -> Layout:
    columns = (column_headed(at, "", unit) for at, unit in enumerate(units or [""] * width))
    return Layout(tuple(columns), [units] if units else [], rows[:first_row], first_row)


def _headed(rows: Rows, at: int, merit: Merit = Merit()) -> Layout:  # noqa: B008
    first = last = at
    uppers = None
    for upper, lower in ((at, at + 1), (at - 1, at)):
        fits = upper >= 0 and lower < len(rows) and not _is_unit_row(rows, lower)
        if fits and (uppers := spread_over(rows[upper], rows[lower])):
            first, last = upper, lower
            break
    below = _next(rows, last)
    end = below if below > last and _is_unit_row(rows, below) else last
    heading_row, stated = first + 1, rows[end]
    if end == last and first and _has_only_units(rows[first - 1], rows[last]):
        first -= 1
        stated = rows[first]
    pairs = enumerate(zip_longest(stated, rows[last], fillvalue=""))
    units = {n: unit for n, (unit, heading) in pairs if unit != heading and words(unit) not in UNIT}
    lowers = dict(enumerate(rows[last])) if uppers else {}
    columns = (
        _column(n, cell, lowers.get(n, "").strip(), units.get(n, ""))
        for n, cell in enumerate(uppers or rows[at])
    )
    head = [row for row in rows[first : end + 1] if filled_width(row)]
    return Layout(tuple(columns), head, rows[:first], end + 1, heading_row, merit)


def _has_only_units(row: Sequence[str], headings: Sequence[str]) -> bool:
    said = [cell for cell in map(bare_unit, row) if cell.strip(NO_UNIT)]
    return 0 < filled_width(row) <= len(headings) and bool(said) and all(map(unit_spelt, said))


def _column(index: int, upper: str, lower: str, unit: str) -> Column:
    if upper and unit_spelt(bare_unit(lower)) and lower.casefold() not in _LEAST:
        return column_headed(index, upper, lower)
    if upper and lower and upper != lower:
        return column_under(index, upper, lower, unit)
    return column_headed(index, upper or lower, unit)


def _next(rows: Rows, at: int) -> int:
    """The next row that is not empty, or else this one."""
    return next((each for each in range(at + 1, len(rows)) if filled_width(rows[each])), at)


def _is_unit_row(rows: Rows, at: int) -> bool:
    """Dashes say nothing either way, but a row of them alone is no data."""
    row = rows[at]
    if has_number(row):
        return False
    headings = dict(enumerate(rows[at - 1])) if at else {}  # A merged one covers this row too.
    said = [n for n, c in enumerate(row) if c.strip().strip(NO_UNIT) and c != headings.get(n)]
    units = sum(_is_unit(rows, at, n) for n in said)
    return filled_width(row) > 0 and len(said) <= 2 * units


def _is_unit(rows: Rows, at: int, column: int) -> bool:
    cell = rows[at][column].strip()
    if cell.casefold() == "n":  # Newtons above numbers, and otherwise a part's "no".
        return any(has_number(row[column : column + 1]) for row in rows[at + 1 :])
    if cell.casefold() in _LEAST and any(words(each) in _GREATEST for each in rows[at]):
        return False
    return cell[0] in "([" or bool(unit_spelt(bare_unit(cell)))
