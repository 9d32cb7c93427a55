"""What is kept of a test and of a lot."""

import secrets
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from typing import Any, ClassVar

from acceptance import Measurement, Verdict
from acceptance.belts.lengths import MatchedSet
from bench.version import VERSION
from procedures.run import Observation


def new_id(now: datetime) -> str:
    """Short enough to type, and random enough for a plant's stations never to agree."""
    return f"{now:%y%m%d}-{secrets.token_hex(6)}"


@dataclass(frozen=True)
class InstrumentUsed:
    name: str
    role: str
    driver: str
    model: str
    serial: str
    firmware: str


@dataclass(frozen=True)
class LogLine:
    time_s: float
    text: str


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
    job: str
    """Shared by the entries of one test or one lot, however often it was resumed."""
    recorded_at: datetime
    procedure: str
    part: str
    standard: str
    verdict: Verdict
    simulated: bool
    station: str
    operator: str
    lot: str | None = None
    software: str = f"qcbench {VERSION}"


@dataclass(frozen=True, kw_only=True)
class Result(Entry):
    kind = "result"

    serial: str
    started_at: datetime
    duration_s: float
    measurements: tuple[Measurement, ...]
    observations: tuple[Observation, ...] = ()
    attributes: dict[str, str] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    problem: str | None = None
    """Why the verdict is `error` or `aborted`."""
    unchecked: tuple[str, ...] = ()
    checks: tuple[str, ...] = ()
    unit: int = 1
    repeat: bool = False
    """Whether it belongs to the double sample of a check that failed."""
    instruments: tuple[InstrumentUsed, ...] = ()
    log: tuple[LogLine, ...] = ()
    curve: tuple[tuple[float, float], ...] = ()
    trace: TraceMark | None = None

    @property
    def values(self) -> dict[str, Decimal]:
        return {each.name: each.value for each in self.measurements if each.value is not None}

    def failed(self, check: str) -> bool:
        return any(m.name == check and m.verdict is Verdict.FAIL for m in self.measurements)


@dataclass(frozen=True, kw_only=True)
class LotResult(Entry):
    kind = "lot"

    size: int
    plan: dict[str, Any]
    seed: int
    """From which the samples were drawn."""
    reasons: tuple[str, ...]
    accepted: tuple[str, ...]
    """The serials that may be used."""
    sets: tuple[MatchedSet, ...] = ()
    result_ids: tuple[str, ...] = ()
    results: tuple[Result, ...] = field(default=(), repr=False)
    """Stored as entries of their own."""


KINDS: dict[str, type[Entry]] = {kind.kind: kind for kind in (Result, LotResult)}
