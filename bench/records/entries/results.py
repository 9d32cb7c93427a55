"""What is kept of a test, and of its review."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from decimal import Decimal

from acceptance import Measurement, Verdict
from acceptance.decision_rules import DecisionRule
from acceptance.lots import WEARING_CHECKS
from acceptance.verdict import Bin
from bench.records.entries.calibrations import Override, Standing
from bench.records.entries.entry import Entry
from procedures.progress import Trend
from procedures.run import Observation


@dataclass(frozen=True)
class InstrumentUsed:
    name: str
    role: str
    driver: str
    model: str
    serial: str
    firmware: str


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
