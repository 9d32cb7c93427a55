"""Finds force and travel in the export of a testing machine."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from acceptance import BadInput
from acceptance.curves import Curve
from acceptance.wording import _
from bench.files.tables import Column, Dialect, Table, open_table
from bench.files.tables.units import all_converted, unit_spelt, units_like


@dataclass(frozen=True)
class Choice:
    """What the user says of one of the two columns."""

    column: str | None = None
    unit: str | None = None


@dataclass(frozen=True)
class _Quantity:
    option: str
    unit: str
    names: tuple[str, ...]


_FORCE = _Quantity(
    "force",
    "N",
    ("force", "load", "kraft", "standardkraft", "last", "сила", "усилие", "нагрузка"),
)
_TRAVEL = _Quantity(
    "travel",
    "mm",
    (
        *("travel", "displacement", "extension", "deflection", "position", "stroke", "distance"),
        *("height", "crosshead", "weg", "standardweg", "traversenweg", "verformung"),
        *("ход", "перемещение", "деформация", "положение", "высота"),
    ),
)


def read_curve(
    path: Path, dialect: Dialect, force: Choice, travel: Choice, frame_n_mm: float | None = None
) -> tuple[Curve, list[str]]:
    """With notes on how the file was read."""
    chosen = [each.column for each in (force, travel) if each.column]
    table = open_table(path, dialect, (*chosen, *_FORCE.names, *_TRAVEL.names))
    force_column = _column(table, _FORCE, force.column)
    travel_column = _column(table, _TRAVEL, travel.column)
    if force_column == travel_column:
        raise table.refusal(_("It cannot be both force and travel."), column=force_column)
    forces = _values(table, force_column, _FORCE, force.unit)
    travels = _values(table, travel_column, _TRAVEL, travel.unit)
    pairs = zip(travels, forces, strict=True)
    points = [(mm, n) for mm, n in pairs if mm is not None and n is not None]
    if len(points) < 2:
        raise table.refusal(_("A curve needs at least two rows with both force and travel."))
    if gaps := len(table) - len(points):
        table.notes.append(_("Rows left out for lack of force or travel: {count}.", count=gaps))
    source = _(
        "Force is column '{first}', and travel is '{second}'.",
        first=force_column,
        second=travel_column,
    )
    curve, notes = Curve.of(*zip(*points, strict=True)), [source, *table.notes]
    if frame_n_mm is None:
        return curve, notes
    if frame_n_mm <= max(curve.rate_n_mm or 0, 0):
        raise BadInput(_("--frame-stiffness must exceed the rate that the curve shows."))
    notes.append(_("Travel is corrected for a frame of {rate:g} N/mm.", rate=frame_n_mm))
    return curve.less_frame(Decimal(str(frame_n_mm))), notes


def _column(table: Table, quantity: _Quantity, chosen: str | None) -> Column:
    if chosen is not None:
        return table.require(chosen)
    units = units_like(quantity.unit)
    measured = [column for column in table.columns if column.unit in units]
    named = [column for column in table.columns if any(map(column.mentions, quantity.names))]
    both = [column for column in named if column in measured]
    found = both or measured or named
    if len(found) == 1:
        return found[0]
    raise table.refusal(
        _(
            "The headings do not settle which column to take. Give --{option} with the heading or "
            "the number of one. The columns are: {columns}.",
            option=quantity.option,
            columns=table.listing(),
        )
    )


def _values(
    table: Table, column: Column, quantity: _Quantity, chosen: str | None
) -> Sequence[Decimal | None]:
    units = units_like(quantity.unit)
    unit = column.unit if chosen is None else unit_spelt(chosen)
    if unit is None or unit not in units:
        problem = _(
            "Its unit is missing or not known. Give --{option}-unit, one of: {choices}.",
            option=quantity.option,
            choices=", ".join(units),
        )
        raise table.refusal(problem, column=column)
    if column.unit in units and column.unit != unit:
        table.notes.append(
            _("Column '{column}' was read in {unit}, as told.", column=column, unit=unit)
        )
    return all_converted(table.numbers(column), unit, quantity.unit)
