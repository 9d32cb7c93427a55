"""One disposition for a lot, from every test that was made under its number."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from acceptance import BadInput, Verdict
from acceptance.base_part import BasePart
from acceptance.lots import WEARING_CHECKS, Disposition
from acceptance.wording import _, some_of
from bench.files.parts import part_named
from bench.records.entries import LotResult, WholeLot
from bench.records.inspections import DECIDED, Inspected, Visit, judged_last, told_twice
from bench.records.near_matches import outline, supplier_key

_Finding = tuple[Disposition, str]
"""The best that the lot can be, and why."""


def part_of(designation: str, plans: Iterable[dict[str, object]]) -> BasePart | None:
    """None for a part that only a file describes, if no plan has kept that file's keys."""
    for name in (*(plan.get("part") for plan in plans), designation):
        if isinstance(name, str | dict):
            with suppress(BadInput):
                return part_named(name)
    return None


def of_one_supplier(lot: LotResult, inspections: Sequence[Inspected]) -> list[Inspected]:
    """An inspection that names no supplier is of the only one that is named.

    Where several are, nobody can tell whose it is, so it can harm each and help none.
    """
    keys = [supplier_key(each.plan.get("supplier")) for each in inspections]
    own = supplier_key(lot.plan.get("supplier"))
    if len({own, *keys} - {""}) < 2:
        return list(inspections)
    return [
        each
        for each, key in zip(inspections, keys, strict=True)
        if key == own or (not key and each.verdict is not Verdict.PASS)
    ]


