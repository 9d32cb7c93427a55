"""Tells apart the specimens that stand one below another in an export."""

import re
from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal
from itertools import groupby, pairwise
from statistics import median_low
from typing import NamedTuple

from acceptance import BadInput
from acceptance.wording import _
from bench.files.tables import Column, Table, quantities
from bench.files.tables.numbers import is_blank, is_number
from bench.files.tables.summaries import is_numbered
from bench.files.tables.table import HEADINGS_AGAIN, filled_down, label_of
from bench.files.tables.vocabulary import SERIAL
from bench.jobs.imports.channels import SPECIMEN

_TIME = ("time", "test time", "elapsed time", "total time", "zeit", "prüfzeit", "время", "時間")
_COUNT = ("reading", "point", "index", "scan", "sample", "no", "nr", "№")
_CYCLE = ("cycle", "cycles", "cycle no", "cycle count", "total cycles", "zyklus", "цикл")
_MARKS = ("", "id", "no", "nr", "name", "number", "label")
_KINDS = (*SPECIMEN, "test", "part", "run", "versuch", "испытание")
_NAMED = (*(f"{word} {mark}".strip() for word in _KINDS for mark in _MARKS), *SERIAL, "label")
_LABEL = re.compile(
    rf"(?:{'|'.join(SPECIMEN)}|(?:test|versuch|испытание)(?=\W*(?:no\W*)?[0-9]+$))\b[\s:#№=]*"
    rf"(?:(?:{'|'.join(_MARKS[1:])})\b[\s.:=]*(.+)|(\S+))",
    re.IGNORECASE,
)

Counts = Sequence[Decimal | None]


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
    table.leave_out({row: label for row, label in found.items() if not table.is_kept(row)})


def lists_specimens(table: Table) -> bool:
    """As a sheet of results does, with a row for each."""
    labels = table.texts(table.columns[0])
    named = table.columns[0].name in set(SPECIMEN) - {"sample"} or _LABEL.fullmatch(labels[0])
    return len(table) < 2 or (bool(named) and len(set(labels) - {""}) == len(labels))


def stacked(table: Table, points: Sequence[Point]) -> list[tuple[str | None, Sequence[Point]]]:
    """Each specimen, with its name if the file gives one."""
    marks = _Marks(table, points)
    whole_mm = max(each.travel_mm for each in points) - min(each.travel_mm for each in points)
    starts, reach_mm, peak_n = [0], Decimal(), Decimal()
    for at, (before, point) in enumerate(pairwise(points), 1):
        start_mm = points[starts[-1]].travel_mm
        reach_mm = max(reach_mm, abs(before.travel_mm - start_mm))
        peak_n = max(peak_n, abs(before.force_n))
        step_mm, out_mm = abs(point.travel_mm - before.travel_mm), abs(point.travel_mm - start_mm)
        loaded = 10 * reach_mm > whole_mm
        near = out_mm <= step_mm + whole_mm / 20
        drops = 20 * abs(point.force_n) < peak_n < 2 * abs(before.force_n)
        jumps = 2 * step_mm > reach_mm and (reach_mm > 10 * out_mm or (drops and near))
        if marks.names[point.row] != marks.names[before.row]:
            begins = True
        elif _step(marks.cycles, before, point) > 0:
            begins = False
        elif marks.restart(before, point):
            begins = near or 4 * abs(point.force_n) < abs(before.force_n)
        else:
            parted, runs_on = marks.gap(before, point), marks.time_runs_on(before, point)
            afresh = (jumps and (parted or not runs_on)) or (
                parted and not runs_on and (near or drops)
            )
            begins = (
                loaded and afresh and _loads_again(points, at, reach_mm, None if jumps else peak_n)
            )
        if begins:
            starts.append(at)
            reach_mm = peak_n = Decimal()
    pieces = [points[start:end] for start, end in pairwise([*starts, len(points)])]
    return [(marks.names[piece[0].row] or None, piece) for piece in pieces]


class _Marks:
    """What the other columns and the empty rows say of where a test begins."""

    def __init__(self, table: Table, points: Sequence[Point]) -> None:
        self._numbers = table.row_numbers
        self.names = _names(table)
        timed = table.matching(*_TIME) or [each for each in table.columns if each.unit == "s"]
        self._times = _counts(table, "time", timed)
        self._readings = _counts(table, "count", [] if timed else table.matching("count", *_COUNT))
        self.cycles = _counts(table, "cycle", table.matching(*_CYCLE))
        pairs = list(pairwise(points))
        self._usual_s = median_low(_step(self._times, *pair) for pair in pairs) if timed else 0
        self._usual_gap = min(self._rows_between(*pair) for pair in pairs)

    def restart(self, before: Point, point: Point) -> bool:
        counts = (self._times, self._readings, self.cycles)
        return any(_step(each, before, point) < 0 for each in counts if each)

    def time_runs_on(self, before: Point, point: Point) -> bool:
        """With no pause in which to change the specimen."""
        return self._usual_s > 0 and _step(self._times, before, point) <= 3 * self._usual_s

    def gap(self, before: Point, point: Point) -> bool:
        """Some programs leave an empty line after every row."""
        return self._rows_between(before, point) > self._usual_gap * (point.row - before.row)

    def _rows_between(self, before: Point, point: Point) -> int:
        return self._numbers[point.row] - self._numbers[before.row] - (point.row - before.row)


def _step(counts: Counts, before: Point, point: Point) -> Decimal | int:
    if not counts or (earlier := counts[before.row]) is None or (now := counts[point.row]) is None:
        return 0
    return now - earlier


def _loads_again(
    points: Sequence[Point], at: int, reach_mm: Decimal, peak_n: Decimal | None
) -> bool:
    """With `peak_n`, the force must rise too: after a break, travel goes on without it."""
    start = points[at]
    return any(
        10 * abs(each.travel_mm - start.travel_mm) > reach_mm
        and (peak_n is None or 50 * (abs(each.force_n) - abs(start.force_n)) > peak_n)
        for each in map(points.__getitem__, range(at, len(points)))
    )


def _names(table: Table) -> Sequence[str]:
    """For each row, from a column of names or from the last title above it."""
    told = table.matching("specimen")[:1] if table.told("specimen") else None
    named = (each for name in _NAMED for each in table.called(name) if each not in table.taken)
    for column in named if told is None else told:
        names = filled_down(table.texts(column))
        # 'Sample' may just count the readings.
        runs, kinds = len([*groupby(names)]), len(set(names))
        if not told and column.name in ("test", "run") and not is_numbered(names):
            continue  # Its phases.
        if told or (2 * runs <= len(names) and kinds > 1):
            table.take("specimen", [column])
            return names
        if 1 < kinds**2 <= runs and column.name not in _COUNT:
            problem = _("The specimens' rows are mixed. Sort them by this column.")
            raise table.refusal(problem, column=column)
    titles = {number: _LABEL.fullmatch(text) for number, text in table.texts_outside().items()}
    return table.said_above({number: m[1] or m[2] for number, m in titles.items() if m})


def _counts(table: Table, name: str, columns: Sequence[Column]) -> Counts:
    """Empty where the column has the time of day, or other such text."""
    table.asked[name] = None
    if len(columns) == 1 and columns[0] not in table.taken:
        with suppress(BadInput):
            counts = (
                quantities(table, columns[0], "s")[0]
                if name == "time"
                else table.numbers(columns[0])
            )
            table.take(name, columns)
            return counts
    return ()
