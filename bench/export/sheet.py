"""Results as rows, one each, with a column for everything that any of them measured."""

import pickle
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime
from decimal import Decimal
from functools import partial
from tempfile import TemporaryFile

from acceptance.units import YES_NO, unit_text
from acceptance.wording import _, joined, title
from bench.language import ENGLISH, translate
from bench.records.entries import Result
from bench.reporting.figures import shown_value
from bench.reporting.units import own_unit

Cell = str | bool | Decimal | datetime | None

_FIRST = ("id", "recorded_at_utc", "procedure", "part", "lot", "serial", "verdict", "simulated")
_LAST = (
    *("decision", "decided_by", "decision_reason", "failed", "notes"),
    *("standard", "decision_rule", "calibration_override"),
    *("station", "operator", "instruments", "duration_s"),
)
_UNIT_NAMES = {YES_NO: "", "%": "percent", "°": "deg", "µm": "um"}


@dataclass(frozen=True)
class Sheet:
    columns: tuple[str, ...]
    count: int
    rows: Callable[[], Iterator[list[Cell]]]
    translated: tuple[str, ...] = ()

    @property
    def headings(self) -> tuple[str, ...]:
        """In English they are the columns' own names, on which programs rely."""
        return self.translated or self.columns


@contextmanager
def sheet_of(
    results: Iterable[Result], language: str = ENGLISH, printed_units: bool = False
) -> Iterator[Sheet]:
    """Rows wait on the disk, since the columns are known only after the last of them."""
    measured: dict[str, str] = {}
    count = 0
    with TemporaryFile() as spool:
        for result in results:
            findings: dict[str, Cell] = {}
            for column, heading, cell in _findings(result, printed_units or language != ENGLISH):
                findings[column] = cell
                if column not in measured:
                    measured[column] = column if language == ENGLISH else heading()
            pickle.dump(findings | _facts(result, language), spool)
            count += 1
        between = (column for column in measured if column not in _FIRST + _LAST)
        columns = (*_FIRST, *between, *_LAST)

        def rows() -> Iterator[list[Cell]]:
            spool.seek(0)
            for _place in range(count):
                cells = pickle.load(spool)
                yield [cells.get(column) for column in columns]

        words = measured | _fact_headings()
        headings = (
            columns if language == ENGLISH else [translate(words[c], language) for c in columns]
        )
        yield Sheet(columns, count, rows, tuple(headings))


def _facts(result: Result, language: str) -> dict[str, Cell]:
    copied = {name: getattr(result, name, None) for name in _FIRST + _LAST}
    override, review = result.override, result.review
    return copied | {
        "recorded_at_utc": result.recorded_at.astimezone(UTC).replace(tzinfo=None, microsecond=0),
        "verdict": result.verdict.value,
        "decision": review.verdict.value if review else None,
        "decided_by": review.operator if review else None,
        "decision_reason": review.reason if review else None,
        "failed": "; ".join(result.decided.failures),
        "notes": " ".join(
            translate(note, language) for note in (result.problem, *result.notes) if note
        ),
        "decision_rule": result.decision_rule.value,
        "calibration_override": f"{override.by}: {override.reason}" if override else None,
        "instruments": "; ".join(
            " ".join(filter(None, (each.model, each.serial))) for each in result.instruments
        ),
        "duration_s": Decimal(str(result.duration_s)),
    }


def _fact_headings() -> dict[str, str]:
    headings = (
        *(_("Record"), _("Time") + ", UTC", _("Test"), _("Part"), _("Lot"), _("Serial")),
        *(_("Verdict"), _("Simulated"), _("Decision"), _("Decided by"), _("Reason")),
        *(_("Failed"), _("Notes"), _("Standard"), _("Decision rule"), _("Override")),
        *(_("Station"), _("Operator"), _("Instruments"), _("Duration, s")),
    )
    return dict(zip(_FIRST + _LAST, headings, strict=True))


def _findings(result: Result, printed_units: bool) -> Iterator[tuple[str, Callable[[], str], Cell]]:
    """Each column, with a way to word its heading, and its cell."""
    taken_already = set()
    for taken in result.measurements:
        name, limit = taken.name, taken.limit
        unit = own_unit(limit) if printed_units else limit.unit
        figures = {"": taken.value}
        if limit.unit != YES_NO:
            figures |= {"_lower": limit.lower, "_upper": limit.upper}
        if taken.uncertainty is not None:
            figures["_uncertainty"] = taken.uncertainty
        for ending, value in figures.items():
            taken_already.add(column := _column(name + ending, unit))
            shown = shown_value(limit, value) if printed_units and value is not None else value
            yield column, partial(_heading, name, unit, ending), shown
    for seen in result.observations:
        if (column := _column(seen.name, seen.unit)) not in taken_already:
            yield column, partial(_heading, seen.name, seen.unit, ""), seen.value
    for name, text in result.decided.attributes.items():
        yield name, partial(title, name), text


def _heading(name: str, unit: str, ending: str) -> str:
    which = {
        "_lower": _("lower limit"),
        "_upper": _("upper limit"),
        "_uncertainty": _("uncertainty"),
    }
    named = joined(": ", (title(name), which.get(ending)))
    return joined(", ", (named, None if unit == YES_NO else unit_text(unit)))


def _column(name: str, unit: str) -> str:
    ending = _UNIT_NAMES.get(unit, unit.lower().replace("/", "_"))
    return f"{name}_{ending}" if ending else name
