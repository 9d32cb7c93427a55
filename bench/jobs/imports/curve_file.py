"""Reads the curves in the export of a testing machine."""

from bisect import bisect
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from operator import attrgetter
from pathlib import Path

from acceptance import BadInput
from acceptance.curves import USUAL_WINDOW, Curve, Rate, Window, dropouts
from acceptance.wording import _
from bench.files.tables import Column, Dialect, Receipt, Table, open_tables, receipt_of
from bench.jobs.imports.channels import FORCE, TRAVEL, Choice
from bench.jobs.imports.specimens import Point, leave_out_remarks, lists_specimens, stacked

_LONGEST_STEM = 90
_ROW = attrgetter("row")


@dataclass(frozen=True)
class Options:
    force: Choice
    travel: Choice
    frame_n_mm: float | None = None
    rate_window: Window | None = None
    one_specimen: bool = False
    serial: str | None = None


@dataclass(frozen=True)
class Specimen:
    serial: str
    curve: Curve
    points: int
    """The rows with both force and travel, dropped readings among them."""
    rate: Rate | None
    source: str
    """A sentence on where it stands in the file."""
    receipt: Receipt


@dataclass(frozen=True)
class _Found:
    name: str | None
    points: Sequence[Point]
    count: int
    source: str


def read_specimens(path: Path, dialect: Dialect, options: Options) -> list[Specimen]:
    chosen = [each.column for each in (options.force, options.travel) if each.column]

    def fits(columns: Sequence[Column]) -> bool:
        return all(
            any(each.is_called(choice.column) for each in columns)
            if choice.column
            else channel.likely(columns)
            for channel, choice in ((FORCE, options.force), (TRAVEL, options.travel))
        )

    tables = open_tables(path, dialect, (*chosen, *FORCE.names, *TRAVEL.names), fits)
    tables = [each for each in tables if not lists_specimens(each)] or tables
    found: list[tuple[_Found, Receipt]] = []
    names: list[str | None] = []
    for table in tables:
        own = list(_in_table(table, options))
        receipt = receipt_of(table)
        found += [(each, receipt) for each in own]
        names += [each.name or (table.placement.sheet if len(tables) > 1 else None) for each in own]
    if options.one_specimen and len(found) > 1:
        raise BadInput(
            _("These specimens stand apart. Choose one with --sheet, or --force and --travel.")
        )
    serials = _serials(path, names, options.serial)
    return [
        _specimen(serial, each, receipt, options)
        for serial, (each, receipt) in zip(serials, found, strict=True)
    ]


def _in_table(table: Table, options: Options) -> Iterator[_Found]:
    forces = FORCE.columns(table, options.force.column)
    travels = TRAVEL.columns(table, options.travel.column)
    if both := set(forces) & set(travels):
        raise table.refusal(_("It cannot be both force and travel."), column=both.pop())
    if len(travels) not in (1, len(forces)):
        raise TRAVEL.unsettled(table)
    leave_out_remarks(table, [*forces, *travels])
    unused = set(range(len(table)))
    for force, travel in zip(forces, travels * len(forces), strict=False):
        forces_n = FORCE.values(table, force, options.force.unit)
        travels_mm = TRAVEL.values(table, travel, options.travel.unit)
        pairs = enumerate(zip(travels_mm, forces_n, strict=True))
        points = [Point(row, mm, n) for row, (mm, n) in pairs if mm is not None and n is not None]
        unused.difference_update(point.row for point in points)
        _require_two(table, points, force)
        kept = _without_dropouts(table, points)
        for name, piece in [(None, kept)] if options.one_specimen else stacked(table, kept):
            _require_two(table, piece, force)
            first, last = piece[0].row, piece[-1].row
            source = _(
                "Force is column '{first}', and travel is '{second}', in rows {start} to {end}.",
                first=force,
                second=travel,
                start=table.row_numbers[first],
                end=table.row_numbers[last],
            )
            count = bisect(points, last, key=_ROW) - bisect(points, first - 1, key=_ROW)
            beside = force.tiers[0] if force.tiers and len(forces) > 1 else None
            yield _Found(beside or name, piece, count, source)
    if unused:
        table.note(_("Rows left out for lack of force or travel: {count}.", count=len(unused)))
        table.left_out |= dict.fromkeys((table.row_numbers[row] for row in unused), _("no value"))


def _require_two(table: Table, points: Sequence[Point], force: Column) -> None:
    if len(points) < 2:
        problem = _("A curve needs at least two rows with both force and travel.")
        raise table.refusal(problem, points[0].row if points else None, force)


def _without_dropouts(table: Table, points: list[Point]) -> list[Point]:
    _rows, travels_mm, forces_n = zip(*points, strict=True)
    # A block may well begin at no force.
    dropped = {
        at
        for at in dropouts(travels_mm, forces_n)
        if table.row_numbers[points[at].row] - 1 not in table.left_out
    }
    if dropped:
        table.note(
            _("Single readings that dropped to zero were left out: {count}.", count=len(dropped))
        )
        numbers = (table.row_numbers[points[at].row] for at in dropped)
        table.left_out |= dict.fromkeys(numbers, _("a dropped reading"))
    return [point for at, point in enumerate(points) if at not in dropped]


def _serials(path: Path, names: Sequence[str | None], given: str | None) -> list[str]:
    """They are checked only if the specimens are judged."""
    if len(names) == 1:
        return [given or path.stem[:100]]
    if not given and all(names) and len(set(names)) == len(names):
        return [name[:100] for name in filter(None, names)]
    stem = given or path.stem[:_LONGEST_STEM]
    return [f"{stem}-{number + 1}" for number in range(len(names))]


def _specimen(serial: str, found: _Found, receipt: Receipt, options: Options) -> Specimen:
    _rows, travels_mm, forces_n = zip(*found.points, strict=True)
    curve, source = Curve.of(travels_mm, forces_n), found.source
    if (frame_n_mm := options.frame_n_mm) is not None:
        shown = curve.rate()
        if frame_n_mm <= max(shown.n_mm if shown else 0, 0):
            raise BadInput(_("--frame-stiffness must exceed the rate that the curve shows."))
        curve = curve.less_frame(Decimal(str(frame_n_mm)))
        source += " " + _("Travel is corrected for a frame of {rate:g} N/mm.", rate=frame_n_mm)
    rate = curve.rate(options.rate_window or USUAL_WINDOW)
    if options.rate_window and rate is None:
        raise BadInput(
            _("The loading stroke of '{serial}' does not span --rate-window.", serial=serial)
        )
    return Specimen(serial, curve, found.count, rate, source, receipt)
