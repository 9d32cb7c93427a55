"""What a station publishes. Programs rely on it: keys are only ever added."""

from dataclasses import dataclass, field, replace
from math import isfinite
from typing import Any

from acceptance import Verdict
from acceptance.lots import Disposition
from bench.language.stored import Messages
from bench.records.entries import LotResult, Result
from bench.reporting.documents import Document, lot_document, result_document
from bench.service.state import Question, State
from procedures import Sample


@dataclass(frozen=True)
class LotState:
    job: str
    lot: str
    part: str
    size: int
    tested: int
    verdict: Verdict | None = None
    disposition: Disposition | None = None
    missing_checks: tuple[str, ...] = ()


@dataclass(frozen=True)
class PartState:
    procedure: str
    part: str
    serial: str
    unit: int
    step: str | None = None


@dataclass(frozen=True)
class Sorted:
    id: str
    serial: str
    verdict: Verdict
    bin: str
    group: str | None = None


@dataclass(frozen=True)
class Resumable:
    job: str
    part: str
    lot: str | None = None


@dataclass(frozen=True)
class StationState:
    online: bool
    simulated: bool = False
    remote_control: bool = False
    busy: bool = False
    operator: str | None = None
    lot: LotState | None = None
    test: PartState | None = None
    last: Sorted | None = None
    prompt: dict[str, Any] | None = None
    halt: str | None = None
    alarms: tuple[str, ...] = ()
    failure: str | None = None
    resumable: tuple[Resumable, ...] = ()
    pending: int | None = None
    warnings: tuple[str, ...] = ()
    messages: Messages = field(default=None, compare=False, repr=False)


def job_fields(state: State) -> dict[str, Any]:
    """Those of a `StationState` that tell of the present job, or of the last."""
    return {
        "busy": state.busy,
        "operator": state.operator,
        "lot": _lot_state(state),
        "test": _part_state(state),
        "last": _sorted(state.results[-1]) if state.results else None,
        "prompt": state.question and prompt_message(state.question),
        "halt": state.halt,
        "alarms": state.alarms,
        "failure": state.failure,
    }


def _lot_state(state: State) -> LotState | None:
    if (lot := state.lot) is None:
        return None
    shown = LotState(lot.job, lot.lot, lot.part, lot.size, state.counts.total())
    if (ended := state.lot_result) is None:
        return shown
    return replace(
        shown,
        verdict=ended.verdict,
        disposition=ended.disposition,
        missing_checks=ended.missing_checks,
    )


def _part_state(state: State) -> PartState | None:
    if (test := state.test) is None or state.result:
        return None
    step = state.step.key if state.step else None
    serial, unit = test.subject.serial, test.subject.unit
    return PartState(test.procedure, test.specification.part, serial, unit, step)


def _sorted(result: Result) -> Sorted:
    group = result.attributes.get("group")
    return Sorted(result.id, result.serial, result.verdict, result.bin, group)


def prompt_message(question: Question) -> Document:
    prompt, subject = question.prompt, question.subject
    return {
        "id": question.id,
        "key": prompt.key,
        "kind": prompt.kind,
        "text": prompt.text,
        "choices": list(prompt.choices),
        "amount": prompt.amount,
        "serial": subject.serial or None,
        "unit": subject.unit,
    }


def reading_message(sample: Sample, serial: str | None) -> Document:
    figures = {name: value if isfinite(value) else None for name, value in sample._asdict().items()}
    return {"serial": serial, **figures}


def verdict_message(entry: Result | LotResult) -> Document:
    if isinstance(entry, LotResult):
        document = lot_document(entry) | {"result_ids": list(entry.result_ids)}
        return {key: value for key, value in document.items() if key != "results"}
    return result_document(entry) | vars(_sorted(entry))
