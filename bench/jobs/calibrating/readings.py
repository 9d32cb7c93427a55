"""A user's table of references and readings."""

from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from acceptance.wording import _
from bench.files.tables import Column, Dialect, Receipt, Table, open_table, quantities, receipt_of
from bench.files.tables.readings import reading_columns
from bench.files.tables.units import converted, units_like

_REFERENCE = (
    *(
        "reference",
        "applied",
        "standard",
        "master",
        "true",
        "nominal",
        "ref",
        "set point",
        "setpoint",
    ),
    *("referenz", "sollwert", "基準値"),
    *("эталон", "эталонное значение", "эталонное", "задано", "заданное"),
)
_READING = (
    *("reading", "indicated", "indication", "measured", "displayed", "display", "output", "actual"),
    *("uut", "anzeige", "istwert", "指示値", "показание", "показания", "измерено", "измеренное"),
)
_LARGEST = Decimal("1e30")


@dataclass(frozen=True)
class Readings:
    points: tuple[tuple[float, float], ...]
    """References, each with its reading."""
    receipt: Receipt


def read_readings(path: Path, dialect: Dialect, unit: str | None = None) -> Readings:
    """As they are written, or else in `unit` where a heading names another."""
    table = open_table(path, dialect, expected=_REFERENCE + _READING)
    found = table.matching(*_REFERENCE) or _mentioning(table, _REFERENCE)
    if not table.told("reference") and [each.name for each in found] == ["nominal"]:
        found += _mentioning(table, _REFERENCE[:4])  # What was applied may not be what was meant.
    reference = table.one_of("reference", found)
    if reference is None:
        raise table.missing("reference")
    named = [name for name in _READING if table.matching(name)][:1] or _READING[1:]
    runs = reading_columns(table, [_READING[0], *named]) or _mentioning(table, _READING)
    runs = runs or [each for each in table.columns if each.stem in ("run", "trial")]
    if not runs or reference in runs:
        raise table.missing("reading")
    references = _numbers(table, reference, unit)
    points: list[tuple[float, float]] = []
    for column in table.take("reading", runs):
        readings = _numbers(table, column, unit or table.units.get(runs[0]))
        points += zip(references, readings, strict=True)
    return Readings(tuple(points), receipt_of(table))


def _mentioning(table: Table, names: tuple[str, ...]) -> list[Column]:
    """The one column with such a word in its heading, as 'Applied load' has."""
    found = [column for column in table.columns if any(map(column.mentions, names))]
    return found if len(found) == 1 else []


def _numbers(table: Table, column: Column, unit: str | None) -> list[float]:
    numbers, stated = quantities(table, column, unit)
    given = stated or unit or ""
    if unit and given not in units_like(unit):
        problem = _("'{given}' cannot be turned into {unit}.", given=given, unit=unit)
        raise table.refusal(problem, column=column)
    values = []
    for row, number in enumerate(numbers):
        if number is None:
            raise table.empty(column, row)
        if abs(number) > _LARGEST:
            raise table.refusal(_("The number is too large."), row, column)
        values.append(float(converted(number, given, unit or given)))
    return values
