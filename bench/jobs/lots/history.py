"""Chooses a lot's severity from the stored lots of its part and supplier."""

from dataclasses import replace

from acceptance import BadInput, Part, Verdict
from acceptance.base_part import BasePart
from acceptance.sampling import PastLot, Severity, Switching
from acceptance.wording import _, joined, term
from bench.jobs.lots.plan import Plan
from bench.records.entries import LotResult
from bench.records.inspections import Inspected, inspections_of, judged_last
from bench.records.near_matches import supplier_key
from bench.records.query import Query
from bench.records.sampling import Sampling, sampling_used
from bench.records.store import Records
from procedures.procedure import AnyProcedure


def with_severity(plan: Plan, records: Records, simulated: bool) -> Plan:
    """The plan with its severity fixed, so that later lots cannot change it half-way."""
    if plan.sampling.aql is None:
        return plan
    procedure = plan.procedure_for(plan.checks)
    lots = _earlier_lots(procedure, plan.supplier, records, simulated)
    switching = Switching.after(lots.values())
    severity, reasons = _chosen(plan.sampling, switching)
    reasons.append(_("Earlier lots of this part and supplier: {count}.", count=len(lots)))
    if plan.lot in lots:
        reasons.append(_("This lot is resubmitted, so it will not count towards switching."))
    reason = joined(" ", [*reasons, _setting_aside(procedure.part)])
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


def _earlier_lots(
    procedure: AnyProcedure, supplier: str | None, records: Records, simulated: bool
) -> dict[str | None, PastLot]:
    """Each lot's first inspection whose sample was decided, as it stands after any review."""
    key = (procedure.specification.part, procedure.name, simulated)
    entries = records.find(LotResult, Query(part=key[0], procedure=key[1], simulated=simulated))
    jobs = [job for job in records.unfinished() if (job.part, job.procedure, job.simulated) == key]
    firsts: dict[str | None, PastLot] = {}
    for each in inspections_of(entries, jobs, lambda job: records.visits(Query(job=job))):
        alike = supplier_key(each.plan.get("supplier")) == supplier_key(supplier)
        if alike and each.lot not in firsts and (past := _as_past(each)):
            firsts[each.lot] = past
    return firsts


def _as_past(inspected: Inspected) -> PastLot | None:
    if (plan := sampling_used(inspected.plan)) is None:
        return None
    accepted = inspected.verdict is not Verdict.FAIL
    if accepted and inspected.verdict is not Verdict.PASS and not inspected.has_passed_its_sample:
        return None
    if plan.severity is not Severity.REDUCED:
        return PastLot(plan.severity, accepted)
    visits = inspected.visits
    passed = {visit.serial for visit in judged_last(visits) if visit.verdict is Verdict.PASS}
    others = {visit.serial for visit in visits if not visit.verdict.stopped} - passed
    return PastLot(plan.severity, accepted, len(others) > plan.accept)


def _setting_aside(part: Part) -> str | None:
    if not (isinstance(part, BasePart) and part.repeat_clause):
        return None
    return _(
        "This plan sets aside the sample and doubled repeat of {standard}, {clause}.",
        standard=term(part.specification.standard),
        clause=part.repeat_clause,
    )
