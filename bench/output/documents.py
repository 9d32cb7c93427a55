"""The JSON that the command line prints. Programs rely on it: keys are only ever added."""

from dataclasses import asdict
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from acceptance import Limit, Measurement, Specification

if TYPE_CHECKING:
    from bench.records.entries import Entry, LotResult, Result

Document = dict[str, Any]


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
    return limit_document(taken.limit) | {"value": number(taken.value), "verdict": taken.verdict}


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
        "started_at": result.started_at.isoformat(),
        "duration_s": result.duration_s,
        "measurements": [measurement_document(taken) for taken in result.measurements],
        "observations": [
            asdict(each) | {"value": number(each.value)} for each in result.observations
        ],
        "attributes": result.attributes,
        "notes": [text for text in (result.problem, *result.notes) if text],
        "problem": result.problem,
        "unchecked": list(result.unchecked),
        "instruments": [asdict(instrument) for instrument in result.instruments],
        "log": [asdict(line) for line in result.log],
        "curve": [list(point) for point in result.curve],
    }


def lot_document(lot: "LotResult") -> Document:
    return _heading(lot) | {
        "size": lot.size,
        "seed": lot.seed,
        "reasons": list(lot.reasons),
        "accepted": list(lot.accepted),
        "sets": [
            {"serials": list(each.serials), "spread_mm": number(each.spread_mm)}
            for each in lot.sets
        ],
        "results": [result_document(result) for result in lot.results],
    }


def _heading(entry: "Entry") -> Document:
    return {
        "id": entry.id,
        "job": entry.job,
        "procedure": entry.procedure,
        "part": entry.part,
        "standard": entry.standard,
        "verdict": entry.verdict,
        "simulated": entry.simulated,
        "lot": entry.lot,
        "station": entry.station,
        "operator": entry.operator,
        "recorded_at": entry.recorded_at.isoformat(),
        "software": entry.software,
    }
