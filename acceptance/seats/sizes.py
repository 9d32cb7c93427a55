"""Limits of size: the seat's field, the ring's, and a taper's (1.7, 2.8)."""

from decimal import Decimal

from acceptance.errors import BadInput
from acceptance.limits import Limit
from acceptance.seats.joint import Joint
from acceptance.seats.standard import TABLES, clause
from acceptance.tables import Row
from acceptance.units import from_micrometres, plain
from acceptance.wording import _

GAUGED_SHARE = Decimal("0.7")
"""Of the ring's width: the distance over which a taper's angle is measured."""

_ZERO = Decimal(0)


def _from_row(
    name: str, nominal_mm: Decimal, row: Row, lower: str | None, upper: str | None
) -> Limit:
    """A size with the deviations in these columns, and their other readings. No column is 0."""

    def readings(column: str | None) -> list[Decimal]:
        return [from_micrometres(each) for each in row.readings(column)] if column else [_ZERO]

    return Limit.deviated(name, nominal_mm, readings(lower), readings(upper), row.source())


def field_limit(size_mm: Decimal, field: str) -> Limit | None:
    row = TABLES.covering("fields", size_mm, field=field)
    return _from_row("diameter", size_mm, row, "lower_um", "upper_um") if row else None


def seat_diameter(joint: Joint) -> Limit:
    if joint.is_tapered:
        return _taper(joint, "diameter", "diameter", joint.size_mm)
    if limit := field_limit(joint.size_mm, joint.field):
        return limit
    known = TABLES.column("fields", "field")
    if joint.field in known:
        raise BadInput(
            _(
                "Field {field} has no values at {size} mm.",
                field=joint.field,
                size=plain(joint.size_mm),
            )
        )
    raise BadInput(
        _(
            "Field {field} is not one for a bearing seat. Choose from: {choices}.",
            field=joint.field,
            choices=", ".join(each for each in known if each[0].islower() == joint.is_shaft),
        )
    )


def taper_deviation(joint: Joint) -> Limit:
    """By how much the difference of two diameters, 0.7·B apart, may exceed 0.7·B/12."""
    return _taper(joint, "taper_deviation", "angle", _ZERO)


def ring_diameter(joint: Joint) -> Limit:
    """The mean diameter of the ring's bore, or of its outside."""
    kind = "radial" if joint.family == "angular" else joint.family
    if row := joint.row("rings", bearing=kind, seat=joint.seat):
        return _from_row("ring_diameter", joint.size_mm, row, "lower_um", None)
    return Limit.missing("ring_diameter", "mm", clause("1.7"), joint.size_mm)


def grade_tolerance_um(size_mm: Decimal, grade: int) -> Decimal:
    row = TABLES.covering("grades", size_mm, grade=str(grade))
    assert row
    return row.number("tolerance_um")


def permitted_fields(joint: Joint) -> dict[str, Row]:
    """A bearing that is finer than it need be may take the coarser class's fields (table 2)."""
    classes = (joint.bearing_class, joint.qualifiers.as_class)
    rows = TABLES.rows("fits")
    return {r["field"]: r for r in rows if r["seat"] == joint.seat and r["class"] in classes}


def _taper(joint: Joint, name: str, quantity: str, nominal_mm: Decimal) -> Limit:
    if row := joint.row("tapers", quantity=quantity):
        return _from_row(name, nominal_mm, row, None, "max_um")
    return Limit.missing(name, "mm", clause("table 7"), nominal_mm)
