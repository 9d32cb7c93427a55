"""Fits a table to the screen, and never breaks a word, a serial or a short value to do so."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import groupby, zip_longest

from rich.cells import cell_len
from rich.console import Console
from rich.text import Text

_MARGIN = " "
_GAP = 2
_SHORT = 20
"""A cell of up to this width stays on one line."""

Row = Sequence[Text]


def laid_out(
    cells: Sequence[Row], screen: Console, above: Sequence[int] = (), below: Sequence[int] = ()
) -> Iterator[Text]:
    """The first row holds the headings. Columns that find no room follow as a further table."""
    columns = list(zip_longest(*cells, fillvalue=Text()))
    widest = [max(cell.cell_len for cell in column) for column in columns]
    least = list(map(_least_width, columns))
    room = screen.width - len(_MARGIN)
    if _across(widest) <= room:
        above = below = ()
    headings, *rows = zip(*columns, strict=True)
    shown = [index for index in range(len(columns)) if index not in (*above, *below)]
    for part in _parts(shown, least, room):
        widths = _widths([least[i] for i in part], [widest[i] for i in part], room)
        yield Text()
        for line in _lines([headings[i] for i in part], widths, screen):
            yield Text.assemble(line, style="bold")
        yield Text(_MARGIN + "─" * min(_across(widths), room))
        for title, alike in groupby(rows, partial(_joined, above)):
            if title:
                yield from _lines([Text(title, "bold")], [room], screen)
            for row in alike:
                yield from _lines([row[i] for i in part], widths, screen)
                if note := _joined(below, row):
                    yield from _lines([Text(), Text(note, "dim")], [0, room - _GAP], screen)
    yield Text()


def _joined(indices: Sequence[int], row: Row) -> str:
    return " · ".join(filter(None, (row[index].plain for index in indices)))


def _least_width(column: Row) -> int:
    words = (cell_len(word) for cell in column for word in cell.plain.split())
    return max(1, *words, *(min(cell.cell_len, _SHORT) for cell in column[1:]))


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


def _lines(row: Row, widths: Sequence[int], screen: Console) -> Iterator[Text]:
    wrapped = (
        [cell] if cell.cell_len <= width else cell.wrap(screen, width)
        for cell, width in zip(row, widths, strict=True)
    )
    for pieces in zip_longest(*wrapped, fillvalue=Text()):
        line = Text(_MARGIN)
        for piece, width in zip(pieces, widths, strict=True):
            line.append_text(piece).append(" " * (width + _GAP - piece.cell_len))
        line.rstrip()
        yield line
