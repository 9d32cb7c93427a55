"""Tells apart the specimens that stand one below another in an export."""

import re
from bisect import bisect
from collections.abc import Iterator, Sequence
from contextlib import suppress
from decimal import Decimal
from itertools import groupby, pairwise
from typing import NamedTuple

from acceptance import BadInput
from bench.files.tables import Column, Table, quantities
from bench.files.tables.numbers import is_blank, is_number
from bench.files.tables.table import HEADINGS_AGAIN, filled_down, label_of
from bench.jobs.imports.channels import SPECIMEN

_TIME = ("time", "test time", "elapsed time", "total time", "zeit", "prüfzeit", "время")
_MARKS = ("", "id", "no", "nr", "name", "number", "label")
_NAMED = (
    *(f"{word} {mark}".strip() for word in SPECIMEN for mark in _MARKS),
    "test",
    "test no",
    "номер образца",
)
_LABEL = re.compile(
    rf"(?:{'|'.join(SPECIMEN)})\b[\s:#№=]*(?:(?:{'|'.join(_MARKS[1:])})\b[\s.:=]*(.+)|(\S+))",
    re.IGNORECASE,
)


class Point(NamedTuple):
    row: int
    travel_mm: Decimal
    force_n: Decimal


def leave_out_remarks(table: Table, channels: Sequence[Column]) -> None:
    """Those that name a specimen, or close its block. Any other text is left to be refused."""
    first, numbers = table.texts(table.columns[0]), table.row_numbers

    def cells(row: int) -> list[str]:
        return [table.texts(each)[row] for each in channels]

    def is_remark(row: int) -> bool:
        return first[row][:1].isalpha() and sum(map(is_number, cells(row))) < 2

    found = {}
    for remarks, run in groupby(range(len(table)), key=is_remark):
        if not remarks:
            continue
        rows = list(run)
        start, end = rows[0], rows[-1]
        between = range(numbers[end], numbers[end + 1]) if end + 1 < len(table) else None
        closes = between is None or any(table.left_out.get(n) == HEADINGS_AGAIN for n in between)
        apart = start > 0 and numbers[start] - numbers[start - 1] > 1
        for row in rows:
            label = label_of([table.texts(each)[row] for each in table.columns])
            bare = not any(map(is_number, cells(row)))
            if (
                _LABEL.fullmatch(label)
                or all(map(is_blank, cells(row)))
                or (closes and (apart or bare))
            ):
                found[row] = label
    table.leave_out(found)


def stacked(table: Table, points: Sequence[Point]) -> list[tuple[str | None, Sequence[Point]]]:
    """Each specimen, with its name if the file gives one."""
    names, times = _names(table), _times(table)
    travels = [point.travel_mm for point in points]
    whole_mm = max(travels) - min(travels)
    starts, reach_mm = [0], Decimal()
    for at, (before, point) in enumerate(pairwise(points), 1):
        start_mm = travels[starts[-1]]
        reach_mm = max(reach_mm, abs(before.travel_mm - start_mm))
        step_mm, out_mm = abs(point.travel_mm - before.travel_mm), abs(point.travel_mm - start_mm)
        earlier, now = times[before.row], times[point.row]
        timed = earlier is not None and now is not None
        restarts = earlier is not None and now is not None and now < earlier
        parted = (
            table.row_numbers[point.row] - table.row_numbers[before.row] > point.row - before.row
        )
        # Back at the start in one step, to be loaded again.
        jumps = 2 * step_mm > reach_mm > 10 * out_mm and 10 * reach_mm > whole_mm
        near = out_mm <= step_mm + whole_mm / 20
        if (
            names[point.row] != names[before.row]
            or (restarts and (near or 4 * abs(point.force_n) < abs(before.force_n)))
            or (
                parted
                and at + 1 < len(points)
                and (jumps or (near and not timed and 10 * reach_mm > whole_mm))
            )
            or (jumps and _loads_again(travels[at:], reach_mm))
        ):
            starts.append(at)
            reach_mm = Decimal()
    pieces = [points[start:end] for start, end in pairwise([*starts, len(points)])]
    return [(names[piece[0].row], piece) for piece in pieces]


def _loads_again(travels_mm: Sequence[Decimal], reach_mm: Decimal) -> bool:
    return any(10 * abs(each - travels_mm[0]) > reach_mm for each in travels_mm)


def _names(table: Table) -> Sequence[str | None]:
    """For each row, from a column of names or from the last title above it."""
    for column in table.matching("specimen", *_NAMED)[:1]:
        texts = table.texts(column)
        names = filled_down(texts)
        # 'Sample' may just count the readings.
        if table.told("specimen") or (not column.unit and 2 * len([*groupby(names)]) <= len(names)):
            table.take("specimen", [column])
            return names
    above = dict(enumerate(map(label_of, table.setting.above), 1))
    titles = sorted(_titles(above | table.left_out))
    places = [number for number, _name in titles]
    named = [None, *(name for _number, name in titles)]
    return [named[bisect(places, number)] for number in table.row_numbers]


def _titles(rows: dict[int, str]) -> Iterator[tuple[int, str]]:
    for number, text in rows.items():
        if match := _LABEL.fullmatch(text):
            yield number, match[1] or match[2]


def _times(table: Table) -> Sequence[Decimal | None]:
    """The time of day, and other such text, is passed over."""
    columns = table.matching(*_TIME) or [each for each in table.columns if each.unit == "s"]
    if len(columns) == 1:
        with suppress(BadInput):
            times = quantities(table, columns[0], "s")[0]
            table.take("time", columns)
            return times
    return [None] * len(table)
