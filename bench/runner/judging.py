"""From what a procedure found to the verdict on a part."""

from typing import Any

from acceptance import Measurement, Verdict
from acceptance.decision_rules import DecisionRule
from acceptance.specification import voided
from acceptance.units import YES_NO
from acceptance.verdict import worst
from acceptance.wording import _
from bench.calibration.traceability import Traceability
from bench.output.figures import title
from bench.runner.trial import Trial
from procedures.procedure import AnyProcedure


def judged(
    procedure: AnyProcedure, trial: Trial, traceability: Traceability | None, rule: DecisionRule
) -> dict[str, Any]:
    """The fields of a result. There is no traceability if the instruments never answered."""
    specification, findings = procedure.specification, trial.findings
    measurements = specification.judge(findings.values)
    problem = trial.problem or findings.blame or _missed_condition(measurements)
    notes = [*trial.alarms, *specification.notes, *findings.notes]
    if traceability:
        measurements = tuple(traceability.assess(taken, findings) for taken in measurements)
        notes += traceability.notes(findings)
    # The rule is for the part. A condition is the bench's to hold, within its plain limits.
    of_part = measurements[: len(specification.limits)]
    measurements = (*map(rule.apply, of_part), *measurements[len(of_part) :])
    if rule is not DecisionRule.SIMPLE:
        notes += [_unguarded(taken) for taken in of_part if _lacks_uncertainty(taken)]
    if trial.ending or findings.blame:
        measurements = voided(measurements, trial.ending or Verdict.ERROR)
    return {
        "verdict": trial.ending or worst(each.verdict for each in measurements),
        "measurements": measurements,
        "decision_rule": rule,
        "calibrations": traceability.standings if traceability else (),
        "observations": tuple(findings.observations.values()),
        "attributes": findings.attributes,
        "notes": tuple(notes),
        "problem": problem,
        "unchecked": specification.unchecked,
        "checks": procedure.checks,
        "trend": findings.trend,
        "curve": tuple((round(x, 4), float(f"{y:.6g}")) for x, y in findings.curve),
    }


def _lacks_uncertainty(taken: Measurement) -> bool:
    return taken.value is not None and taken.uncertainty is None and taken.limit.unit != YES_NO


def _unguarded(taken: Measurement) -> str:
    return _(
        "{name} has no uncertainty, and is judged by its limits alone.", name=title(taken.name)
    )


def _missed_condition(measurements: tuple[Measurement, ...]) -> str | None:
    if all(each.verdict is not Verdict.ERROR for each in measurements):
        return None
    # Conditions come last, and every value was voided for the sake of one of them.
    for each in reversed(measurements):
        if each.limit.judge(each.value).verdict is Verdict.FAIL:
            return _("The bench did not hold {name} within its tolerance.", name=each.name)
    return _("A reading was not a number.")
