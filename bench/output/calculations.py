"""A calculation's steps, for programs and for people."""

from dataclasses import replace
from decimal import Decimal

from acceptance.calculation import Calculation, Step, Value, doubts_of
from acceptance.units import plain
from acceptance.wording import _
from bench.output.documents import Document


def calculation_document(calculation: Calculation) -> Document:
    """Each step's value also stands at the top, under its key."""
    return {
        "subject": calculation.subject,
        "standard": calculation.standard,
        **{step.key: _json(step.value) for step in calculation.steps},
        "steps": [
            {
                "key": step.key,
                "text": step.text,
                "value": _json(step.value),
                "unit": step.unit,
                "working": step.working,
                "holds": step.holds,
                "source": str(step.source),
            }
            for step in calculation.steps
        ],
        "warnings": calculation.warnings,
        "notes": calculation.notes,
        "candidates": [calculation_document(each) for each in calculation.candidates],
    }


def candidate_rows(calculation: Calculation) -> tuple[list[str], list[list[str]]]:
    """Headings, and a row for each candidate that ends with the doubts about its figures."""
    keys, rows = calculation.columns, []
    for candidate in calculation.candidates:
        steps = {step.key: step for step in candidate.steps}
        doubts = doubts_of(steps[key].source for key in keys)
        doubts += [_("warning")] if candidate.warnings else []
        rows.append([*(step_text(replace(steps[key], unit="")) for key in keys), ", ".join(doubts)])
    units = {step.key: step.unit for step in calculation.candidates[0].steps}
    headings = [f"{text}, {units[key]}" if units[key] else text for key, text in keys.items()]
    return [*headings, _("Remarks")], rows


def step_text(step: Step) -> str:
    value = step.value
    if value is None:
        return _("not given")
    if isinstance(value, tuple):
        return ", ".join(value) or _("none")
    text = f"{plain(value + 0) if isinstance(value, Decimal) else value} {step.unit}".strip()
    if step.holds is None:
        return text
    return _("{value}: holds", value=text) if step.holds else _("{value}: FAILS", value=text)


def _json(value: Value) -> object:
    return float(value + 0) if isinstance(value, Decimal) else value
