"""A user's table of references and readings."""

from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from acceptance.wording import _
from bench.files.tables import Column, Dialect, Table, open_table
from bench.files.tables.units import converted, units_like

_REFERENCE = ("reference", "эталон", "эталонное значение")
_READING = ("reading", "показание", "показания")
_LARGEST = Decimal("1e30")


@dataclass(frozen=True)
class Readings:
    points: tuple[tuple[float, float], ...]
    """References, each with its reading."""
    notes: tuple[str, ...]


def read_readings(path: Path, dialect: Dialect, unit: str | None = None) -> Readings:
    """As they are written, or else in `unit` where a heading names another."""
    table = open_table(path, dialect, expected=_REFERENCE + _READING)
    columns = (table.require(*_REFERENCE), table.require(*_READING))
    references, readings = (_numbers(table, column, unit) for column in columns)
    return Readings(tuple(zip(references, readings, strict=True)), tuple(table.notes))


def _numbers(table: Table, column: Column, unit: str | None) -> list[float]:
    given = column.unit or unit or ""
    if unit and given not in units_like(unit):
        problem = _("'{given}' cannot be turned into {unit}.", given=given, unit=unit)
        raise table.refusal(problem, column=column)
    numbers = table.filled_numbers(column)
    for row, number in enumerate(numbers):
        if abs(number) > _LARGEST:
            raise table.refusal(_("The number is too large."), row, column)
    return [float(converted(number, given, unit or given)) for number in numbers]
