"""The rows of a judged table as results, and as a stored lot."""

from collections.abc import Iterator
from random import Random
from typing import TYPE_CHECKING

from acceptance.lots import Sorting
from acceptance.wording import _
from bench.files.names import checked_name
from bench.jobs.imports.entries import Origin
from bench.jobs.imports.judging import JudgedTable
from bench.records.entries import LotResult, Result

if TYPE_CHECKING:
    from bench.records.store import Records

PROCEDURE = "judge"


def results_of(judged: JudgedTable, origin: Origin) -> Iterator[Result]:
    table = judged.table
    for row, group, place in judged.in_order():
        source = _(
            "Measured elsewhere: {file}, row {row}.",
            file=table.path.name,
            row=table.row_numbers[row],
        )
        length_group = group.length_group(place)
        yield origin.result(
            group.specification,
            group.values(place),
            serial=judged.serials[row],
            unit=row + 1,
            attributes={"group": length_group} if length_group else {},
            notes=(source, *group.specification.notes),
        )


def store_lot(
    records: "Records", judged: JudgedTable, number: str, operator: str, max_rejects: int
) -> LotResult:
    """The rows and their lot are all stored, or none is."""
    lot = _lot_of(judged, Origin(PROCEDURE, operator, checked_name(number)), max_rejects)
    records.append_all([*lot.results, lot])
    return lot


def _lot_of(judged: JudgedTable, origin: Origin, max_rejects: int) -> LotResult:
    """The rows are taken to be the whole lot."""
    if len(judged.groups) > 1:
        raise judged.table.refusal(_("A lot is of one part, but it names several. Split it."))
    if judged.repeated_serial:
        raise judged.table.refusal(
            _("{problem} In a lot, each must be its own.", problem=judged.repeated_serial)
        )
    judged.groups[0].part.check_lot_size(len(judged.serials))
    results = tuple(results_of(judged, origin))
    size, checks = len(results), results[0].checks
    scheme = Sorting(size, checks, max_rejects=max_rejects)
    decision = scheme.decide(lambda task: results[task.unit - 1], Random(0))
    return LotResult(
        **origin.heading(judged.groups[0].specification),
        verdict=decision.verdict,
        size=size,
        plan={"file": judged.table.path.name, "checks": checks, "max_rejects": max_rejects},
        seed=0,
        reasons=(*judged.notes, *decision.reasons),
        accepted=tuple(judged.serials[unit - 1] for unit in decision.accepted),
        result_ids=tuple(result.id for result in results),
        results=results,
    )