@dataclass(frozen=True)
class LotTests:
    lot: LotResult
    inspections: Sequence[Inspected]
    singles: Sequence[Visit]
    """The tests of single parts that name the lot."""
    running: Sequence[str] = ()
    """The serials that are part-way through a long test."""
    notes: Sequence[str] = ()

    def whole(self) -> WholeLot:
        findings = [*self._rejections(), *self._doubts(), *self._doubles()]
        findings += self._parts_out()
        fit_count = min(self._size - len(self._unfit), self._size_offered)
        if self._failed and fit_count <= 0:
            findings.append((Disposition.REJECTED, _("No part is fit for use.")))
        ranked = list(Disposition)
        findings.sort(key=lambda finding: -ranked.index(finding[0]))
        disposition = findings[0][0] if findings else Disposition.ACCEPTED
        accepted = (s for each in self._passed if each.entry for s in each.entry.accepted)
        fit = tuple(serial for serial in dict.fromkeys(accepted) if self.is_fit(serial))
        tries = Counter((v.serial, v.checks, v.repeat) for v in self._visits if v.is_judged)
        jobs = [each.job for each in self.inspections] + [visit.job for visit in self.singles]
        return WholeLot(
            disposition=disposition,
            checks=tuple(self._counts),
            missing_checks=self._missing_checks(),
            size=self._size,
            fit_count=max(fit_count, 0) if disposition.releases else 0,
            fit=fit if disposition.releases else (),
            retests=tries.total() - len(tries),
            reasons=tuple(dict.fromkeys(reason for _disposition, reason in findings)),
            notes=tuple(dict.fromkeys(self._notes())),
            jobs=tuple(dict.fromkeys(jobs)),
        )

    def is_fit(self, serial: str) -> bool:
        return self._part(serial) not in self._unfit

    def has_failed_or_worn(self, serial: str, besides_job: str) -> bool:
        return bool(self._spoilers.get(self._part(serial), set()) - {besides_job})

    def _rejections(self) -> Iterator[_Finding]:
        for each in self.inspections:
            if each.verdict is Verdict.FAIL:
                failures = {name for v in judged_last(each.visits) for name in v.failures}
                moments = [each.first_heard_at, *(visit.recorded_at for visit in each.visits)]
                if each.entry and each.entry.verdict is Verdict.FAIL:
                    moments.append(each.entry.recorded_at)
                cause = _("Inspection {id} rejected the lot.", id=each.name)
                finding = (Disposition.REJECTED, cause)
                yield self._unless_resubmitted(finding, each.job, failures, max(moments))
        # Such a test is made on a few parts for the sake of all, and no scheme has weighed these.
        weighed = {each.job for each in self.inspections if each.verdict in DECIDED}
        for visit in self._judged:
            if visit.wears and visit.failures and visit.job not in weighed:
                cause = _("{serial} failed an endurance test.", serial=visit.serial)
                finding, failures = (Disposition.HELD, cause), set(visit.failures)
                yield self._unless_resubmitted(finding, visit.job, failures, visit.recorded_at)

    def _unless_resubmitted(
        self, finding: _Finding, job: str, failures: set[str], failed_at: datetime
    ) -> _Finding:
        """Only a later inspection of all that failed can undo a failure."""
        disposition, cause = finding
        later = (e for e in self._passed if e.first_heard_at > failed_at and e.job != job)
        again = [each for each in later if failures and failures <= each.measured]
        for each in again:
            if reason := each.plan.get("resubmission"):
                sequel = _("It was resubmitted: '{reason}'", reason=reason)
                return Disposition.ACCEPTED, cause + " " + sequel
        if again:
            sequel = _("It was inspected again, but that plan gives no reason for resubmission.")
            return Disposition.HELD, cause + " " + sequel
        return disposition, cause

    def _doubts(self) -> Iterator[_Finding]:
        for each in self.inspections:
            if each.verdict is Verdict.REVIEW:
                yield Disposition.HELD, _("Inspection {id} waits for a review.", id=each.name)
            elif each.verdict not in DECIDED and not self._is_made_up_for(each):
                yield Disposition.HELD, _("Inspection {id} is not complete.", id=each.name)

    def _doubles(self) -> Iterator[_Finding]:
        for job in dict.fromkeys(each.job for each in self.inspections if not each.is_alone):
            yield Disposition.ACCEPTED, told_twice([e for e in self.inspections if e.job == job])

    def _is_made_up_for(self, unfinished: Inspected) -> bool:
        decided = [each for each in self.inspections if each.verdict in DECIDED]
        if unfinished.verdict is Verdict.INCOMPLETE and not unfinished.measured:
            return bool(decided)  # It was closed before it found anything.
        if asked := {name for visit in unfinished.visits for name in visit.asked}:
            alike = (each for each in decided if each.size >= unfinished.size - len(self._unfit))
            return asked <= {name for each in alike for name in each.measured}
        return any(each.procedure == unfinished.procedure for each in decided)

    def _parts_out(self) -> Iterator[_Finding]:
        if serials := some_of(self._failed):
            yield Disposition.SORTED, _("Failed, and to be kept out: {serials}.", serials=serials)
        if serials := some_of(self._undecided):
            reason = _("With no verdict, and to be kept out: {serials}.", serials=serials)
            yield Disposition.SORTED, reason
        if serials := some_of([each for each in self._worn if each not in self._failed]):
            reason = _("Worn by a test, and to be kept out: {serials}.", serials=serials)
            yield Disposition.ACCEPTED, reason

    def _missing_checks(self) -> tuple[str, ...]:
        """A check counts if it was made on a whole lot by its plan, or on as many as are asked."""
        part = part_of(self.lot.part, (each.plan for each in self.inspections))
        if part is None:
            return ()
        gentle = [each for each in self.inspections if WEARING_CHECKS.isdisjoint(each.measured)]
        size = max((each.size for each in gentle), default=self._size)
        left = size - len(self._unfit)
        whole = [each for each in gentle if each.verdict in DECIDED and each.size >= left]
        due = (name for each in self.inspections if each.entry for name in each.entry.also_required)
        required = tuple(dict.fromkeys((*part.required_checks, *due)))
        samples = part.sample_sizes(size, required)
        return tuple(
            check
            for check in required
            if not any(check in each.measured for each in whole)
            and self._counts.get(check, 0) < max(1, samples.get(check, left))
        )

    def _notes(self) -> Iterator[str]:
        yield from (note for each in self.inspections if each.entry for note in each.entry.notes)
        yield from self.notes
        if not self._worn:  # Or else its own bench test has overtaken that note.
            periodic = (each.entry.periodic_note for each in self.inspections if each.entry)
            yield from list(filter(None, periodic))[-1:]
        if alike := [" / ".join(each) for each in self._spellings]:
            yield _("Serials that may be the same part's: {serials}.", serials=some_of(alike))
        if len(sizes := sorted({each.size for each in self.inspections})) > 1:
            sizes_text = ", ".join(map(str, sizes))
            yield _("The inspections give the lot different sizes: {sizes}.", sizes=sizes_text)

    @cached_property
    def _visits(self) -> list[Visit]:
        inspected = {visit.id: visit for each in self.inspections for visit in each.visits}
        return [*inspected.values(), *self.singles]

    @cached_property
    def _judged(self) -> list[Visit]:
        return judged_last(self._visits)

    @cached_property
    def _passed(self) -> list[Inspected]:
        return [each for each in self.inspections if each.verdict is Verdict.PASS]

    @cached_property
    def _counts(self) -> Counter[str]:
        """On how many parts each check was made."""
        made = ((name, self._part(v.serial)) for v in self._visits for name in v.measured)
        return Counter(name for name, _part in dict.fromkeys(made))

    @cached_property
    def _size_offered(self) -> int:
        """A lot may have been shared out between stations, and may come back smaller."""
        parts = {(n, self._part(v.serial)) for i in self._passed for v in i.visits for n in v.asked}
        counts = Counter(name for name, _part in parts).values()
        return max([*counts, *(each.size for each in self._passed)], default=self._size_stated)

    @cached_property
    def _size_stated(self) -> int:
        return max((each.size for each in self.inspections), default=self.lot.size)

    @property
    def _size(self) -> int:
        return max(self._size_stated, self._size_offered)

    @cached_property
    def _failed(self) -> list[str]:
        return self._parts(visit.serial for visit in self._judged if visit.failures)

    @cached_property
    def _worn(self) -> list[str]:
        return self._parts([*(v.serial for v in self._visits if v.wears), *self.running])

    @cached_property
    def _undecided(self) -> list[str]:
        passed = {(v.serial, n) for v in self._judged if v.verdict is Verdict.PASS for n in v.asked}
        concluded = {each.job for each in self._passed}
        skipped = (
            visit.serial
            for visit in self._visits
            if visit.verdict is Verdict.INCOMPLETE
            and (visit.measured or visit.job in concluded)
            and not all((visit.serial, name) in passed for name in visit.asked)
        )
        waiting = (visit.serial for visit in self._judged if visit.verdict is Verdict.REVIEW)
        known = {*self._failed, *self._worn}
        return [part for part in self._parts([*waiting, *skipped]) if part not in known]

    @cached_property
    def _unfit(self) -> set[str]:
        return {*self._failed, *self._worn, *self._undecided}

    @cached_property
    def _spoilers(self) -> dict[str, set[str]]:
        """By part, the jobs in which it failed or was worn."""
        jobs: dict[str, set[str]] = {}
        for v in (*(v for v in self._judged if v.failures), *(v for v in self._visits if v.wears)):
            jobs.setdefault(self._part(v.serial), set()).add(v.job)
        return jobs

    def _parts(self, serials: Iterable[str]) -> list[str]:
        return list(dict.fromkeys(map(self._part, serials)))

    def _part(self, serial: str) -> str:
        return self._first_spellings.get(serial, serial)

    @cached_property
    def _rosters(self) -> list[set[str]]:
        """The serials that each inspection knows."""
        rosters = [
            {*(visit.serial for visit in each.visits), *(each.entry.accepted if each.entry else ())}
            for each in self.inspections
        ]
        return [*rosters, set(self.lot.accepted)]

    @cached_property
    def _spellings(self) -> list[list[str]]:
        alike: dict[str, list[str]] = {}
        for serial in sorted({visit.serial for visit in self.singles}.union(*self._rosters)):
            alike.setdefault(outline(serial), []).append(serial)
        return [serials for serials in alike.values() if len(serials) > 1]

    @cached_property
    def _first_spellings(self) -> dict[str, str]:
        """Serials that look alike are one part's, unless one inspection has had them both."""
        return {
            serial: serials[0]
            for serials in self._spellings
            if all(len(roster.intersection(serials)) < 2 for roster in self._rosters)
            for serial in serials
        }
