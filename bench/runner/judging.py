"""From what a procedure found to the verdict on a part."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from acceptance import Measurement, Verdict
from acceptance.decision_rules import DecisionRule
from acceptance.specification import voided
from acceptance.units import YES_NO
from acceptance.verdict import worst
from acceptance.wording import _, joined
from bench.reporting.figures import title
from bench.runner.trial import Trial
from bench.station.calibration.traceability import Traceability
from bench.station.setup import no_datum
from procedures.procedure import AnyProcedure
from procedures.run import Findings


def judged(
    procedure: AnyProcedure, trial: Trial, traceability: Traceability | None, rule: DecisionRule
) -> dict[str, Any]:
    """The fields of a result. There is no traceability if the instruments never answered."""
    specification, findings = procedure.specification, trial.findings
    measurements = specification.judge(findings.values)
    blame = findings.blame or trial.evidence.contradiction(measurements, findings)
    problem = trial.problem or blame or _missed_condition(measurements)
    notes = [*trial.alarms, *specification.notes, *findings.notes]
    if traceability:
        measurements = tuple(traceability.assess(taken, findings) for taken in measurements)
        notes += traceability.notes(findings)
    # The rule is for the part. A condition is the bench's to hold, within its plain limits.
    of_part = measurements[: len(specification.limits)]
    decided = [_decided(taken, rule, findings) for taken in of_part]
    doubts = [*trial.evidence.doubts, *findings.doubts]
    if worst(each.verdict for each in decided) is not Verdict.FAIL or trial.lacks_datum:
        doubts += findings.doubts_of_a_pass
    if doubts and not problem and decided != list(map(_doubted, decided)):
        decided, problem = list(map(_doubted, decided)), joined(" ", doubts)
    else:
        notes += doubts
    measurements = (*decided, *measurements[len(of_part) :])
    if trial.lacks_datum:
        notes.append(no_datum())
    if rule is not DecisionRule.SIMPLE:
        notes += _gaps_in_the_guard(of_part, findings, traceability)
    if trial.ending or blame:
        measurements = voided(measurements, trial.ending or Verdict.ERROR)
    return {
        "verdict": trial.ending or worst(each.verdict for each in measurements),
        "measurements": measurements,
        "conditions": tuple(each.name for each in specification.conditions),
        "decision_rule": rule,
        "calibrations": traceability.standings if traceability else (),
        "observations": tuple(findings.observations.values()),
        "attributes": findings.attributes,
        "notes": tuple(notes),
        "problem": problem,
        "unchecked": specification.unchecked,
        "checks": procedure.checks,
        "turning": tuple((round(x, 1), round(y, 4)) for x, y in findings.turning),
        "trend": findings.trend,
        "curve": tuple((round(x, 4), float(f"{y:.6g}")) for x, y in findings.curve),
    }


def _decided(taken: Measurement, rule: DecisionRule, findings: Findings) -> Measurement:
    """A rule that rests on the uncertainty cannot pass a reading whose uncertainty is unknown."""
    unknown = taken.uncertainty is None and findings.influences.get(taken.name)
    if rule is not DecisionRule.SIMPLE and unknown and taken.verdict is Verdict.PASS:
        return _doubted(taken)
    return rule.apply(taken)


def _doubted(taken: Measurement) -> Measurement:
    is_decided = taken.verdict in (Verdict.PASS, Verdict.FAIL)
    return replace(taken, verdict=Verdict.REVIEW) if is_decided else taken


def _gaps_in_the_guard(
    measurements: Iterable[Measurement], findings: Findings, traceability: Traceability | None
) -> Iterator[str]:
    """A guard band is only as good as the uncertainty behind it."""
    for taken in measurements:
        name = title(taken.name)
        if taken.value is None or taken.limit.unit == YES_NO:
            continue
        if taken.uncertainty is None and findings.influences.get(taken.name):
            yield _("{name} has no known uncertainty, so this rule cannot pass it.", name=name)
        elif taken.uncertainty is None:
            yield _("{name} has no uncertainty, and is judged by its limits alone.", name=name)
        if taken.uncertainty is None and not findings.influences.get(taken.name):
            continue
        if traceability and not traceability.knows_repeatability(taken.name):
            yield _("{name}: the station file gives no repeatability for the method.", name=name)


def _missed_condition(measurements: tuple[Measurement, ...]) -> str | None:
    if all(each.verdict is not Verdict.ERROR for each in measurements):
        return None
    # Conditions come last, and every value was voided for the sake of one of them.
    for each in reversed(measurements):
        if each.limit.judge(each.value).verdict is Verdict.FAIL:
            return _("The bench did not hold {name} within its tolerance.", name=each.name)
    return _("A reading was not a number.")
