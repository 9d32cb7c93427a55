"""Closes a `review` with a person's decision, and decides the part's lot again."""

from dataclasses import dataclass, replace
from datetime import UTC, datetime

from acceptance import BadInput, Verdict
from acceptance.wording import _
from bench.files.names import checked_reason
from bench.jobs.lots.outcome import putting_away
from bench.jobs.lots.replay import decided_whole, needs_more_parts, replayed, without_unfit
from bench.lab.accounts import Forbidden
from bench.lab.library import folded
from bench.records.entries import LotResult, Proved, Result, Review, new_id, with_reviews
from bench.records.query import Query
from bench.records.store import Records
from bench.records.unfinished import Change, shelving
from bench.station.locks import exclusively

_INHERITED = ("job", "procedure", "part", "standard", "lot", "station", "simulated")


@dataclass(frozen=True)
class Closing:
    review: Review
    lot: LotResult | None
    """The lot's new entry, with its results. None if there is no lot, or it was stopped."""


def open_reviews(records: Records, query: Query | None = None) -> list[Result | LotResult]:
    """What still waits for a person: parts, and then lots that wait for none of their parts."""
    query = replace(query or Query(), verdict=Verdict.REVIEW)
    lots = [lot for lot in records.find(LotResult, query) if _waits_as_a_whole(records, lot)]
    return [*_waiting_parts(records, query), *map(records.with_whole, lots)]


def closed_reviews(records: Records, query: Query) -> dict[str, Review]:
    """By the id of the part's or the lot's entry that each has closed."""
    return {review.result_id: review for review in records.find(Review, query)}


def store_review(
    records: Records, entry_id: str, verdict: Verdict | str, by: str, reason: str
) -> Closing:
    if verdict not in (Verdict.PASS, Verdict.FAIL):
        raise BadInput(_("A review is closed with pass or fail."))
    reason = checked_reason(reason)
    entry = records.get(entry_id)
    if not isinstance(entry, Result | LotResult) or entry.verdict is not Verdict.REVIEW:
        raise BadInput(
            _("'{id}' is not under review. 'qcbench review' lists what is.", id=entry_id)
        )
    _require_own(records, entry_id)
    with exclusively(entry.job, _("This lot is still being worked on. Try again after that.")):
        earlier = tuple(records.find(Review, Query(job=entry.job)))
        _require_open(records, entry, earlier)
        if isinstance(by, Proved):
            _require_anothers(records, entry, by)
        review = _review_of(entry, Verdict(verdict), by, reason)
        lot = _reconsidered(records, (*earlier, review))
        records.append_all([review, lot] if lot else [review], also=_filing(lot) if lot else None)
    return Closing(review, lot and records.with_whole(lot))


def _filing(lot: LotResult) -> Change:
    """A lot that now needs more parts can be resumed."""
    if needs_more_parts(lot):
        return shelving(lot.job, lot.recorded_at, shelved=False)
    return putting_away(lot)


def _waiting_parts(records: Records, query: Query) -> list[Result]:
    results = records.results(query)
    return [each for each in results if not each.review and not _retested(records, each)]


def _waits_as_a_whole(records: Records, lot: LotResult) -> bool:
    newest = records.newest_lot(lot.job) or lot
    parts = Query(job=lot.job, verdict=Verdict.REVIEW)
    return newest.id == lot.id and not _waiting_parts(records, parts)


def _retested(records: Records, result: Result) -> bool:
    others = records.results(Query(serial=result.serial))
    return result.id in {other.retest.of for other in others if other.retest}


def _require_own(records: Records, entry_id: str) -> None:
    """Nothing goes back from a plant, so the station could still decide the other way."""
    if sender := records.sender_of(entry_id):
        raise BadInput(
            _(
                "'{id}' was collected from the station '{name}'. Close its review there.",
                id=entry_id,
                name=sender,
            )
        )


def _require_anothers(records: Records, entry: Result | LotResult, by: str) -> None:
    """A test that was resumed or repeated belongs to everyone who had a hand in it."""
    visits = list(records.results(Query(job=entry.job)))
    if isinstance(entry, Result):
        visits = [each for each in visits if each.unit == entry.unit]
    if folded(by) in {folded(each.operator) for each in visits}:
        raise Forbidden(
            _("{name} made this test, so another person must close its review.", name=by)
        )


def _require_open(records: Records, entry: Result | LotResult, earlier: tuple[Review, ...]) -> None:
    for each in earlier:
        if each.result_id == entry.id:
            raise BadInput(
                _(
                    "{operator} has already closed it: record {id}.",
                    operator=each.operator,
                    id=each.id,
                )
            )
    if isinstance(entry, Result) and _retested(records, entry):
        raise BadInput(_("A retest has taken the place of '{id}'.", id=entry.id))
    if isinstance(entry, LotResult) and not _waits_as_a_whole(records, entry):
        raise BadInput(
            _("This lot is decided by the reviews of its parts. 'qcbench review' lists them.")
        )


def _review_of(entry: Result | LotResult, verdict: Verdict, by: str, reason: str) -> Review:
    now = datetime.now(UTC)
    review = Review(
        **{name: getattr(entry, name) for name in _INHERITED},
        id=new_id(now),
        recorded_at=now,
        operator=by,
        verdict=verdict,
        result_id=entry.id,
        serial=entry.serial if isinstance(entry, Result) else "",
        reason=reason,
    )
    if isinstance(entry, Result) and verdict is Verdict.PASS:
        return replace(review, attributes=entry.attributes_if_passed)
    return review


def _reconsidered(records: Records, reviews: tuple[Review, ...]) -> LotResult | None:
    latest = reviews[-1]
    newest = records.newest_lot(latest.job)
    # A lot that was stopped has no verdict to change. Resuming it heeds the decisions.
    if newest is None or newest.verdict.stopped:
        return None
    lot = records.get(newest.id)
    assert isinstance(lot, LotResult)
    lot = replace(lot, results=with_reviews(lot.results, reviews))
    whole = latest.result_id == lot.id
    lot = replace(
        lot,
        **decided_whole(lot, latest.verdict) if whole else replayed(lot),
        id=new_id(latest.recorded_at),
        recorded_at=latest.recorded_at,
        operator=latest.operator,
        software=latest.software,
        supersedes=lot.id,
        reviews=reviews,
    )
    return without_unfit(records, lot)
