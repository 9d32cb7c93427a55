"""What a lot's results come to, when it is inspected and again when a review is closed."""

from collections.abc import Mapping, Sequence
from typing import Any

from acceptance import Verdict
from acceptance.lots import Decision, Task
from acceptance.wording import _
from bench.jobs.lots.serials import Serials
from bench.records.entries import LotResult, Result, standing
from bench.records.unfinished import Change, finishing, shelving
from procedures.procedure import AnyProcedure


def standing_results(results: Sequence[Result]) -> dict[Task, Result]:
    """The visits to the bench that need not be made again."""
    return {
        Task(result.unit, result.checks, result.repeat): result.decided
        for result in standing(results)
        if not result.verdict.stopped
    }


def putting_away(lot: LotResult) -> Change:
    """The job of a lot that has its verdict is kept only for as long as a review is open."""
    if any(each.decided.verdict is Verdict.REVIEW for each in standing(lot.results)):
        return shelving(lot.job, lot.recorded_at)
    return finishing(lot.job)


def outcome_of(
    decision: Decision,
    procedure: AnyProcedure | None,
    done: Mapping[Task, Result],
    serials: Serials,
) -> dict[str, Any]:
    """The fields of a lot's entry that follow from the decision."""
    decision = _without_known_rejects(decision, done)
    first_visits = {task.unit: result for task, result in done.items() if not task.repeat}
    measured = [first_visits[unit] for unit in decision.accepted if unit in first_visits]
    values = {result.serial: result.values for result in measured}
    return {
        "verdict": decision.verdict,
        "reasons": decision.reasons,
        "accepted": tuple(filter(None, map(serials.planned, decision.accepted))),
        "sets": procedure.match_sets(values) if procedure else (),
    }


def _without_known_rejects(decision: Decision, done: Mapping[Task, Result]) -> Decision:
    """A review or a retest may let a sample stop short of a part that has already failed."""
    doubted = {task.unit: r.serial for task, r in done.items() if r.verdict is not Verdict.PASS}
    serials = ", ".join(doubted[unit] for unit in decision.accepted if unit in doubted)
    if not serials:
        return decision
    accepted = tuple(unit for unit in decision.accepted if unit not in doubted)
    reason = _("Tested beyond the sample and not passed, so held back: {serials}.", serials=serials)
    return Decision(decision.verdict, accepted, (*decision.reasons, reason))
