"""The JSON that the command line prints. Programs rely on it: keys are only ever added."""

from dataclasses import asdict
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from acceptance import Limit, Measurement, Specification
from acceptance.table_values import TableValue

if TYPE_CHECKING:
    from bench.records.entries import (
        AccountChange,
        Calibration,
        Confirmation,
        Entry,
        Issue,
        Judgement,
        LotResult,
        MasterCheck,
        PartChange,
        Result,
        Review,
        Standing,
    )
    from bench.records.unfinished import Unfinished

Document = dict[str, Any]

_TREND_KEYS = ("name", "against", "points")


def number(value: Decimal | None) -> float | None:
    return None if value is None else float(value)


def limit_document(limit: Limit) -> Document:
    zones = [[number(end) for end in zone] for zone in limit.zones]
    return {
        "name": limit.name,
        "unit": limit.unit,
        "nominal": number(limit.nominal),
        "lower": number(limit.lower),
        "upper": number(limit.upper),
        "source": str(limit.source),
    } | ({"review": zones} if zones else {})


def measurement_document(taken: Measurement) -> Document:
    return limit_document(taken.limit) | {
        "value": number(taken.value),
        "verdict": taken.verdict,
        "uncertainty": number(taken.uncertainty),
        "uncertainty_ratio": number(taken.uncertainty_ratio),
        "guard_band": number(taken.guard_band),
        "budget": [asdict(line) for line in taken.budget],
    }


def specification_document(specification: Specification) -> Document:
    return {
        "part": specification.part,
        "standard": specification.standard,
        "limits": [limit_document(limit) for limit in specification.limits],
        "conditions": [limit_document(limit) for limit in specification.conditions],
        "notes": list(specification.notes),
    }


def result_document(result: "Result") -> Document:
    return _heading(result) | {
        "serial": result.serial,
        "unit": result.unit,
        "repeat": result.repeat,
        "retest": result.retest and asdict(result.retest),
        "started_at": result.started_at.isoformat(),
        "duration_s": result.duration_s,
        "ambient": _room(result.ambient),
        "datum": result.datum and {"span_mm": result.datum.span_mm, "set_on": result.datum.set_on},
        "measurements": [measurement_document(taken) for taken in result.measurements],
        "observations": [
            asdict(each) | {"value": number(each.value)} for each in result.observations
        ],
        "attributes": result.attributes,
        "notes": [text for text in (result.problem, *result.notes) if text],
        "problem": result.problem,
        "unchecked": list(result.unchecked),
        "instruments": [asdict(instrument) for instrument in result.instruments],
        "calibrations": [standing_document(each) for each in result.calibrations],
        "override": result.override and asdict(result.override),
        "decision_rule": result.decision_rule,
        "review": result.review and review_document(result.review),
        "log": [asdict(line) for line in result.log],
        "curve": [list(point) for point in result.curve],
        "turning": [list(point) for point in result.turning],
        "trend": result.trend and {key: getattr(result.trend, key) for key in _TREND_KEYS},
    }


def unstored_document(result: "Result") -> Document:
    """No id would find it again."""
    return result_document(result) | {"id": None, "job": None}


def lot_document(lot: "LotResult") -> Document:
    from bench.records.sampling import sampling_used
    from bench.reporting.sampling import sampling_document

    sampling = sampling_used(lot.plan)
    return (
        whole_document(lot)
        | _heading(lot)
        | {
            "order": lot.plan.get("order", {}),
            "supplier": lot.plan.get("supplier"),
            "sampling": sampling and sampling_document(sampling),
            "size": lot.size,
            "ambient": _room(lot.ambient),
            "seed": lot.seed,
            "reasons": list(lot.reasons),
            "accepted": list(lot.accepted),
            "sets": [
                {"serials": list(each.serials), "spread_mm": number(each.spread_mm)}
                for each in lot.sets
            ],
            "supersedes": lot.supersedes,
            "reviews": [review_document(review) for review in lot.reviews],
            "results": [result_document(result) for result in lot.results],
        }
    )


def _room(ambient: tuple[Measurement, ...]) -> Document:
    return {taken.name: number(taken.value) for taken in ambient if taken.value is not None}


def whole_document(lot: "LotResult") -> Document:
    """What all the lot's inspections come to."""
    whole = lot.whole
    keys = ("size", "fit_count", "fit", "checks", "retests", "reasons", "notes", "jobs")
    return {
        "disposition": lot.disposition,
        "missing_checks": list(lot.missing_checks),
        "whole_lot": whole and {key: getattr(whole, key) for key in keys},
    }


def issue_document(issue: "Issue") -> Document:
    keys = ("number", "subject_id", "part", "lot", "serial", "statement", "language", "format")
    more = ("signed", "replaces", "reason", "order")
    return _origin(issue) | {key: getattr(issue, key) for key in (*keys, *more)}


def table_value_document(value: TableValue) -> Document:
    return {"name": value.name, "row": value.row, "value": value.value, "source": str(value.source)}


def confirmation_document(confirmation: "Confirmation") -> Document:
    return _origin(confirmation) | {
        "part": confirmation.part,
        "copy": confirmation.copy,
        "values": list(map(table_value_document, confirmation.values)),
    }


def review_document(review: "Review") -> Document:
    return _heading(review) | {
        "result_id": review.result_id,
        "serial": review.serial,
        "reason": review.reason,
        "attributes": review.attributes,
    }


def job_document(job: "Unfinished") -> Document:
    keys = ("job", "procedure", "part", "lot", "serial", "station", "simulated")
    return {key: getattr(job, key) for key in keys}


def standing_document(standing: "Standing") -> Document:
    return asdict(standing) | _dates(standing)


def calibration_document(calibration: "Calibration") -> Document:
    return asdict(calibration) | _origin(calibration) | _dates(calibration)


def _dates(dated: "Standing | Calibration") -> Document:
    return {
        "calibrated_on": dated.calibrated_on and dated.calibrated_on.isoformat(),
        "due_on": dated.due_on and dated.due_on.isoformat(),
    }


def _heading(entry: "Judgement") -> Document:
    return _origin(entry) | {
        "job": entry.job,
        "procedure": entry.procedure,
        "part": entry.part,
        "standard": entry.standard,
        "verdict": entry.verdict,
        "lot": entry.lot,
        "interruptions": [
            {
                "began_at": each.began_at.isoformat(),
                "resumed_at": each.resumed_at.isoformat(),
                "cause": each.cause,
            }
            for each in entry.interruptions
        ],
    }


def _origin(entry: "Entry") -> Document:
    return {
        "id": entry.id,
        "simulated": entry.simulated,
        "station": entry.station,
        "operator": entry.operator,
        "proved": entry.proved,
        "recorded_at": entry.recorded_at.isoformat(),
        "software": entry.software,
    }


def master_check_document(check: "MasterCheck") -> Document:
    keys = ("name", "characteristic", "unit", "passed")
    document = {key: getattr(check, key) for key in (*keys, "value", "reference", "tolerance")}
    return _origin(check) | document | {"kind": check.kind}


def part_document(change: "PartChange") -> Document:
    keys = ("name", "revision", "status", "part", "definition", "plans", "barcodes", "reason")
    signature = change.signature
    signed = asdict(signature) | {"recorded_at": signature.recorded_at.isoformat()}
    return _origin(change) | {key: getattr(change, key) for key in keys} | {"signature": signed}


def account_document(change: "AccountChange") -> Document:
    keys = ("name", "role", "enabled", "renewed", "recovered")
    return _origin(change) | {key: getattr(change, key) for key in keys}
