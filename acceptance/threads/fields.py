"""The limits of a screw's and a nut's three diameters (sections 4, 6 and 7)."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_HALF_UP, Decimal

from acceptance.limits import GIVEN, Limit, Source
from acceptance.tables import Row
from acceptance.threads.size import Size
from acceptance.threads.standard import clause
from acceptance.units import from_micrometres

MAJOR, PITCH, MINOR = DIAMETERS = ("major_diameter", "pitch_diameter", "minor_diameter")

_ZERO = (Decimal(0),)
_ONE_PLACE = Decimal("0.06")
"""Of the R40 series: how far a tolerance that no published table confirms may be off."""
_PRINTED_GRADE = 10


@dataclass(frozen=True)
class Field:
    """That of the pitch diameter, such as 8e or 8H."""

    grade: int
    position: str
    rolled: bool = False
    """Whether a screw's major diameter is 6h rather than 4h."""

    def __str__(self) -> str:
        return self.name + ("6h" if self.rolled else "")

    @property
    def name(self) -> str:
        return f"{self.grade}{self.position}"


def nut_limits(size: Size, field: Field) -> tuple[Limit, ...]:
    pitch, minor = tolerance_row(size, "nut", field), size.by_pitch("4H")
    return (
        Limit(MAJOR, "mm", size.nut_major_mm, size.nut_major_mm, None, clause("4.3")),
        _limit(PITCH, size.pitch_diameter_mm, _ZERO, _readings(pitch), pitch.source()),
        _limit(MINOR, size.nut_minor_mm, _ZERO, _readings(minor), minor.source()),
    )


def screw_limits(size: Size, field: Field, drawn_es_um: Decimal | None) -> tuple[Limit, ...]:
    """The fundamental deviation of position g is missing, so it has to be given."""
    row = size.by_pitch("6h" if field.rolled else "4h")
    major = _limit(MAJOR, size.diameter_mm, _below(_readings(row)), _ZERO, row.source())
    if field.name == "10c":
        return major, *_printed(size)
    if field.position != "g":
        position = size.by_pitch(field.position)
        return major, *_computed(size, field, _readings(position), clause("9.3", "derived"))
    if drawn_es_um is not None:
        return major, *_computed(size, field, [drawn_es_um], clause("9.3", GIVEN))
    return (
        major,
        Limit.missing(PITCH, "mm", clause("7.1"), size.pitch_diameter_mm),
        Limit.missing(MINOR, "mm", clause("7.1"), size.screw_minor_mm),
    )


def tolerance_row(size: Size, member: str, field: Field) -> Row:
    row = size.row("tolerances", member=member, grade=str(field.grade))
    assert row
    return row


def _printed(size: Size) -> tuple[Limit, Limit]:
    row = size.row("field-10c")
    assert row
    lowers, uppers = row.readings("pitch_lower_um"), row.readings("pitch_upper_um")
    return (
        _limit(PITCH, size.pitch_diameter_mm, lowers, uppers, row.source()),
        _limit(MINOR, size.screw_minor_mm, [row.number("minor_lower_um")], _ZERO, row.source()),
    )


def _computed(
    size: Size, field: Field, es_um: Sequence[Decimal], source: Source
) -> tuple[Limit, Limit]:
    tolerances_um = _readings(tolerance_row(size, "screw", field))
    pairs = [(es, tolerance) for es in es_um for tolerance in tolerances_um]
    rounding = ROUND_CEILING if field.grade == _PRINTED_GRADE else ROUND_HALF_UP
    minors_um = [
        (Decimal("1.25") * tolerance - es).to_integral_value(rounding) for es, tolerance in pairs
    ]
    minor_source = source
    if published := size.row("minor-tolerances", field=field.name):
        minors_um, minor_source = [published.number("tolerance_um")], published.source()
    # Published tables round the halves of this formula both ways.
    minors_um += [minors_um[0] - 1, minors_um[0] + 1]
    lowers_um = [es - tolerance for es, tolerance in pairs]
    return (
        _limit(PITCH, size.pitch_diameter_mm, lowers_um, es_um, source),
        _limit(MINOR, size.screw_minor_mm, _below(minors_um), _ZERO, minor_source),
    )


def _readings(row: Row) -> list[Decimal]:
    """The chosen one first."""
    readings_um = row.readings("value_um")
    if row["unconfirmed"]:
        place_um = (readings_um[0] * _ONE_PLACE).to_integral_value(ROUND_HALF_UP)
        readings_um += [readings_um[0] - place_um, readings_um[0] + place_um]
    return readings_um


def _below(tolerances_um: Sequence[Decimal]) -> list[Decimal]:
    return [-each for each in tolerances_um]


def _limit(
    name: str,
    basic_mm: Decimal,
    lowers_um: Sequence[Decimal],
    uppers_um: Sequence[Decimal],
    source: Source,
) -> Limit:
    return Limit.deviated(
        name, basic_mm, map(from_micrometres, lowers_um), map(from_micrometres, uppers_um), source
    )
