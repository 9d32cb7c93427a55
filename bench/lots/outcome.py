"""What a lot's results come to, when it is inspected and again when a review is closed."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from acceptance import Verdict
from acceptance.lots import Decision, Task
from bench.lots.serials import Serials
from bench.records.entries import Result, Review, standing
from procedures.procedure import AnyProcedure


def as_decided(result: Result, review: Review | None) -> Result:
    """With a person's verdict in place of each `review`. It is for reckoning, not for storing."""
    if review is None:
        return result
    measurements = tuple(
        replace(taken, verdict=review.verdict) if taken.verdict is Verdict.REVIEW else taken
        for taken in result.measurements
    )
    attributes = result.attributes | review.attributes
    return replace(result, verdict=review.verdict, measurements=measurements, attributes=attributes)


def standing_results(results: Sequence[Result], reviews: Iterable[Review]) -> dict[Task, Result]:
    """The visits to the bench that need not be made again."""
    closing = {review.result_id: review for review in reviews}
    return {
        Task(result.unit, result.checks, result.repeat): as_decided(result, closing.get(result.id))
        for result in standing(results)
        if not result.verdict.stopped
    }


def outcome_of(
    decision: Decision,
    procedure: AnyProcedure | None,
    done: Mapping[Task, Result],
    serials: Serials,
) -> dict[str, Any]:
    """The fields of a lot's entry that follow from the decision."""
    first_visits = {task.unit: result for task, result in done.items() if not task.repeat}
    measured = [first_visits[unit] for unit in decision.accepted if unit in first_visits]
    values = {result.serial: result.values for result in measured}
    return {
        "verdict": decision.verdict,
        "reasons": decision.reasons,
        "accepted": tuple(filter(None, map(serials.planned, decision.accepted))),
        "sets": procedure.match_sets(values) if procedure else (),
    }
