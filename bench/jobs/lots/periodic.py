"""Finds how a part's periodic test stands, from the stored tests of its family and supplier."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from typing import Any

from acceptance import Part, Verdict
from acceptance.base_part import BasePart
from acceptance.periodic import PeriodicTest
from bench.records.disposition import part_of
from bench.records.entries import Judgement, LotResult, Result, day_of, standing
from bench.records.inspections import DECIDED
from bench.records.near_matches import supplier_key
from bench.records.query import Query
from bench.records.store import Records

_FINAL = (Verdict.PASS, Verdict.FAIL)

_Outcome = tuple[Judgement, dict[str, Any], bool]
"""The entry that decided a lot's test, the lot's plan, and whether it passed."""


def periodic_standing(
    part: Part, supplier: str | None, records: Records, simulated: bool, today: date
) -> tuple[str | None, tuple[str, ...]]:
    """In words, and the checks that a lot needs besides the usual ones."""
    test = part.periodic_test if isinstance(part, BasePart) else None
    if test is None:
        return None, ()
    outcomes = _outcomes(test, records, Query(procedure=test.procedure, simulated=simulated))
    past: dict[tuple[str, str | None], tuple[date, bool]] = {}
    for entry, plan, passed in sorted(outcomes, key=lambda each: each[0].recorded_at):
        tested = part_of(entry.part, [plan])
        alike = supplier_key(plan.get("supplier")) == supplier_key(supplier)
        if not (alike and tested and tested.periodic_test == test):
            continue
        key, day = (entry.part, entry.lot), day_of(entry.recorded_at)
        if not passed:
            past.pop(key, None)
        past.setdefault(key, (day, passed))  # A lot counts once, however often it passes.
    note, is_due = test.standing(past.values(), today)
    return note, test.checks if is_due else ()


def _outcomes(test: PeriodicTest, records: Records, query: Query) -> Iterator[_Outcome]:
    """Parts count too that were tested singly, elsewhere, or in a lot that was broken off."""
    lots = {entry.job: entry for entry in records.find(LotResult, query)}
    for lot in lots.values():
        if lot.verdict in _FINAL:
            yield lot, lot.plan, lot.verdict is Verdict.PASS
    weighed = {job for job, lot in lots.items() if lot.verdict in DECIDED}
    loose: dict[tuple[str, str], dict[str, Result]] = {}
    for result in standing([each.decided for each in _tested(test, records, query)]):
        if result.lot and result.job not in weighed and result.verdict in _FINAL:
            loose.setdefault((result.part, result.lot), {}).setdefault(result.serial, result)
    for (part, number), by_serial in loose.items():
        results = list(by_serial.values())
        if (passed := test.outcome([r.verdict is Verdict.PASS for r in results])) is not None:
            numbered = replace(query, procedure=None, part=part, lot=number, last=1)
            plans = (lot.plan for lot in records.find(LotResult, numbered))
            yield results[-1], next(plans, {}), passed


def _tested(test: PeriodicTest, records: Records, query: Query) -> Iterator[Result]:
    yield from records.results(query)
    for lot in records.find(LotResult, replace(query, procedure="judge")):
        if test.checks[0] in lot.plan["checks"]:
            yield from records.results(Query(job=lot.job))
