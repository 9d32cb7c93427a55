"""Brings a column into its limit's unit, and notices when it must be in another."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import islice

from acceptance import Limit
from acceptance.bulk import Values
from acceptance.units import YES_NO, unit_text
from acceptance.wording import _
from bench.files.tables import Column, Table
from bench.files.tables.units import all_converted, unit_spelt, units_like

_LOOKED_AT = 1000


def in_unit_of(
    limit: Limit, values: Values, stated: str | None, table: Table, column: Column
) -> tuple[Values, str]:
    """With a note of what was assumed or is odd, if anything."""
    if limit.unit == YES_NO:
        return values, ""
    own = unit_spelt(limit.unit) or limit.unit
    unit = stated or own
    if unit.casefold() == own.casefold():
        unit = own
    elif unit not in units_like(own):
        problem = _(
            "'{unit}' is not a unit of this characteristic. Choose from: {choices}.",
            unit=unit,
            choices=", ".join(units_like(own)),
        )
        raise table.refusal(problem, column=column)
    table.units[column] = unit
    note = _remark(unit, bool(stated), _fitting_units(limit, values, unit), table, column)
    return all_converted(values, unit, own), note


def unsigned(limit: Limit, values: Values, table: Table, column: Column) -> Values:
    """Many testers show compression as a negative force, which must not fail a good spring."""
    is_force = limit.unit in units_like("N") and (limit.lower or 0) > 0
    if not (is_force and any(values)) or any(value > 0 for value in filter(None, values)):
        return values
    note = _("Column '{column}' is negative throughout, so its sign is ignored.", column=column)
    table.note(note)
    return [value and -value for value in values]


def _remark(unit: str, stated: bool, others: Sequence[str], table: Table, column: Column) -> str:
    if not others:
        assumed = _(
            "Column '{column}' names no unit; {unit} is assumed.",
            column=column,
            unit=unit_text(unit),
        )
        return "" if stated else assumed
    if stated:
        return _(
            "Column '{column}' says {unit}, but its values would fit {other}.",
            column=column,
            unit=unit,
            other=others[0],
        )
    problem = _(
        "It names no unit, and its values fit {other} but not {unit}. "
        "Head it '{likely}', or '{plain}' if they really are so far out.",
        other=" / ".join(others),
        unit=unit,
        likely=f"{column} ({others[0]})",
        plain=f"{column} ({unit})",
    )
    raise table.refusal(problem, column=column)


def _fitting_units(limit: Limit, values: Values, unit: str) -> list[str]:
    """Those in which most values are near the limits, if in this one hardly any is."""
    sizes = [abs(value) for value in islice(filter(None, values), _LOOKED_AT)]
    if not sizes or (ranges := _ranges(limit)) is None:
        return []

    def share_within(span: tuple[Decimal, Decimal], taken_as: str) -> float:
        low, high = all_converted(span, limit.unit, taken_as)
        return sum(low <= size <= high for size in sizes) / len(sizes)

    believable, near = ranges
    if share_within(believable, unit) > 0.1:
        return []
    return [other for other in units_like(unit) if share_within(near, other) > 0.5]


def _ranges(limit: Limit) -> tuple[tuple[Decimal, Decimal], tuple[Decimal, Decimal]] | None:
    """What even a bad part might measure, and what a usual one does."""
    lower, upper = limit.lower, limit.upper
    if lower and upper and lower > 0:
        margin = max(upper - lower, upper / 50)
        return (lower / 2, 2 * upper), (max(lower - margin, lower / 2), upper + margin)
    if upper and upper > 0:
        return (upper / 100, 10 * upper), (upper / 8, 2 * upper)
    if lower and lower > 0:
        return (lower / 1000, 20 * lower), (lower / 2, 10 * lower)
    return None
