"""The state as JSON. Programs rely on it: keys are only ever added."""

from dataclasses import asdict

from bench.reporting.documents import Document, result_document, specification_document
from bench.service.state import Question, State
from bench.station.events import TestBegan
from procedures.progress import Progress


def state_document(state: State) -> Document:
    return {
        "version": state.version,
        "busy": state.busy,
        "operator": state.operator,
        "lot": _lot(state),
        "test": state.test and _test(state.test),
        "step": state.step and asdict(state.step),
        "question": state.question and _question(state.question),
        "reading": state.sample and state.sample._asdict(),
        "force_n": state.sample.force_n if state.sample else state.force_n,
        "outcome": state.outcome,
        "progress": state.progress and _progress(state.progress),
        "notices": list(state.notices),
        "halt": state.halt,
        "alarms": list(state.alarms),
        "warnings": list(state.warnings),
        "result": state.result and result_document(state.result),
        "failure": state.failure,
        "retestable": state.retestable and state.retestable.id,
        "skippable": state.skippable,
        "resumable": state.resumable,
    }


def _lot(state: State) -> Document | None:
    lot, decided = state.lot, state.lot_result
    if lot is None:
        return None
    return {key: getattr(lot, key) for key in ("job", "lot", "part", "size", "sample_size")} | {
        "counts": dict(state.counts),
        "id": decided and decided.id,
        "verdict": decided and decided.verdict,
        "disposition": decided and decided.disposition,
        "missing_checks": decided and list(decided.missing_checks),
    }


def _test(test: TestBegan) -> Document:
    return specification_document(test.specification) | {
        "procedure": test.procedure,
        "serial": test.subject.serial,
        "unit": test.subject.unit,
    }


def _question(question: Question) -> Document:
    return asdict(question.prompt) | {"id": question.id, "unit": question.subject.unit}


def _progress(progress: Progress) -> Document:
    return progress._asdict() | {"trend": list(progress.trend.points)}
