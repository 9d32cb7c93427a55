"""Fits a table to the screen, and never breaks a word, a serial or a short value to do so."""

import re
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import groupby, zip_longest
from textwrap import wrap
from unicodedata import combining, east_asian_width

from click import style, unstyle

_MARGIN = " "
_GAP = 2
_SHORT = 20
"""A cell of up to this width stays on one line."""
_COLOUR = re.compile(r"(?:\x1b\[[0-9;]*m)*")

Row = Sequence[str]


def laid_out(
    cells: Sequence[Row], width: int, above: Sequence[int] = (), below: Sequence[int] = ()
) -> Iterator[str]:
    """The first row holds the headings. Columns that find no room follow as a further table."""
    columns = list(zip_longest(*cells, fillvalue=""))
    widest = [max(map(_width, column)) for column in columns]
    least = list(map(_least_width, columns))
    room = max(width - len(_MARGIN), _SHORT)
    if _across(widest) <= room:
        above = below = ()
    headings, *rows = zip(*columns, strict=True)
    shown = [index for index in range(len(columns)) if index not in (*above, *below)]
    for part in _parts(shown, least, room):
        widths = _widths([least[i] for i in part], [widest[i] for i in part], room)
        yield ""
        yield from (style(line, bold=True) for line in _lines([headings[i] for i in part], widths))
        yield _MARGIN + "─" * min(_across(widths), room)
        for title, alike in groupby(rows, partial(_joined, above)):
            if title:
                yield from _lines([style(title, bold=True)], [room])
            for row in alike:
                yield from _lines([row[i] for i in part], widths)
                if note := _joined(below, row):
                    yield from _lines(["", style(note, dim=True)], [0, room - _GAP])
    yield ""


def _joined(indices: Sequence[int], row: Row) -> str:
    return " · ".join(filter(None, (row[index] for index in indices)))


def _width(cell: str) -> int:
    if (text := unstyle(cell)).isascii():
        return len(text)
    return sum(2 if east_asian_width(each) in "WF" else not combining(each) for each in text)


def _least_width(column: Row) -> int:
    words = (_width(word) for cell in column for word in cell.split())
    return max([1, *words, *(min(_width(cell), _SHORT) for cell in column[1:])])


def _across(widths: Sequence[int]) -> int:
    return sum(widths) + _GAP * (len(widths) - 1)


def _parts(shown: Sequence[int], least: Sequence[int], room: int) -> list[list[int]]:
    """Each has the first column, which names the row. The first has the last: often a verdict."""
    parts = [[shown[0]]]
    for index in (*shown[1:][-1:], *shown[1:-1]):
        if len(parts[-1]) > 1 and _across([least[i] for i in (*parts[-1], index)]) > room:
            parts.append([shown[0]])
        parts[-1].append(index)
    return list(map(sorted, parts))


def _widths(least: list[int], widest: list[int], room: int) -> list[int]:
    widths = least.copy()
    for _spare in range(room - _across(least)):
        if wanting := [index for index, width in enumerate(widths) if width < widest[index]]:
            widths[min(wanting, key=lambda index: widths[index] / widest[index])] += 1
    return widths


def _lines(row: Row, widths: Sequence[int]) -> Iterator[str]:
    for pieces in zip_longest(*map(_wrapped, row, widths), fillvalue=""):
        padded = (
            piece + " " * (width - _width(piece))
            for piece, width in zip(pieces, widths, strict=True)
        )
        yield (_MARGIN + (" " * _GAP).join(padded)).rstrip()


def _wrapped(cell: str, width: int) -> list[str]:
    """Each line takes the colour with which the cell begins."""
    if _width(cell) <= width:
        return [cell]
    colour = _COLOUR.findall(cell)[0]
    lines = wrap(unstyle(cell), width, break_long_words=False, break_on_hyphens=False)
    return [style(colour + line) if colour else line for line in lines]
