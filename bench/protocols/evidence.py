"""All that the records hold on the subject of a protocol."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import sqlalchemy as sa

from acceptance import BadInput, Verdict
from acceptance.wording import _
from bench.files.validation import adapter_for
from bench.records.chain import Head
from bench.records.entries import LotResult, Result, Review, standing
from bench.records.query import Query
from bench.records.schema import entries
from bench.records.store import Records

_SERIALS_AT_ONCE = 500


@dataclass(frozen=True)
class Evidence:
    entry: Result | LotResult
    results: Sequence[Result]
    reviews: dict[str, Review]
    """By the result that each one closes."""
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
        labelled = ((each.serial, self.attributes(each)) for each in standing(self.results))
        return {serial: labels["group"] for serial, labels in labelled if "group" in labels}

    def verdict(self, result: Result) -> Verdict:
        return self.reviews.get(result.id, result).verdict

    def attributes(self, result: Result) -> dict[str, str]:
        return result.attributes | self.reviews.get(result.id, result).attributes


def gather(records: Records, entry_id: str) -> Evidence:
    entry = records.get(entry_id)
    if isinstance(entry, Review):
        entry = records.get(entry.result_id)
    if not isinstance(entry, Result | LotResult):
        raise BadInput(_("Record {id} is not of a part or a lot. It has no protocol.", id=entry_id))
    of_job = Query(job=entry.job)
    if isinstance(entry, LotResult):
        results, reviews = entry.results, entry.reviews
        (newest,) = records.lots(replace(of_job, last=1))
    else:
        results = (entry,)
        reviews = tuple(r for r in records.find(Review, of_job) if r.result_id == entry.id)
    retests = [each for each in _retests(records, entry, results) if not _led_to(each, entry)]
    return Evidence(
        entry,
        results,
        {review.result_id: review for review in reviews},
        sorted(retests, key=lambda result: result.recorded_at),
        newest.id if isinstance(entry, LotResult) and newest.id != entry.id else None,
        records.head(entry.id),
        list(_altered(records, entry.job)),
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


def _altered(records: Records, job: str) -> Iterator[str]:
    """So that a true head is not printed under false figures. `verify` checks the whole chain."""
    before = entries.alias()
    follows = (before.c.chain == entries.c.chain) & (before.c.number == entries.c.number - 1)
    rows = sa.select(entries, before.c.digest.label("earlier")).outerjoin(before, follows)
    with records.database.reading() as connection:
        for row in connection.execute(rows.where(entries.c.job == job)).mappings():
            head = Head(row["chain"], row["number"] - 1, row["earlier"] or "")
            if head.after(dict(row)).digest != row["digest"]:
                yield row["id"]


def _retests(
    records: Records, entry: Result | LotResult, results: Sequence[Result]
) -> Iterator[Result]:
    """A serial in another lot is another part, but one with no lot may well be this one."""
    own = {result.id for result in results}
    serials = list({result.serial for result in results})
    columns = entries.c
    alike = sa.select(columns.id, columns.lot, columns.body).where(
        columns.kind == Result.kind,
        columns.part == entry.part,
        columns.procedure == entry.procedure,
        columns.simulated == entry.simulated,
    )
    with records.database.reading() as connection:
        for first in range(0, len(serials), _SERIALS_AT_ONCE):
            some = serials[first : first + _SERIALS_AT_ONCE]
            for row in connection.execute(alike.where(columns.serial.in_(some))):
                if row.id not in own and (None in (row.lot, entry.lot) or row.lot == entry.lot):
                    yield adapter_for(Result).validate_json(row.body)
