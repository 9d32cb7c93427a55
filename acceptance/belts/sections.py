"""The six sections, and how each is measured and run in."""

from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from functools import cache

from acceptance.belts.standard import TABLES
from acceptance.limits import Limit


class Construction(StrEnum):
    CORD_FABRIC = "Т"
    CORD = "Ш"


@dataclass(frozen=True)
class Measuring:
    """How a belt's length is measured (4.2, table 10)."""

    force: Limit
    pulley_mm: Decimal
    circumference_mm: Decimal
    revolutions: int


@dataclass(frozen=True)
class RunIn:
    """How a belt is run on the bench (4.4, table 12)."""

    force: Limit
    speed: Limit
    pulley_mm: Decimal


@dataclass(frozen=True)
class Section:
    name: str
    """As the standard prints it. Cyrillic В is the section that ISO calls C."""
    iso_name: str
    pitch_width_mm: Decimal
    top_width_mm: Decimal
    height_mm: Decimal
    over_inner_mm: Decimal
    """By how much the design length exceeds the inner length."""
    measuring: Measuring
    run_in: RunIn


@cache
def section_named(name: str) -> Section:
    row = TABLES.get("sections", section=name)
    return Section(
        name,
        row["iso"],
        row.number("pitch_width_mm"),
        row.number("top_width_mm"),
        row.number("height_mm"),
        row.number("over_inner_mm"),
        _measuring(name),
        _run_in(name),
    )


def _measuring(section: str) -> Measuring:
    row = TABLES.get("measuring", section=section)
    force = Limit.around_kgf(
        "measuring_force", row.number("force_kgf"), row.number("tolerance_kgf"), row.source()
    )
    return Measuring(
        force, row.number("pulley_mm"), row.number("circumference_mm"), int(row["revolutions"])
    )


def _run_in(section: str) -> RunIn:
    row = TABLES.get("run-in", section=section)
    force = Limit.around_kgf(
        "run_in_force", row.number("force_kgf"), row.number("tolerance_kgf"), row.source()
    )
    speed = Limit.around(
        "run_in_speed",
        "rpm",
        row.number("rpm"),
        row.number("tolerance_rpm"),
        row.source("speed_status"),
    )
    return RunIn(force, speed, row.number("pulley_mm"))
