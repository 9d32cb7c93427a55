"""The free heights and coil counts that the standard lists (tables 5 to 7)."""

from decimal import Decimal

from acceptance.errors import BadInput
from acceptance.springs.coils import TABLES, Coil
from acceptance.units import plain
from acceptance.wording import _

THIN_WIRE_MM = Decimal("0.8")
"""Wire up to this size has unground ends (table 10) and may have fewer coils (table 6)."""

_PRINTED_WITHIN_MM = Decimal("0.05")


def end_wires(coil: Coil) -> Decimal:
    """What the closed end coils add to the height, in wire diameters (table 10)."""
    return Decimal("1.5") if coil.wire_mm > THIN_WIRE_MM else Decimal(3)


def listed_heights_mm(coil: Coil) -> tuple[Decimal, ...]:
    """Free heights of compression springs. A bound that cannot be read excludes nothing."""
    row = TABLES.get("free-heights", wire_mm=plain(coil.wire_mm), outer_mm=plain(coil.outer_mm))
    series = [height.number("height_mm") for height in TABLES.rows("height-series")]
    least = row.optional("least_mm") or series[0]
    greatest = row.optional("greatest_mm") or series[-1]
    return tuple(height for height in series if least <= height <= greatest)


def listed_coil_counts(coil: Coil) -> tuple[Decimal, ...]:
    """Active coils of extension springs: a quarter over for version 1, a half for version 2."""
    fewest = 4 if coil.wire_mm <= THIN_WIRE_MM else 6
    fractions = (Decimal("0.25"), Decimal("0.5"))
    return tuple(whole + fraction for whole in range(fewest, 41, 2) for fraction in fractions)


def extension_coil_count(coil: Coil, body_mm: Decimal) -> Decimal:
    """The listed count whose body length, (n + 1)·d, is printed as `body_mm`."""
    count = min(listed_coil_counts(coil), key=lambda n: abs((n + 1) * coil.wire_mm - body_mm))
    nearest_mm = (count + 1) * coil.wire_mm
    if abs(nearest_mm - body_mm) > _PRINTED_WITHIN_MM:
        raise BadInput(
            _(
                "No coil count of table 6 gives a body of {body} mm. The nearest is {nearest} mm. "
                "An extension spring's third number is its length without the hooks.",
                body=plain(body_mm),
                nearest=plain(nearest_mm),
            )
        )
    return count
