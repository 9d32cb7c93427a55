"""All that the records hold on the subject of a protocol."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from acceptance import BadInput
from acceptance.wording import _
from bench.records.chain import Head
from bench.records.entries import LotResult, Result, Review, standing
from bench.records.query import Query
from bench.records.store import Records
from bench.records.verification import altered_in


@dataclass(frozen=True)
class Evidence:
    entry: Result | LotResult
    results: Sequence[Result]
    reviews: Sequence[Review]
    retests: Sequence[Result]
    """The same parts' other visits to the same test."""
    superseded_by: str | None
    head: Head | None
    altered: Sequence[str]
    """The entries that no longer match their digests."""

    @cached_property
    def replaced(self) -> set[str]:
        return {each.retest.of for each in (*self.results, *self.retests) if each.retest}

    @cached_property
    def groups(self) -> dict[str, str]:
        """The length group of each belt that has one."""
        labelled = ((each.serial, each.decided.attributes) for each in standing(self.results))
        return {serial: labels["group"] for serial, labels in labelled if "group" in labels}


def gather(records: Records, entry_id: str) -> Evidence:
    entry = records.get(entry_id)
    if isinstance(entry, Review):
        entry = records.get(entry.result_id)
    if not isinstance(entry, Result | LotResult):
        raise BadInput(_("Record {id} is not of a part or a lot. It has no protocol.", id=entry_id))
    superseded_by = None
    if isinstance(entry, LotResult):
        results, reviews = entry.results, entry.reviews
        (newest,) = records.lots(Query(job=entry.job, last=1))
        superseded_by = None if newest.id == entry.id else newest.id
    else:
        results, reviews = (entry,), (entry.review,) if entry.review else ()
    retests = [each for each in records.other_visits(results) if not _led_to(each, entry)]
    return Evidence(
        entry,
        results,
        reviews,
        sorted(retests, key=lambda result: result.recorded_at),
        superseded_by,
        records.head(entry.id),
        list(altered_in(records.database, entry.job)),
    )


def newest_id(records: Records, lot: str | None, serial: str | None) -> str:
    """Of a part's results, or else of a lot's verdicts. A simulation never hides a real one."""
    for simulated in (False, True):
        query = Query(lot=lot, serial=serial, simulated=simulated, last=1)
        if found := list(records.lots(query) if serial is None else records.results(query)):
            return found[0].id
    raise BadInput(
        _("No record in {folder} matches. 'qcbench records' lists them.", folder=records.place)
    )


def _led_to(result: Result, entry: Result | LotResult) -> bool:
    """A test that was stopped and resumed is one test, with an interruption."""
    stopped = result.job == entry.job and result.verdict.stopped
    return stopped and bool(entry.interruptions) and result.recorded_at <= entry.recorded_at
