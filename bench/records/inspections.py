"""A lot's inspections as they stand, whether or not they were carried to their end."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cached_property
from typing import Any

from acceptance import Verdict
from acceptance.lots import WEARING_CHECKS
from acceptance.wording import _
from bench.records.entries import LotResult, Retest, Review, prevailing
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
    def task(self) -> tuple[object, ...]:
        return self.job, self.serial, self.checks, self.repeat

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
    decided = prevailing(reviews)
    return [replace(v, verdict=decided[v.id].verdict) if v.id in decided else v for v in visits]


def judged_last(visits: Sequence[Visit]) -> list[Visit]:
    """Only a retest that came to a verdict takes the place of a result. Another job never does.

    Nor does a station that was restored from a backup, and tested the part again unawares.
    """
    judged = [visit for visit in visits if visit.is_judged]
    last = {visit.task: visit for visit in judged}
    retested = {visit.retest.of for visit in visits if visit.retest}
    replaced = {visit.retest.of for visit in judged if visit.retest}
    replaced |= {v.id for v in judged if v.id in retested and v is not last[v.task]}
    return [visit for visit in judged if visit.id not in replaced]


def last_entries(entries: Sequence[LotResult]) -> list[LotResult]:
    """Those of one job's entries that no other goes on from, oldest first.

    It goes by what they hold, since a plant hears of a restored station's chains in any order.
    """
    ranked = sorted(entries, key=_progress)
    superseded = {lot.supersedes for lot in entries}
    last = [
        lot
        for place, lot in enumerate(ranked, start=1)
        if lot.id not in superseded and not any(_resumes(later, lot) for later in ranked[place:])
    ]
    return sorted(last, key=lambda lot: lot.recorded_at)


def _progress(lot: LotResult) -> tuple[int, ...]:
    return len(lot.result_ids), len(lot.reviews), len(lot.interruptions), not lot.verdict.stopped


def _resumes(later: LotResult, lot: LotResult) -> bool:
    reviews = {review.id for review in later.reviews}
    return (
        lot.verdict not in DECIDED
        and set(later.result_ids).issuperset(lot.result_ids)
        and reviews.issuperset(review.id for review in lot.reviews)
    )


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
    is_alone: bool = True
    """False if its job was carried on twice, by a station and by one restored from its backup."""

    @cached_property
    def visits(self) -> Sequence[Visit]:
        visits = self.visits_of(self.job)
        if self.entry is None or self.is_alone:
            return visits
        own = set(self.entry.result_ids)
        return [visit for visit in visits if visit.id in own]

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
            return len({visit.serial for visit in failed}) >= min(plan.reject, self.size)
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
    by_job: dict[str, list[LotResult]] = {}
    for lot in entries:
        by_job.setdefault(lot.job, []).append(lot)
    found = []
    for own in by_job.values():
        first, last = min(lot.recorded_at for lot in own), last_entries(own)
        found += [
            Inspected(
                lot.job, lot.lot, lot.procedure, lot.plan, first, lot, visits_of, len(last) < 2
            )
            for lot in last
        ]
    for job in unfinished:
        if job.plan and job.job not in by_job:
            facts = (job.job, job.lot, job.procedure, job.plan, job.began_at)
            found.append(Inspected(*facts, None, visits_of))
    return sorted(found, key=lambda inspected: inspected.first_heard_at)


def with_strays(inspections: Sequence[Inspected]) -> list[Inspected]:
    """And one with no entry for each job that has results which none of its entries knows of.

    They were made after a backup, and then lost to the station. That one weighs all of the job's.
    """
    entries = (each.entry for each in inspections if each.entry)
    counted = {result_id for entry in entries for result_id in entry.result_ids}
    strays = {
        each.job: replace(each, entry=None, plan=each.plan | {"size": each.size})
        for each in inspections
        if each.entry
        and (each.entry.verdict in DECIDED or not each.is_alone)  # Or else it may be running.
        and any(visit.id not in counted for visit in each.visits_of(each.job))
    }
    found = (*inspections, *strays.values())
    return [replace(each, is_alone=False) if each.job in strays else each for each in found]


def told_twice(courses: Sequence[Inspected]) -> str:
    """Of one job that was carried on more than once."""
    decided = [each.name for each in courses if each.entry and each.entry.verdict in DECIDED]
    if len(decided) > 1:
        return _(
            "One inspection was decided more than once, as after a station is restored from a "
            "backup: {ids}. Every verdict and result counts.",
            ids=", ".join(decided),
        )
    return _(
        "Part of inspection {id} was made more than once, as after a station is restored from a "
        "backup. Every result counts.",
        id=decided[0] if decided else courses[0].name,
    )
