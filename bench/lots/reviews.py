"""Closes a `review` with a person's decision, and decides the part's lot again."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from functools import partial
from random import Random
from typing import Any

from acceptance import BadInput, Verdict
from acceptance.lots import Decision, Scheme, Sorting, Task
from acceptance.wording import _
from bench.files.names import checked_name, checked_reason
from bench.files.validation import validated
from bench.lots.outcome import outcome_of, standing_results
from bench.lots.plan import Plan
from bench.lots.serials import ASK, Serials
from bench.records import chain
from bench.records.entries import LotResult, Result, Review, new_id
from bench.records.query import Query
from bench.records.store import Records
from bench.station.locks import exclusively
from procedures import Prompt

_INHERITED = ("job", "procedure", "part", "standard", "lot", "serial", "station", "simulated")


@dataclass(frozen=True)
class Closing:
    review: Review
    lot: LotResult | None
    """The lot's new entry, with its results. None if there is no lot, or it was stopped."""


class _Untested(Exception):
    """The decision calls for a part that has not been to the bench."""


def open_reviews(records: Records, query: Query | None = None) -> list[Result]:
    """The results that still wait for a person, oldest first."""
    closed = {review.result_id for review in records.find(Review)}
    waiting = records.results(replace(query or Query(), verdict=Verdict.REVIEW))
    return [
        result for result in waiting if result.id not in closed and not _retested(records, result)
    ]


def close_review(
    records: Records, result_id: str, verdict: Verdict | str, *, by: str, reason: str
) -> Closing:
    """The result and the lot's earlier entry stay as they are."""
    if verdict not in (Verdict.PASS, Verdict.FAIL):
        raise BadInput(_("A review is closed with pass or fail."))
    by, reason = checked_name(by), checked_reason(reason)
    result = records.get(result_id)
    if not isinstance(result, Result) or result.verdict is not Verdict.REVIEW:
        raise BadInput(
            _("'{id}' is not a part under review. 'qcbench review' lists those.", id=result_id)
        )
    with exclusively(result.job, _("This lot is still being worked on. Try again after that.")):
        earlier = list(records.find(Review, Query(job=result.job)))
        for each in earlier:
            if each.result_id == result.id:
                raise BadInput(
                    _("{name} has already closed it: record {id}.", name=each.operator, id=each.id)
                )
        if _retested(records, result):
            raise BadInput(_("A retest has taken the place of '{id}'.", id=result.id))
        review = _review_of(result, Verdict(verdict), by, reason)
        lot = _reconsidered(records, (*earlier, review))
        both_or_neither = partial(chain.extend, row=chain.row_of(lot)) if lot else None
        records.append(review, also=both_or_neither)
    return Closing(review, lot)


def _retested(records: Records, result: Result) -> bool:
    others = records.results(Query(serial=result.serial))
    return result.id in {other.retest.of for other in others if other.retest}


def _review_of(result: Result, verdict: Verdict, by: str, reason: str) -> Review:
    now = datetime.now(UTC)
    return Review(
        **{name: getattr(result, name) for name in _INHERITED},
        id=new_id(now),
        recorded_at=now,
        operator=by,
        verdict=verdict,
        result_id=result.id,
        reason=reason,
        attributes=result.attributes_if_passed if verdict is Verdict.PASS else {},
    )


def _reconsidered(records: Records, reviews: tuple[Review, ...]) -> LotResult | None:
    latest = reviews[-1]
    headings = list(records.lots(Query(job=latest.job, last=1)))
    # A lot that was stopped has no verdict to change. Resuming it heeds the decisions.
    if not headings or headings[0].verdict.stopped:
        return None
    lot = records.get(headings[0].id)
    assert isinstance(lot, LotResult)
    return replace(
        lot,
        **_replayed(lot, reviews),
        id=new_id(latest.recorded_at),
        recorded_at=latest.recorded_at,
        operator=latest.operator,
        software=latest.software,
        supersedes=lot.id,
        reviews=reviews,
    )


def _replayed(lot: LotResult, reviews: Sequence[Review]) -> dict[str, Any]:
    """The lot's own scheme is run again from its seed, on the results as they now stand."""
    known = {result.unit: result.serial for result in lot.results}
    scheme: Scheme
    if "file" in lot.plan:  # It was judged from a table, every row of which is a part.
        procedure, serials = None, Serials(ASK, "", _nobody, known)
        scheme = Sorting(lot.size, lot.results[0].checks, max_rejects=lot.plan["max_rejects"])
    else:
        plan = validated(Plan, lot.plan, lot.id)
        procedure, scheme = plan.procedure_for(plan.checks), plan.scheme()
        serials = Serials(plan.serials, plan.lot, _nobody, known)
    done = standing_results(lot.results, reviews)

    def examine(task: Task) -> Result:
        if task not in done:
            raise _Untested
        return done[task]

    try:
        decision = scheme.decide(examine, Random(lot.seed))
    except _Untested:
        reason = _("The lot cannot be decided until more of its parts are tested.")
        decision = Decision(Verdict.INCOMPLETE, (), (reason,))
    return outcome_of(decision, procedure, done, serials)


def _nobody(_prompt: Prompt, _unit: int) -> str:
    raise _Untested
