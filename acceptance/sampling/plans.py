"""From a lot's size, a level and an AQL to a sample size and its acceptance numbers."""

from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from pathlib import Path
from random import Random

from acceptance.errors import BadInput
from acceptance.limits import Source
from acceptance.tables import Tables
from acceptance.wording import _

TABLES = Tables("MIL-STD-105E", Path(__file__).parent / "tables")

HIGHEST_PERCENT_AQL = 10
"""Higher AQLs count nonconformities in a hundred parts, not nonconforming parts."""


class Level(StrEnum):
    S1 = "S-1"
    S2 = "S-2"
    S3 = "S-3"
    S4 = "S-4"
    I = "I"
    II = "II"
    III = "III"

    @classmethod
    def _missing_(cls, value: object) -> "Level | None":
        """In any case, and with or without the dash."""
        return cls.__members__.get(str(value).upper().replace("-", ""))


class Severity(StrEnum):
    """Each is stricter than those before it."""

    REDUCED = "reduced"
    NORMAL = "normal"
    TIGHTENED = "tightened"

    @property
    def text(self) -> str:
        return {
            Severity.REDUCED: _("reduced inspection"),
            Severity.NORMAL: _("normal inspection"),
            Severity.TIGHTENED: _("tightened inspection"),
        }[self]

    def is_stricter_than(self, other: "Severity") -> bool:
        return list(Severity).index(self) > list(Severity).index(other)


@dataclass(frozen=True)
class SamplingPlan:
    lot_size: int
    level: Level
    aql: Decimal
    severity: Severity
    code_letter: str
    plan_letter: str
    """The row that the table's arrow leads to, or else the code letter."""
    sample_size: int
    """Never more than the lot."""
    accept: int
    reject: int
    source: Source

    def draw(self, chance: Random) -> list[int]:
        """The parts to inspect, by their places in the lot."""
        return sorted(chance.sample(range(1, self.lot_size + 1), self.sample_size))

    @property
    def description(self) -> str:
        return _(
            "Single sampling to {standard}, level {level}, AQL {aql}, {severity}: sample {count} "
            "of {size}, accept at {accept}, reject at {reject}.",
            standard=self.source.standard,
            level=self.level,
            aql=self.aql,
            severity=self.severity.text,
            count=self.sample_size,
            size=self.lot_size,
            accept=self.accept,
            reject=self.reject,
        )

    @property
    def notes(self) -> tuple[str, ...]:
        notes = []
        if self.plan_letter != self.code_letter:
            notes.append(
                _(
                    "The table's arrow leads from code letter {first} to {second}.",
                    first=self.code_letter,
                    second=self.plan_letter,
                )
            )
        if self.sample_size == self.lot_size:
            notes.append(_("The sample takes the whole lot."))
        if self.reject > self.accept + 1:
            notes.append(
                _("A count between the two numbers accepts the lot, but ends reduced inspection.")
            )
        if self.aql > HIGHEST_PERCENT_AQL:
            notes.append(_("An AQL over 10 counts nonconformities, not nonconforming parts."))
        return tuple(notes)


def sampling_plan(
    lot_size: int, aql: Decimal, level: Level = Level.II, severity: Severity = Severity.NORMAL
) -> SamplingPlan:
    letter = _code_letter(lot_size, level)
    rows = [row for row in TABLES.rows(f"single-{severity}") if row["code_letter"] == letter]
    row = next((row for row in rows if row.number("aql_percent") == aql), None)
    if row is None:
        raise BadInput(
            _(
                "The tables have no AQL of {aql}. Choose from: {choices}.",
                aql=aql,
                choices=", ".join(row["aql_percent"] for row in rows),
            )
        )
    return SamplingPlan(
        lot_size,
        level,
        row.number("aql_percent"),
        severity,
        letter,
        row["plan_letter"],
        min(lot_size, int(row["sample_size"])),
        int(row["accept_number"]),
        int(row["reject_number"]),
        row.source(),
    )


def _code_letter(lot_size: int, level: Level) -> str:
    for row in reversed(TABLES.rows("code-letters")):
        if lot_size >= int(row["lot_min"]):
            return row[level]
    raise BadInput(_("A lot must have at least 2 parts to be sampled."))
