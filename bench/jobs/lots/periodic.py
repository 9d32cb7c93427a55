"""Finds how a part's periodic test stands, from the stored lots of its family and supplier."""

from datetime import date

from acceptance import Part, Verdict
from acceptance.base_part import BasePart
from bench.records.disposition import part_of
from bench.records.entries import LotResult
from bench.records.near_matches import supplier_key
from bench.records.query import Query
from bench.records.store import Records


def periodic_standing(
    part: Part, supplier: str | None, records: Records, simulated: bool, today: date
) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The notes for a lot, and the checks that it needs besides the usual ones."""
    test = part.periodic_test if isinstance(part, BasePart) else None
    if test is None:
        return (), ()
    entries = records.find(LotResult, Query(procedure=test.procedure, simulated=simulated))
    past: dict[tuple[str, str | None], tuple[date, bool]] = {}
    for lot in {entry.job: entry for entry in entries}.values():
        tested = part_of(lot.part, [lot.plan])
        alike = supplier_key(lot.plan.get("supplier")) == supplier_key(supplier)
        if not (alike and tested and tested.periodic_test == test):
            continue
        key, day = (lot.part, lot.lot), lot.recorded_at.astimezone().date()
        if lot.verdict is Verdict.FAIL:
            past.pop(key, None)
            past[key] = day, False
        elif lot.verdict is Verdict.PASS:
            past.setdefault(key, (day, True))  # A lot counts once, however often it passes.
    note, is_due = test.standing(past.values(), today)
    return (note,), test.checks if is_due else ()
