"""All that the records hold on the subject of a protocol."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from acceptance import BadInput, Specification
from acceptance.base_part import BasePart
from acceptance.groups import MatchedSet
from acceptance.wording import _, some_of
from bench.lab.letterhead import Letterhead, letterhead_in
from bench.lab.tables import PartTables
from bench.records.chain import Head
from bench.records.disposition import part_of
from bench.records.entries import Issue, Judgement, LotResult, Result, Review, WholeLot, standing
from bench.records.inspections import DECIDED
from bench.records.query import Query
from bench.records.store import Records
from bench.records.verification import altered_in
from bench.reporting.dispositions import headline
from bench.reporting.figures import verdict_text
from bench.reporting.units import Units


@dataclass(frozen=True, kw_only=True)
class Evidence:
    entry: Result | LotResult
    inspections: Sequence[LotResult]
    """Of a lot, all that it has had. Of a part, the one that it was tested in."""
    results: Sequence[Result]
    reviews: Sequence[Review]
    retests: Sequence[Result]
    """The same parts' other visits to the same test."""
    superseded_by: str | None
    head: Head | None
    altered: Sequence[str]
    """The entries that no longer match their digests."""
    letterhead: Letterhead
    part: BasePart | None
    tables: PartTables
    issue: Issue | None = None
    replaced_issues: Sequence[Issue] = ()

    @property
    def whole(self) -> WholeLot:
        assert isinstance(self.entry, LotResult)
        assert self.entry.whole
        return self.entry.whole

    @property
    def statement(self) -> str:
        if isinstance(self.entry, Result):
            return verdict_text(self.entry.decided.verdict)
        return headline(self.whole)

    @property
    def units(self) -> Units:
        return Units(self.letterhead.force_unit, self.letterhead.length_unit)

    @cached_property
    def batches(self) -> list[tuple[LotResult | None, list[Result]]]:
        """Each inspection with its results, and then the results of none."""
        jobs = Counter(each.job for each in self.inspections)
        batches: list[tuple[LotResult | None, list[Result]]] = []
        for lot in self.inspections:
            own = [result for result in self.results if result.job == lot.job]
            if jobs[lot.job] > 1 or lot.verdict in DECIDED:  # The job may have gone on twice.
                ids = set(lot.result_ids)
                own = [result for result in own if result.id in ids]
            batches.append((lot, own))
        counted = {result.id for _lot, own in batches for result in own}
        others = [result for result in self.results if result.id not in counted]
        return [*batches, (None, others)] if others else batches

    def planned(self, key: str) -> dict[str, Any]:
        """A table of the plans, in which a later one's keys prevail."""
        tables = (each.plan.get(key) or {} for each in self.inspections)
        return {name: value for table in tables for name, value in table.items() if value}

    @cached_property
    def replaced(self) -> set[str]:
        return {each.retest.of for each in (*self.results, *self.retests) if each.retest}

    def attribute(self, name: str) -> dict[str, str]:
        """By serial, of each part that has one, such as a belt's length group."""
        labelled = ((each.serial, each.decided.attributes) for each in standing(self.results))
        return {serial: labels[name] for serial, labels in labelled if name in labels}

    @cached_property
    def sets(self) -> list[MatchedSet]:
        """Those of the latest inspection that made any, less any with a belt that is not fit."""
        made = [each.sets for each in self.inspections if each.sets]
        fit = set(self.whole.fit)
        return [each for each in made[-1] if fit.issuperset(each.serials)] if made else []


def gather(records: Records, entry_id: str) -> Evidence:
    entry = records.get(entry_id)
    if isinstance(entry, Review):
        entry = records.get(entry.result_id)
    if not isinstance(entry, Result | LotResult):
        raise BadInput(_("Record {id} is not of a part or a lot. It has no protocol.", id=entry_id))
    letterhead, last = letterhead_in(records.folder), records.last_lots(entry.job)
    is_last = any(lot.id == entry.id for lot in last)
    newest = last[-1] if last and not is_last else None
    units = Units(letterhead.force_unit, letterhead.length_unit)
    jobs: Sequence[str] = (entry.job,)
    if isinstance(entry, LotResult):
        jobs = entry.whole.jobs if entry.whole else jobs
        own_lots = [entry if lot.id == entry.id else lot for lot in last] if is_last else [entry]
        found = (own_lots if job == entry.job else records.last_lots(job) for job in jobs)
        inspections = [lot for lots in found for lot in lots]
        made = len(records.visits(Query(job=entry.job)))
        as_stored = not is_last or (len(last) == 1 and made == len(entry.results))
        batches = [
            entry.results
            if job == entry.job and as_stored
            else tuple(records.results(Query(job=job)))
            for job in jobs
        ]
        reviews = [review for lot in inspections for review in lot.reviews]
    else:
        entry = units.applied_to(entry)
        newest = next((lot for lot in last if entry.id in lot.result_ids), newest)
        inspections = [records.with_whole(newest)] if newest else []
        batches, reviews, newest = [(entry,)], [], None
    results = [result for batch in batches for result in batch]
    reviews += [result.review for result in results if result.review]
    own = {result.id for result in results}
    others = {each.id: each for batch in batches for each in records.other_visits(batch)}
    retests = [each for each in others.values() if not (each.id in own or _led_to(each, entry))]
    part = part_of(entry.part, (lot.plan for lot in inspections))
    return Evidence(
        entry=entry,
        inspections=inspections,
        results=results if isinstance(entry, Result) else list(map(units.applied_to, results)),
        reviews=list({review.id: review for review in reviews}.values()),
        retests=sorted(map(units.applied_to, retests), key=lambda result: result.recorded_at),
        superseded_by=newest.id if newest else None,
        head=records.head(entry.id),
        altered=list(altered_in(records.database, *jobs)),
        letterhead=letterhead,
        part=part,
        tables=PartTables(records, part or _as_recorded(entry, results)),
    )


def _as_recorded(entry: Judgement, results: Sequence[Result]) -> BasePart:
    """Of a part file whose keys no record has kept, there are still the limits."""
    from acceptance.drawings.amended import Described

    limits = {taken.name: taken.limit for result in results for taken in result.measurements}
    return Described(stated=Specification(entry.part, entry.standard, tuple(limits.values())))


def require_unaltered(altered: Sequence[str]) -> None:
    if altered:
        raise BadInput(
            _(
                "These records were changed after they were stored: {serials}. "
                "Run 'qcbench verify'.",
                serials=some_of(altered),
            )
        )


def newest_id(records: Records, lot: str | None, serial: str | None) -> str:
    """Of a part's results, or else of a lot's verdicts. A simulation never hides a real one."""
    kind: type[Judgement] = LotResult if serial is None else Result
    for simulated in (False, True):
        query = Query(lot=lot, serial=serial, simulated=simulated, last=1)
        if found := list(records.find(kind, query)):
            return found[0].id
    raise BadInput(
        _("No record in {folder} matches. 'qcbench records' lists them.", folder=records.place)
    )


def _led_to(result: Result, entry: Result | LotResult) -> bool:
    """A test that was stopped and resumed is one test, with an interruption."""
    stopped = result.job == entry.job and result.verdict.stopped
    return stopped and bool(entry.interruptions) and result.recorded_at <= entry.recorded_at
