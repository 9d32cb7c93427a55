"""A calculation's steps, for programs and for people."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from decimal import Decimal

from acceptance.calculation import Calculation, Step, Value, doubts_of
from acceptance.units import plain, quantity, significant, unit_text
from acceptance.wording import _, joined, term
from bench.reporting.documents import Document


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
    """Headings and numbered rows, narrow enough for a terminal of 80 columns."""
    units = {step.key: step.unit for step in calculation.candidates[0].steps}
    headings = [
        joined("\n", (text, unit_text(units[key]))) for key, text in calculation.columns.items()
    ]
    rows = [
        [str(number), *(_brief(candidate[key]) for key in calculation.columns)]
        for number, candidate in enumerate(calculation.candidates, start=1)
    ]
    return ["", *headings], rows


def candidate_lines(calculation: Calculation) -> Iterator[str]:
    """What the rows have no room for: a name, the doubts about its figures, and warnings."""
    named = len({candidate.subject for candidate in calculation.candidates}) > 1
    for number, candidate in enumerate(calculation.candidates, start=1):
        words = [candidate.subject] if named else []
        words += [*_doubts(candidate, calculation.columns), *candidate.warnings]
        if words:
            yield f"{number}  " + joined(" · ", words)


def _doubts(candidate: Calculation, columns: Mapping[str, str]) -> Iterator[str]:
    """Each with the headings of the figures that rest on it."""
    headings = defaultdict(list)
    for step in candidate.steps:
        if step.key in columns:
            for doubt in doubts_of([step.source]):
                headings[doubt].append(columns[step.key])
    for doubt, shaky in headings.items():
        yield joined(", ", shaky) + " (" + term(doubt) + ")"


def _brief(value: Value) -> str:
    if isinstance(value, Decimal):
        return plain(significant(float(value), 3 if value < 100 else 4))
    return str(value)


def step_text(step: Step) -> str:
    value = step.value
    if value is None:
        return _("not given")
    if isinstance(value, tuple):
        return ", ".join(value) or _("none")
    text = term(value) if isinstance(value, str) else quantity(value + 0, step.unit)
    if step.holds is None:
        return text
    return _("{value}: holds", value=text) if step.holds else _("{value}: FAILS", value=text)


def _json(value: Value) -> object:
    return float(value + 0) if isinstance(value, Decimal) else value
