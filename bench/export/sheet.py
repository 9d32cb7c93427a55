"""Results as rows, one each, with a column for everything that any of them measured."""

import pickle
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime
from decimal import Decimal
from tempfile import TemporaryFile

from acceptance.units import YES_NO
from bench.records.entries import Result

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


@contextmanager
def sheet_of(results: Iterable[Result]) -> Iterator[Sheet]:
    """Rows wait on the disk, since the columns are known only after the last of them."""
    measured: dict[str, None] = {}
    count = 0
    with TemporaryFile() as spool:
        for result in results:
            findings = _findings(result)
            measured |= dict.fromkeys(findings)
            pickle.dump(findings | _facts(result), spool)
            count += 1
        between = (column for column in measured if column not in _FIRST + _LAST)
        columns = (*_FIRST, *between, *_LAST)

        def rows() -> Iterator[list[Cell]]:
            spool.seek(0)
            for _place in range(count):
                cells = pickle.load(spool)
                yield [cells.get(column) for column in columns]

        yield Sheet(columns, count, rows)


def _facts(result: Result) -> dict[str, Cell]:
    copied = {name: getattr(result, name, None) for name in _FIRST + _LAST}
    override, review = result.override, result.review
    return copied | {
        "recorded_at_utc": result.recorded_at.astimezone(UTC).replace(tzinfo=None, microsecond=0),
        "verdict": result.verdict.value,
        "decision": review.verdict.value if review else None,
        "decided_by": review.operator if review else None,
        "decision_reason": review.reason if review else None,
        "failed": "; ".join(result.decided.failures),
        "notes": " ".join(filter(None, (result.problem, *result.notes))),
        "decision_rule": result.decision_rule.value,
        "calibration_override": f"{override.by}: {override.reason}" if override else None,
        "instruments": "; ".join(
            " ".join(filter(None, (each.model, each.serial))) for each in result.instruments
        ),
        "duration_s": Decimal(str(result.duration_s)),
    }


def _findings(result: Result) -> dict[str, Cell]:
    cells: dict[str, Cell] = {}
    for taken in result.measurements:
        name, limit = taken.name, taken.limit
        cells[_column(name, limit.unit)] = taken.value
        if limit.unit != YES_NO:
            cells[_column(f"{name}_lower", limit.unit)] = limit.lower
            cells[_column(f"{name}_upper", limit.unit)] = limit.upper
        if taken.uncertainty is not None:
            cells[_column(f"{name}_uncertainty", limit.unit)] = taken.uncertainty
    for seen in result.observations:
        cells.setdefault(_column(seen.name, seen.unit), seen.value)
    return cells | result.decided.attributes


def _column(name: str, unit: str) -> str:
    ending = _UNIT_NAMES.get(unit, unit.lower().replace("/", "_"))
    return f"{name}_{ending}" if ending else name
