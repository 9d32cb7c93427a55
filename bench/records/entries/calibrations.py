"""What is kept of a calibration, and of a check against a master."""

from dataclasses import dataclass
from datetime import date
from enum import StrEnum

from bench.records.entries.entry import Entry


class Status(StrEnum):
    VALID = "valid"
    MISSING = "missing"
    OVERDUE = "overdue"
    SWAPPED = "swapped"
    """The instrument that is there is not the one that was calibrated."""
    FAILED = "failed"

    @property
    def blocks(self) -> bool:
        return self not in (Status.VALID, Status.MISSING)


@dataclass(frozen=True)
class Standing:
    """The calibration of an instrument, a fixture or a hand tool, as it stood on some day."""

    item: str
    """An instrument's role, or the name of a fixture or a hand tool."""
    status: Status
    certificate: str | None = None
    calibrated_on: date | None = None
    due_on: date | None = None
    entry_id: str | None = None


@dataclass(frozen=True)
class Override:
    """Someone's leave to test although a calibration forbids it."""

    by: str
    reason: str


class CalibrationOutcome(StrEnum):
    GOOD = "good"
    ADJUSTED = "adjusted"
    """Found out of tolerance, and put right. What it measured before is in doubt."""
    FAILED = "failed"
    """Found out of tolerance, and not fit for use."""


@dataclass(frozen=True, kw_only=True)
class Calibration(Entry):
    kind = "calibration"

    item: str
    """An instrument's role, or the name of a fixture or a hand tool."""
    certificate: str
    calibrated_on: date
    due_on: date
    outcome: CalibrationOutcome = CalibrationOutcome.GOOD
    driver: str = ""
    model: str = ""
    serial: str = ""
    unit: str
    uncertainty: float
    """Expanded, with k = 2, of a reading once it is corrected."""
    uncertainty_percent: float = 0.0
    """Of the reading, added to `uncertainty`."""
    repeatability: float = 0.0
    """The standard deviation of one reading."""
    correction: tuple[float, ...] = ()
    """The true value as a polynomial of the reading, lowest power first."""
    points: tuple[tuple[float, float], ...] = ()
    """References, each with its reading before any correction."""
    datum_mm: float | None = None
    """The station's, from which a gauge's readings were counted."""
    guided: bool = False
    """Whether it was made on the bench when it was recorded, not copied from a certificate."""


@dataclass(frozen=True, kw_only=True)
class MasterCheck(Entry):
    """A reference part or block of known value, as the station measured it."""

    kind = "master-check"

    name: str
    characteristic: str
    unit: str
    reference: float
    tolerance: float
    value: float
    passed: bool
