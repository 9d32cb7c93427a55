"""What is kept of a test, a lot, a review and a calibration."""

import secrets
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from decimal import Decimal
from enum import StrEnum
from typing import Any, ClassVar

from acceptance import Measurement, Verdict
from acceptance.decision_rules import DecisionRule
from acceptance.groups import MatchedSet
from acceptance.lots import WEARING_CHECKS, Disposition
from acceptance.table_values import TableValue
from acceptance.verdict import Bin
from bench.language.stored import Messages
from bench.version import VERSION
from procedures.progress import Trend
from procedures.run import Observation


def new_id(now: datetime) -> str:
    """Short enough to type, and random enough for a plant's stations never to agree."""
    return f"{now:%y%m%d}-{secrets.token_hex(6)}"


class Proved(str):
    """An account's name, as a login gives it. Whatever is made from it is plain text again."""


@dataclass(frozen=True)
class InstrumentUsed:
    name: str
    role: str
    driver: str
    model: str
    serial: str
    firmware: str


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


@dataclass(frozen=True)
class Retest:
    """Why an operator had a part tested again."""

    of: str
    """The result that this one replaces."""
    reason: str


@dataclass(frozen=True)
class LogLine:
    time_s: float
    text: str


@dataclass(frozen=True)
class Interruption:
    began_at: datetime
    """When progress was last stored."""
    resumed_at: datetime
    cause: str


@dataclass(frozen=True)
class Datum:
    """From which a result's spans were counted, and how the gauge stood to the axis."""

    span_mm: float | None
    """None if it was never set."""
    set_on: str | None = None
    """A date or a time, in ISO form."""
    agreed_mm: tuple[float, float] | None = None
    """A count of the axis, with the span that the gauge showed there."""
    count_mm: float | None = None
    """Where the test left the axis."""
    parted: bool = False


@dataclass(frozen=True)
class TraceMark:
    """The extent of a raw trace, and a digest of it."""

    id: str
    chunks: int = 0
    polls: int = 0
    digest: str = ""


@dataclass(frozen=True, kw_only=True)
class Entry:
    """What every entry has. A field added later needs a default, so that old entries open."""

    kind: ClassVar[str]

    id: str
    recorded_at: datetime
    simulated: bool
    station: str
    operator: str
    """Who made the test, took the decision or entered the calibration."""
    proved: bool = False
    """Whether that name was proved by a login, and not only typed."""
    software: str = f"qcbench {VERSION}"
    messages: Messages = field(default=None, compare=False, repr=False)

    def __post_init__(self) -> None:
        if isinstance(self.operator, Proved):
            object.__setattr__(self, "proved", True)


