"""What a front may ask of a station."""

from dataclasses import dataclass, field
from typing import Annotated, Any, Literal

from pydantic import Field

from acceptance import BadInput
from acceptance.decision_rules import DecisionRule
from bench.files.names import Name
from bench.files.validation import Number, Positive
from bench.jobs.calibrating.certificates import Certificate
from bench.jobs.lots.plan import Plan
from bench.records.entries import Override
from bench.station.setup import MasterKeys


@dataclass(frozen=True, kw_only=True)
class SingleTest:
    part: str
    procedure: str | None = None
    """By default, the usual one for the part."""
    serial: Name | None = None
    lot: Name | None = None
    checks: tuple[str, ...] = ()
    options: dict[str, Any] = field(default_factory=dict)
    decision_rule: DecisionRule = DecisionRule.SIMPLE


@dataclass(frozen=True, kw_only=True)
class StartTest:
    test: SingleTest
    override: Override | None = None


@dataclass(frozen=True, kw_only=True)
class StartLot:
    plan: Plan
    pauses: bool = False
    """Whether the lot waits after each part, when it may be retested."""
    override: Override | None = None


@dataclass(frozen=True, kw_only=True)
class Resume:
    job: Name | None = None
    """By default, the station's latest."""
    pauses: bool = False
    override: Override | None = None


@dataclass(frozen=True)
class Release:
    """Take off a load that a stop has left. The stopped job stays on show."""


@dataclass(frozen=True)
class Answer:
    question: str
    answer: Annotated[str, Field(max_length=1000)]


@dataclass(frozen=True)
class Loaded:
    """Answers the prompt for a serial, and the prompt to load if that one comes next."""

    serial: Name
    prompt: Name | None = None


@dataclass(frozen=True)
class Skip:
    """Record the part that this question is about as `incomplete`, and go on to the next."""

    question: str
    reason: str


@dataclass(frozen=True)
class StartRetest:
    """Test the part of the latest result again. That result stays on record."""

    result: str
    reason: str


@dataclass(frozen=True)
class Stop:
    reason: Name | None = None


@dataclass(frozen=True, kw_only=True)
class SetUp:
    step: Literal["home", "jog", "datum", "deflection", "response"]
    master_mm: Positive | None = None
    pulled: bool | None = None
    by_mm: Number | None = None
    past_travel: bool = False
    mark: Literal["least", "greatest"] | None = None


@dataclass(frozen=True)
class CheckMaster:
    master: MasterKeys | None = None
    """By default, the station file's."""


@dataclass(frozen=True, kw_only=True)
class EnterCertificate:
    item: Name
    certificate: Certificate
    serial: Name | None = None


Upkeep = SetUp | CheckMaster | EnterCertificate
Start = StartTest | StartLot | Resume | Release | Upkeep
"""Each begins a job."""
Order = Start | Answer | Loaded | Skip | StartRetest | Stop


class Conflict(BadInput):
    """The order is sound, but the station is not in a state to take it."""
