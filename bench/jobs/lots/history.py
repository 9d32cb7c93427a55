"""Chooses a lot's severity from the stored lots of its part and supplier."""

from dataclasses import replace

from acceptance import BadInput, Verdict
from acceptance.sampling import PastLot, SamplingPlan, Severity, Switching
from acceptance.wording import _, joined
from bench.jobs.lots.plan import Plan
from bench.records.entries import LotResult, standing
from bench.records.query import Query
from bench.records.sampling import Sampling, sampling_used
from bench.records.store import Records


def with_severity(plan: Plan, records: Records, simulated: bool) -> Plan:
    """The plan with its severity fixed, so that later lots cannot change it half-way."""
    if plan.sampling.aql is None:
        return plan
    lots = _earlier_lots(plan, records, simulated)
    switching = Switching.after(lots.values())
    severity, reasons = _chosen(plan.sampling, switching)
    reasons.append(_("Earlier lots of this part and supplier: {count}.", count=len(lots)))
    if plan.lot in lots:
        reasons.append(_("This lot is resubmitted, so it will not count towards switching."))
    reason = joined(" ", reasons)
    return replace(plan, sampling=replace(plan.sampling, severity=severity, reason=reason))


def _chosen(sampling: Sampling, switching: Switching) -> tuple[Severity, list[str]]:
    if switching.discontinued:
        if sampling.severity is Severity.TIGHTENED:
            return Severity.TIGHTENED, [sampling.reason, _("Sampling resumes after a stop.")]
        raise BadInput(
            _(
                "Sampling of this part and supplier has stopped: five lots were rejected under "
                "tightened inspection. Once the cause is put right, resume it with "
                'severity = "tightened". Until then, inspect every part.'
            )
        )
    due, cause = switching.next_severity(sampling.allow_reduced)
    if sampling.severity in (None, due):
        return due, [sampling.reason, cause]
    overruled = _("The plan overrules the switching rules, which call for {due}.", due=due.text)
    return sampling.severity or due, [sampling.reason, overruled, cause]


def _earlier_lots(plan: Plan, records: Records, simulated: bool) -> dict[str | None, PastLot]:
    """Each lot's first inspection that was decided, as it stands after any review."""
    procedure = plan.procedure_for(plan.checks)
    query = Query(part=procedure.specification.part, procedure=procedure.name, simulated=simulated)
    decided = (Verdict.PASS, Verdict.FAIL)
    jobs = {lot.job: lot for lot in records.lots(query) if lot.verdict in decided}
    firsts: dict[str | None, PastLot] = {}
    for lot in jobs.values():
        alike = _folded(lot.plan.get("supplier")) == _folded(plan.supplier)
        if alike and lot.lot not in firsts and (used := sampling_used(lot.plan)):
            firsts[lot.lot] = _as_past(lot, used, records)
    return firsts


def _folded(supplier: str | None) -> list[str]:
    return (supplier or "").casefold().split()


def _as_past(lot: LotResult, plan: SamplingPlan, records: Records) -> PastLot:
    accepted = lot.verdict is Verdict.PASS
    if plan.severity is not Severity.REDUCED:
        return PastLot(plan.severity, accepted)
    cleared = {review.result_id for review in lot.reviews if review.verdict is Verdict.PASS}
    count = sum(
        result.verdict is not Verdict.PASS and not result.verdict.stopped
        for result in standing(list(records.results(Query(job=lot.job))))
        if result.id not in cleared
    )
    return PastLot(plan.severity, accepted, count > plan.accept)
