"""Finds the headings among the titles, settings and empty rows that may stand above a table."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from bench.files.tables.headings import NO_UNIT, Column, bare_unit, column_headed, words
from bench.files.tables.units import unit_spelt

TOP_ROWS = 300
"""The headings are looked for in this many rows."""

Rows = Sequence[Sequence[str]]

_NUMBER = re.compile(r"\s*[-+−]?[.,]?\d[\d.,\s]*(?:[eE][-+]?\d+)?\s*")


@dataclass(frozen=True)
class Layout:
    columns: tuple[Column, ...]
    headings: Sequence[str]
    """The row itself, by which it is known if it comes again."""
    first_row: int
    """The count of rows above the data."""
    merit: tuple[int, ...] = ()
    """How well the headings match those expected. Empty if none does."""

    @property
    def is_as_expected(self) -> bool:
        """Whether a heading is one of the expected names, and does not merely mention it."""
        return bool(self.merit and self.merit[-1])


def layout_of(rows: Rows, expected: Collection[str]) -> Layout:
    names = {words(name) for name in expected} - {""}
    merits = {at: merit for at, row in enumerate(rows) if (merit := _merit(row, names))}
    if not merits:
        return _by_shape(rows)
    best = max(merits.values())
    rivals: list[int] = []
    for at, merit in merits.items():
        if merit == best and not (rivals and rows[at] == rows[rivals[-1]]):
            rivals.append(at)
    # A summary may be headed like the data. The data are the longer.
    lengths = {at: end - at for at, end in zip(rivals, [*rivals[1:], len(rows)], strict=True)}
    return _headed(rows, max(lengths, key=lengths.__getitem__), best)


def usual_width(rows: Rows) -> int:
    """Of the last rows, which are the likeliest to be data."""
    widths = [width for row in rows if (width := filled_width(row))][-20:]
    return max(Counter(widths).items(), key=lambda pair: pair[::-1], default=(0, 0))[0]


def filled_width(row: Sequence[str]) -> int:
    return max((at + 1 for at, cell in enumerate(row) if cell.strip()), default=0)


def _merit(row: Sequence[str], names: set[str]) -> tuple[int, ...]:
    texts = [cell for cell in row if cell and not _NUMBER.fullmatch(cell)]
    padded = [(cell, f" {words(cell)} ") for cell in texts]
    hits = [cell for cell, text in padded if any(f" {name} " in text for name in names)]
    if not hits:
        return ()
    exact = sum(column_headed(0, cell).name in names for cell in hits)
    return not _has_number(row), len(hits), exact


def _by_shape(rows: Rows) -> Layout:
    width = usual_width(rows)
    full = [at for at, row in enumerate(rows) if width and filled_width(row) >= width]
    data = next((at for at in full if _has_number(rows[at])), None)
    above = [at for at in full if data is None or at < data]
    if headings := [at for at in above if not _is_unit_row(rows, at)]:
        return _headed(rows, headings[0 if data is None else -1])
    units = rows[above[-1]] if above else [""] * width
    columns = (column_headed(at, "", unit) for at, unit in enumerate(units))
    return Layout(tuple(columns), [""] * len(units), data or 0)


def _headed(rows: Rows, at: int, merit: tuple[int, ...] = ()) -> Layout:
    below = next((each for each in range(at + 1, len(rows)) if filled_width(rows[each])), at)
    has_units = below > at and _is_unit_row(rows, below)
    units = dict(enumerate(rows[below])) if has_units else {}
    columns = (column_headed(n, cell, units.get(n, "")) for n, cell in enumerate(rows[at]))
    return Layout(tuple(columns), rows[at], (below if has_units else at) + 1, merit)


def _is_unit_row(rows: Rows, at: int) -> bool:
    """Dashes say nothing either way, but a row of them alone is no data."""
    row = rows[at]
    said = [n for n, cell in enumerate(row) if cell.strip().strip(NO_UNIT)]
    units = sum(_is_unit(rows, at, n) for n in said)
    return filled_width(row) > 0 and len(said) <= 2 * units and not _has_number(row)


def _is_unit(rows: Rows, at: int, column: int) -> bool:
    cell = rows[at][column].strip()
    if cell.casefold() == "n":  # Newtons above numbers, and otherwise a part's "no".
        return any(_has_number(row[column : column + 1]) for row in rows[at + 1 :])
    return cell[0] in "([" or bool(unit_spelt(bare_unit(cell)))


def _has_number(row: Sequence[str]) -> bool:
    return any(map(_NUMBER.fullmatch, row))
