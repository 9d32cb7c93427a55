"""The JSON of studies. Programs rely on it: keys are only ever added."""

from dataclasses import asdict

from acceptance.statistics.capability import Capability
from acceptance.statistics.gauge import GaugeStudy
from acceptance.statistics.yields import Yield
from bench.reporting.documents import Document


def capability_document(study: Capability) -> Document:
    control = study.control
    return {
        "cp": study.cp,
        "cpk": study.cpk,
        "pp": study.pp,
        "ppk": study.ppk,
        "count": len(study.values),
        "lower": study.lower,
        "upper": study.upper,
        "mean": control.mean,
        "sigma_within": control.sigma,
        "sigma_overall": study.sigma_overall,
        "chart": "individuals" if control.individuals else "xbar_r",
        "baseline": control.baseline,
        "stable": control.stable,
        "location": [asdict(point) for point in control.location],
        "spread": [asdict(point) for point in control.spread],
        "notes": list(study.notes),
    }


def gauge_document(study: GaugeStudy, tolerance: float | None) -> Document:
    return {
        "percent_study_variation": study.percent(),
        "percent_tolerance": study.percent_of(tolerance) if tolerance else None,
        "ndc": study.ndc,
        "parts": study.parts,
        "operators": study.operators,
        "repeats": study.repeats,
        "interaction_p": study.interaction_p,
        "pooled": study.pooled,
        "sigmas": study.sigmas,
        "anova": [asdict(each) | {"mean_square": each.mean_square} for each in study.effects],
    }


def yield_document(study: Yield) -> Document:
    return {
        "first_pass_yield_percent": study.percent,
        "tested": study.tested,
        "passed": study.passed,
        "failed": study.failed,
        "undecided": study.undecided,
        "pareto": [cause._asdict() for cause in study.pareto],
    }