@dataclass(frozen=True, kw_only=True)
class Judgement(Entry):
    """An entry that gives a verdict."""

    job: str
    """Shared by the entries of one test or one lot, however often it was resumed."""
    procedure: str
    part: str
    standard: str
    verdict: Verdict
    lot: str | None = None
    interruptions: tuple[Interruption, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Review(Judgement):
    """A person's decision, `pass` or `fail`, on a result whose own verdict stays `review`."""

    kind = "review"

    result_id: str
    serial: str
    reason: str
    attributes: dict[str, str] = field(default_factory=dict)
    """Those that the part gains by passing, such as its group."""


@dataclass(frozen=True, kw_only=True)
class Result(Judgement):
    kind = "result"

    serial: str
    started_at: datetime
    duration_s: float
    measurements: tuple[Measurement, ...]
    conditions: tuple[str, ...] = ()
    """The measurements that were the bench's to hold, and not the part's to meet."""
    observations: tuple[Observation, ...] = ()
    attributes: dict[str, str] = field(default_factory=dict)
    attributes_if_passed: dict[str, str] = field(default_factory=dict)
    """Those that a part under review would gain, such as its group."""
    notes: tuple[str, ...] = ()
    problem: str | None = None
    """Why the verdict is `error` or `aborted`."""
    unchecked: tuple[str, ...] = ()
    checks: tuple[str, ...] = ()
    unit: int = 1
    repeat: bool = False
    """Whether it belongs to the double sample of a check that failed."""
    retest: Retest | None = None
    instruments: tuple[InstrumentUsed, ...] = ()
    calibrations: tuple[Standing, ...] = ()
    override: Override | None = None
    decision_rule: DecisionRule = DecisionRule.SIMPLE
    log: tuple[LogLine, ...] = ()
    curve: tuple[tuple[float, float], ...] = ()
    turning: tuple[tuple[float, float], ...] = ()
    """A belt's centre distance against degrees of one turn."""
    trend: Trend | None = None
    """Of a long test: stretch against hours, or loss of force against cycles."""
    trace: TraceMark | None = None
    datum: Datum | None = None
    ambient: tuple[Measurement, ...] = ()
    """The room, as for a lot. A part that was tested in a lot's inspection has its lot's."""
    review: Review | None = field(default=None, compare=False)
    """The decision that has closed it, which is stored as an entry of its own."""

    @property
    def decided(self) -> "Result":
        """With a person's verdict in place of each `review`. For reckoning, not for storing."""
        if self.review is None:
            return self
        verdict = self.review.verdict
        measurements = tuple(
            replace(taken, verdict=verdict) if taken.verdict is Verdict.REVIEW else taken
            for taken in self.measurements
        )
        attributes = self.attributes | self.review.attributes
        return replace(self, verdict=verdict, measurements=measurements, attributes=attributes)

    @property
    def failures(self) -> tuple[str, ...]:
        return tuple(each.name for each in self.measurements if each.verdict is Verdict.FAIL)

    @property
    def values(self) -> dict[str, Decimal]:
        return {each.name: each.value for each in self.measurements if each.value is not None}

    @property
    def is_worn(self) -> bool:
        return not WEARING_CHECKS.isdisjoint(self.values)

    @property
    def bin(self) -> Bin:
        """A part that has passed a test of its life has used that life up."""
        return Bin.REJECT if self.verdict is Verdict.PASS and self.is_worn else self.verdict.bin

    def failed(self, check: str) -> bool:
        return check in self.failures


def standing(results: Sequence[Result]) -> list[Result]:
    """Those that no retest among them has replaced."""
    replaced = {result.retest.of for result in results if result.retest}
    return [result for result in results if result.id not in replaced]


def prevailing(reviews: Iterable[Review]) -> dict[str, Review]:
    """By the id of what each closes. A restored station may close one twice: then a fail holds."""
    ranked = sorted(reviews, key=lambda review: review.verdict is Verdict.FAIL)
    return {review.result_id: review for review in ranked}


def with_reviews(results: Iterable[Result], reviews: Iterable[Review]) -> tuple[Result, ...]:
    """Each with the one of these that closes it, or else with none."""
    closing = prevailing(reviews)
    return tuple(replace(result, review=closing.get(result.id)) for result in results)


@dataclass(frozen=True, kw_only=True)
class WholeLot:
    """What all the inspections of a lot come to. It is worked out when asked for, never stored."""

    disposition: Disposition
    checks: tuple[str, ...]
    missing_checks: tuple[str, ...]
    size: int
    fit_count: int
    fit: tuple[str, ...]
    """The serials that may be used. Of a sampled lot, those that nobody scanned are not listed."""
    retests: int
    reasons: tuple[str, ...]
    notes: tuple[str, ...]
    jobs: tuple[str, ...]
    """Of its inspections, oldest first, and then of the single tests made under its number."""


@dataclass(frozen=True, kw_only=True)
class LotResult(Judgement):
    kind = "lot"

    size: int
    plan: dict[str, Any]
    seed: int
    """From which the samples were drawn."""
    reasons: tuple[str, ...]
    accepted: tuple[str, ...]
    """The serials that may be used."""
    sets: tuple[MatchedSet, ...] = ()
    supersedes: str | None = None
    """The lot's entry before a review was closed."""
    reviews: tuple[Review, ...] = ()
    """Those that this verdict takes into account."""
    result_ids: tuple[str, ...] = ()
    results: tuple[Result, ...] = field(default=(), repr=False)
    """Stored as entries of their own."""
    ambient: tuple[Measurement, ...] = ()
    """The room's temperature and humidity, if they were given or the part's standard sets them."""
    notes: tuple[str, ...] = ()
    periodic_note: str | None = None
    """How the periodic test of its part stood when this inspection began."""
    also_required: tuple[str, ...] = ()
    """The checks that a failed periodic test had made due on every lot by then."""
    whole: WholeLot | None = field(default=None, compare=False, repr=False)
    """As the records stood when this entry was read or made."""

    @property
    def disposition(self) -> Disposition | None:
        return self.whole.disposition if self.whole else None

    @property
    def missing_checks(self) -> tuple[str, ...]:
        return self.whole.missing_checks if self.whole else ()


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
class Issue(Entry):
    """A protocol as it went to the customer. Its operator is whoever authorised it."""

    kind = "issue"

    job: str
    """The pattern of its number, which the issues of one series share."""
    number: str
    subject_id: str
    """The record of the part or the lot."""
    subject_job: str
    part: str
    lot: str | None
    serial: str | None
    statement: str
    """The words at its head."""
    language: str
    format: str
    signed: bool = False
    replaces: tuple[str, ...] = ()
    """The ids of earlier issues."""
    reason: str | None = None
    order: dict[str, str] = field(default_factory=dict)
    """The fields of the order that were given on issuing, in place of the plan's."""
    document: str = field(default="", repr=False)
    """In Base64, and within the entry, so that the chain, a backup and a plant all have it."""


@dataclass(frozen=True, kw_only=True)
class Confirmation(Entry):
    """Its operator has compared these values with the lab's copy of their standard."""

    kind = "confirmation"

    part: str
    values: tuple[TableValue, ...]
    copy: str | None = None
    """Which copy that was."""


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


@dataclass(frozen=True, kw_only=True)
class Fork(Entry):
    """A collector held entries of this store's chain that the store has lost, or never had."""

    kind = "fork"

    collector: str
    shared: str
    """The last head that both have."""
    station_head: str
    """At which the store's chain was closed."""
    plant_heads: tuple[str, ...]


class PartStatus(StrEnum):
    """In the order in which a revision goes through them."""

    DRAFT = "draft"
    APPROVED = "approved"
    RETIRED = "retired"


@dataclass(frozen=True)
class Signature:
    operator: str
    proved: bool
    station: str
    recorded_at: datetime


@dataclass(frozen=True, kw_only=True)
class PartChange(Entry):
    """A revision in the part library, whole, as it was drafted, approved or retired."""

    kind = "part"

    name: str
    revision: str
    status: PartStatus
    part: str
    """The designation under which its results are kept."""
    definition: str | dict[str, Any]
    """A standard's designation, or the keys of a part file."""
    plans: tuple[dict[str, Any], ...] = ()
    """One for each test: the keys of a plan file, less those of a single lot."""
    barcodes: tuple[str, ...] = ()
    reason: str | None = None
    origin: Signature | None = None
    """Of one that was imported: who made the change at first. The operator imported it."""

    @property
    def title(self) -> str:
        return f"{self.name} rev. {self.revision}"

    @property
    def signature(self) -> Signature:
        return self.origin or Signature(self.operator, self.proved, self.station, self.recorded_at)

    @property
    def content(self) -> tuple[object, ...]:
        """All that an approval fixes."""
        return self.definition, self.plans, self.barcodes


class AccountRole(StrEnum):
    """Each may do all that those before it may."""

    OPERATOR = "operator"
    ENGINEER = "engineer"
    QUALITY = "quality"


@dataclass(frozen=True, kw_only=True)
class AccountChange(Entry):
    """An account, as it stands after a change. Its secrets are kept apart from the records."""

    kind = "account"

    name: str
    account_id: str
    """The id of its first entry."""
    role: AccountRole
    enabled: bool = True
    renewed: tuple[str, ...] = ()
    """Which of `password` and `badge` this change has set."""
    recovered: bool = False
    """Whether it was made with no login, by someone who could write to the data folder."""


KINDS: dict[str, type[Entry]] = {
    kind.kind: kind
    for kind in (
        Result,
        LotResult,
        Review,
        Calibration,
        Issue,
        Confirmation,
        MasterCheck,
        PartChange,
        AccountChange,
        Fork,
    )
}
