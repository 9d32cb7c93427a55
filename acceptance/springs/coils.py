"""The data of one coil for each wire and diameter (tables 11 to 13)."""

from dataclasses import dataclass
from decimal import Decimal
from enum import Enum
from functools import cache
from pathlib import Path

from acceptance.errors import BadInput
from acceptance.limits import Source
from acceptance.tables import Tables
from acceptance.units import plain
from acceptance.wording import _

STANDARD = "OST2 D80-1-73"
TABLES = Tables(STANDARD, Path(__file__).with_name("tables"))


class Series(Enum):
    """A kind and class of spring, by the k of the standard ОСТ2 Д81-k-73 that lists its sizes."""

    COMPRESSION_CLASS_1 = 4
    COMPRESSION_CLASS_2 = 5
    EXTENSION = 6

    @property
    def endurance_cycles(self) -> int:
        """Table 1. The exponent for class I is illegible there and is recalled."""
        return 5_000_000 if self is Series.COMPRESSION_CLASS_1 else 100_000


@dataclass(frozen=True)
class Coil:
    wire_mm: Decimal
    outer_mm: Decimal
    greatest_force_kgf: Decimal
    """P3."""
    working_force_kgf: Decimal
    """Pm, the greatest force recommended."""
    control_force_kgf: Decimal
    """Pk, as printed. The control height is computed from this same rounded figure."""
    rate_kgf_mm: Decimal
    """Z1."""
    travel_mm: Decimal
    """f3."""
    source: Source


@cache
def coils_of(series: Series) -> tuple[Coil, ...]:
    return tuple(
        Coil(
            row.number("wire_mm"),
            row.number("outer_mm"),
            row.number("p3_kgf"),
            row.number("pm_kgf"),
            row.number("pk_kgf"),
            row.number("z1_kgf_mm"),
            row.number("f3_mm"),
            row.source("pk_status"),
        )
        for row in TABLES.rows(series.name.lower().replace("_", "-"))
    )


def find_coil(series: Series, wire_mm: Decimal, outer_mm: Decimal) -> Coil:
    coils = coils_of(series)
    of_wire = {coil.outer_mm: coil for coil in coils if coil.wire_mm == wire_mm}
    if outer_mm in of_wire:
        return of_wire[outer_mm]
    if of_wire:
        raise BadInput(
            _(
                "{standard} has no spring of {wire} mm wire and {outer} mm outside diameter in "
                "{table}. Its diameters for that wire are {choices}.",
                standard=STANDARD,
                wire=plain(wire_mm),
                outer=plain(outer_mm),
                table=coils[0].source.clause,
                choices=", ".join(map(plain, sorted(of_wire))),
            )
        )
    raise BadInput(
        _(
            "{standard} has no wire of {wire} mm in {table}. Its wires are {choices}.",
            standard=STANDARD,
            wire=plain(wire_mm),
            table=coils[0].source.clause,
            choices=", ".join(map(plain, sorted({coil.wire_mm for coil in coils}))),
        )
    )
