"""Decides a stored lot again, away from the bench."""

from random import Random
from typing import Any

from acceptance import Verdict
from acceptance.lots import Decision, Scheme, Sorting, Task
from acceptance.wording import _
from bench.files.validation import validated
from bench.jobs.lots.outcome import outcome_of, standing_results
from bench.jobs.lots.plan import Plan
from bench.jobs.lots.serials import ASK, Serials
from bench.records.entries import LotResult, Result
from procedures import Prompt
from procedures.procedure import AnyProcedure


class _Untested(Exception):
    """The decision calls for a part that has not been to the bench."""


def replayed(lot: LotResult) -> dict[str, Any]:
    """The lot's own scheme is run again from its seed, on the results as they now stand."""
    scheme, procedure, serials = _as_planned(lot)
    done = standing_results(lot.results)

    def examine(task: Task) -> Result:
        if task not in done:
            raise _Untested
        return done[task]

    try:
        decision = scheme.decide(examine, Random(lot.seed))
    except _Untested:
        decision = Decision(Verdict.INCOMPLETE, (), (_too_few_tested(),))
    return outcome_of(decision, procedure, done, serials)


def needs_more_parts(lot: LotResult) -> bool:
    return lot.reasons == (_too_few_tested(),)


def decided_whole(lot: LotResult, verdict: Verdict) -> dict[str, Any]:
    """Only a test that wears its sample out leaves a lot to a person, so the sample stays back."""
    _scheme, _procedure, serials = _as_planned(lot)
    tested = {result.unit for result in lot.results}
    rest = tuple(unit for unit in range(1, lot.size + 1) if unit not in tested)
    decision = Decision(verdict, rest if verdict is Verdict.PASS else (), lot.reasons)
    return outcome_of(decision, None, {}, serials)


def _too_few_tested() -> str:
    return _("The lot cannot be decided until more of its parts are tested.")


def _as_planned(lot: LotResult) -> tuple[Scheme, AnyProcedure | None, Serials]:
    known = {result.unit: result.serial for result in lot.results}
    if "file" in lot.plan:  # It was judged from a table, every row of which is a part.
        scheme = Sorting(lot.size, lot.results[0].checks, max_rejects=lot.plan["max_rejects"])
        return scheme, None, Serials(ASK, "", _nobody, known)
    plan = validated(Plan, lot.plan, lot.id)
    serials = Serials(plan.serials, plan.lot, _nobody, known)
    return plan.scheme(), plan.procedure_for(plan.checks), serials


def _nobody(_prompt: Prompt, _unit: int) -> str:
    raise _Untested
