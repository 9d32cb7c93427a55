"""A lot's inspections as they stand, whether or not they were carried to their end."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cached_property
from typing import Any

from acceptance import Verdict
from acceptance.lots import WEARING_CHECKS
from bench.records.entries import LotResult, Retest, Review
from bench.records.sampling import sampling_used
from bench.records.unfinished import Unfinished

DECIDED = (Verdict.PASS, Verdict.FAIL, Verdict.REVIEW)
"""The verdicts of a test or an inspection that has found all that it was to."""


@dataclass(frozen=True)
class _Named:
    name: str


@dataclass(frozen=True)
class _Taken:
    limit: _Named
    value: Any
    verdict: Verdict


@dataclass(frozen=True)
class _Trend:
    points: Any = ()


@dataclass(frozen=True)
class Visit:
    """As much of a result as bears on its lot, which is far quicker to read than all of it."""

    id: str
    job: str
    recorded_at: datetime
    serial: str
    verdict: Verdict
    measurements: tuple[_Taken, ...]
    conditions: tuple[str, ...] = ()
    checks: tuple[str, ...] = ()
    repeat: bool = False
    retest: Retest | None = None
    trend: _Trend | None = None

    @property
    def asked(self) -> list[str]:
        return [m.limit.name for m in self.measurements if m.limit.name not in self.conditions]

    @property
    def measured(self) -> list[str]:
        valued = {m.limit.name for m in self.measurements if m.value is not None}
        return [] if self.verdict.stopped else [name for name in self.asked if name in valued]

    @property
    def failures(self) -> list[str]:
        if self.verdict is not Verdict.FAIL:
            return []
        doubted = (Verdict.FAIL, Verdict.REVIEW)
        return [m.limit.name for m in self.measurements if m.verdict in doubted] or self.asked

    @property
    def wears(self) -> bool:
        """A long test wears its part however it ends, once it has begun to run."""
        valued = (m.limit.name for m in self.measurements if m.value is not None)
        return bool(self.trend and self.trend.points) or not WEARING_CHECKS.isdisjoint(valued)

    @property
    def is_judged(self) -> bool:
        return self.verdict in DECIDED


def as_reviewed(visits: Iterable[Visit], reviews: Iterable[Review]) -> list[Visit]:
    decided = {review.result_id: review.verdict for review in reviews}
    return [replace(v, verdict=decided[v.id]) if v.id in decided else v for v in visits]


def judged_last(visits: Sequence[Visit]) -> list[Visit]:
    """Only a retest that came to a verdict takes the place of a result. Another job never does."""
    last = {(v.job, v.serial, v.checks, v.repeat): v for v in visits if v.is_judged}
    replaced = {visit.retest.of for visit in visits if visit.retest and visit.is_judged}
    return [visit for visit in last.values() if visit.id not in replaced]


@dataclass(frozen=True)
class Inspected:
    job: str
    lot: str | None
    procedure: str
    plan: dict[str, Any]
    first_heard_at: datetime
    entry: LotResult | None
    """Its newest. One that is running, or was killed, may have none."""
    visits_of: Callable[[str], Sequence[Visit]] = field(repr=False)

    @cached_property
    def visits(self) -> Sequence[Visit]:
        return self.visits_of(self.job)

    @property
    def name(self) -> str:
        return self.entry.id if self.entry else self.job

    @property
    def size(self) -> int:
        return self.entry.size if self.entry else int(self.plan["size"])

    @cached_property
    def measured(self) -> set[str]:
        return {name for visit in self.visits for name in visit.measured}

    @cached_property
    def verdict(self) -> Verdict:
        """Breaking an inspection off does not undo the failures that have decided it."""
        stored = self.entry.verdict if self.entry else Verdict.ABORTED
        return Verdict.FAIL if stored not in DECIDED and self._has_failed() else stored

    @property
    def has_passed_its_sample(self) -> bool:
        """Whether or not it was then concluded."""
        plan, judged = sampling_used(self.plan), judged_last(self.visits)
        if plan is None or len(judged) < plan.sample_size:
            return False
        return sum(visit.verdict is not Verdict.PASS for visit in judged) < plan.reject

    def _has_failed(self) -> bool:
        failed = [visit for visit in judged_last(self.visits) if visit.failures]
        if plan := sampling_used(self.plan):
            return len(failed) >= min(plan.reject, self.size)
        if any(visit.repeat and visit.checks[-1] in visit.failures for visit in failed):
            return True
        count = len({visit.serial for visit in failed if not visit.wears})
        allowed = self.plan.get("max_rejects")
        return count == self.size or (allowed is not None and count > allowed)


def inspections_of(
    entries: Iterable[LotResult],
    unfinished: Iterable[Unfinished],
    visits_of: Callable[[str], Sequence[Visit]],
) -> list[Inspected]:
    """Oldest first by their own clocks, since a plant hears of them in any order."""
    found: dict[str, Inspected] = {}
    for lot in entries:
        first = found[lot.job].first_heard_at if lot.job in found else lot.recorded_at
        found[lot.job] = Inspected(lot.job, lot.lot, lot.procedure, lot.plan, first, lot, visits_of)
    for job in unfinished:
        if job.plan and job.job not in found:
            facts = (job.job, job.lot, job.procedure, job.plan, job.began_at)
            found[job.job] = Inspected(*facts, None, visits_of)
    return sorted(found.values(), key=lambda inspected: inspected.first_heard_at)
