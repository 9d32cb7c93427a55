"""Decides a stored lot again, away from the bench."""

from dataclasses import replace
from random import Random
from typing import Any

from acceptance import Verdict
from acceptance.lots import Decision, Scheme, Sorting, Task
from acceptance.wording import _, some_of
from bench.files.validation import validated
from bench.jobs.lots.outcome import outcome_of, standing_results
from bench.jobs.lots.plan import Plan
from bench.jobs.lots.serials import ASK, Serials
from bench.records.entries import LotResult, Result
from bench.records.store import Records
from procedures import Prompt
from procedures.procedure import AnyProcedure


class _Untested(Exception):
    """The decision calls for a part that has not been to the bench."""


def replayed(lot: LotResult) -> dict[str, Any]:
    """The lot's own scheme is run again from its seed, on the results as they now stand."""
    if lot.is_imported and lot.verdict is Verdict.FAIL:
        return {}  # A sample in its table may have rejected it, which no review of a part undoes.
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


def without_unfit(records: Records, lot: LotResult) -> LotResult:
    """Passing one inspection does not clear a part that has failed in another, or is worn."""
    tests = records.tests_of(lot)
    unfit = dict.fromkeys(s for s in lot.accepted if tests.has_failed_or_worn(s, lot.job))
    if not unfit:
        return lot
    accepted = dict.fromkeys(serial for serial in lot.accepted if serial not in unfit)
    done = standing_results(lot.results).values()
    values = {r.serial: r.values for r in done if r.serial in accepted and not r.repeat}
    procedure = _as_planned(lot)[1] if lot.sets else None
    reason = _("On record as failed or worn, so held back: {serials}.", serials=some_of([*unfit]))
    return replace(
        lot,
        accepted=tuple(accepted),
        sets=procedure.match_sets(values) if procedure else (),
        reasons=(*lot.reasons, reason),
    )


def _too_few_tested() -> str:
    return _("The lot cannot be decided until more of its parts are tested.")


def _as_planned(lot: LotResult) -> tuple[Scheme, AnyProcedure | None, Serials]:
    known = {result.unit: result.serial for result in lot.results}
    if lot.is_imported:  # It was judged from a table, every row of which is a part.
        scheme = Sorting(lot.size, lot.results[0].checks, max_rejects=lot.plan["max_rejects"])
        return scheme, None, Serials(ASK, "", _nobody, known)
    plan = validated(Plan, lot.plan, lot.id)
    serials = Serials(plan.serials, plan.lot, _nobody, known)
    return plan.scheme(), plan.procedure_for(plan.checks), serials


def _nobody(_prompt: Prompt, _unit: int) -> str:
    raise _Untested
