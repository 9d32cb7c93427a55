"""The two methods. Their tables lie in separate folders, since their factors never mix."""

from collections.abc import Iterable, Sequence
from enum import StrEnum
from itertools import pairwise
from pathlib import Path
from typing import Literal, NamedTuple, get_args

from acceptance.calculation import resting_on
from acceptance.errors import BadInput
from acceptance.limits import GIVEN, Source
from acceptance.spelling import latin
from acceptance.tables import Row, Tables
from acceptance.wording import _


class Standard(StrEnum):
    GENERAL = "1284.3-96"
    FARM = "10286-75"

    @property
    def full_name(self) -> str:
        return f"GOST {self}"

    def clause(self, clause: str, status: str = "repaired") -> Source:
        return Source(self.full_name, clause, status)

    @property
    def given(self) -> Source:
        return self.clause("input", GIVEN)


_FOLDER = Path(__file__).with_name("tables")
GENERAL = Tables(Standard.GENERAL.full_name, _FOLDER / "gost-1284")
FARM = Tables(Standard.FARM.full_name, _FOLDER / "gost-10286")

BeltClass = Literal["I", "II", "III", "IV"]
"""The quality classes of GOST 1284.2, which only GOST 1284.3-96 uses."""
BELT_CLASSES: tuple[str, ...] = get_args(BeltClass)
HIGH_CLASS_NAMES = ("III", "IV")


class Figure(NamedTuple):
    value: float
    source: Source


def sections_of(standard: Standard) -> list[str]:
    """By their ISO names, smallest first."""
    if standard is Standard.FARM:
        return FARM.column("power", "section")
    return GENERAL.column("sections", "section")


def cyrillic_name(section: str) -> str:
    return GENERAL.get("sections", section=section)["gost_name"]


def both_names(section: str) -> str:
    """As GOST 1284.1 writes a section: C(В)."""
    return section if section in ("A", "40x20") else f"{section}({cyrillic_name(section)})"


def section_named(typed: str, standard: Standard) -> str:
    """A Latin letter is the ISO name, and a Cyrillic letter the older one."""
    word = typed.upper().replace(" ", "").replace("Х", "X").removeprefix("ISO-")
    for section in sections_of(standard):
        # Both names together cannot be mistaken, whichever alphabet the look-alikes are typed in.
        paired = latin(word) == latin(both_names(section))
        if word in (section.upper(), cyrillic_name(section)) or ("(" in word and paired):
            return section
    raise BadInput(
        _(
            "{standard} has no section '{name}'. Choose from: {choices}.",
            standard=standard.full_name,
            name=typed,
            choices=", ".join(map(both_names, sections_of(standard))),
        )
    )


def between(points: Sequence[tuple[float, Figure | None]], at: float) -> Figure | None:
    """Linear, over rising points. There is nothing beyond their ends or next to a lost one."""
    for place, figure in points:
        if abs(place - at) < 1e-9:
            return figure
    for (low, below), (high, above) in pairwise(points):
        if low < at < high and below and above:
            value = below.value + (above.value - below.value) * (at - low) / (high - low)
            return Figure(value, resting_on(below.source, above.source))
    return None


def interpolated(rows: Iterable[Row], argument: str, column: str, at: float) -> Figure | None:
    points = [
        (float(row[argument]), Figure(float(row[column]), row.source()) if row[column] else None)
        for row in rows
    ]
    return between(points, at)


def rows_for_pulley(tables: Tables, name: str, section: str, pulley_mm: float) -> list[Row]:
    """Those of the next smaller diameter that a power table has."""
    rows = [
        row
        for row in tables.rows(name)
        if row["section"] == section and float(row["pulley_mm"]) <= pulley_mm
    ]
    return [row for row in rows if row["pulley_mm"] == rows[-1]["pulley_mm"]]
