"""Parts that were measured elsewhere, as results and as a stored lot."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from random import Random
from typing import TYPE_CHECKING

from acceptance import Specification, Verdict
from acceptance.base_part import BasePart
from acceptance.lots import Sorting
from acceptance.wording import _
from bench.files.names import checked_name
from bench.files.tables.vocabulary import answer_in
from bench.jobs.imports.entries import Origin
from bench.jobs.imports.judging import JudgedTable
from bench.records.entries import LotResult, Result

if TYPE_CHECKING:
    from bench.records.store import Records

PROCEDURE = "judge"


@dataclass(frozen=True)
class JudgedLot:
    """The parts in one file, which are taken to be the whole lot."""

    procedure: str
    path: Path
    part: BasePart
    submission: Mapping[str, object]
    """The keys of a `Submission`."""
    specification: Specification
    results: Callable[[Origin], Iterable[Result]]
    notes: Sequence[str]
    rejected: bool = False
    """By a sample, whatever the other parts are."""


def results_of(judged: JudgedTable, origin: Origin) -> Iterator[Result]:
    table = judged.table
    for row, group, place in judged.in_order():
        source = _(
            "Measured elsewhere: {file}, {place}.", file=table.path.name, place=table.place(row)
        )
        yield origin.result(
            group.asked_of(place),
            group.values(place),
            serial=judged.serials[row],
            unit=row + 1,
            attributes=group.attributes(place),
            notes=(source, *group.specification.notes),
        )


def lot_in(judged: JudgedTable, submission: Mapping[str, object]) -> JudgedLot:
    table = judged.table
    if len(judged.groups) > 1:
        raise table.refusal(_("A lot is of one part, but it names several. Split it."))
    if judged.repeated_serial:
        raise table.refusal(
            _("{problem} In a lot, each must be its own.", problem=judged.repeated_serial)
        )
    if any(
        answer_in(text)
        for each in table.matching("simulated", "имитация")
        for text in table.texts(each)
    ):
        raise table.refusal(_("It holds simulated results, which are never stored as a real lot."))
    [group] = judged.groups
    group.part.check_lot_size(len(judged.serials))
    results, rejected = partial(results_of, judged), any(each.rejects for each in group.samples)
    return JudgedLot(
        PROCEDURE,
        table.path,
        group.part,
        submission,
        group.specification,
        results,
        judged.notes,
        rejected,
    )


def store_lot(
    records: "Records", judged: JudgedLot, number: str, operator: str, max_rejects: int
) -> LotResult:
    """The parts and their lot are all stored, or none is."""
    from bench.jobs.lots.replay import without_unfit
    from bench.jobs.lots.submission import as_submitted
    from bench.lab.revisions import note_on_other_limits

    lot = _decided(judged, Origin(judged.procedure, operator, checked_name(number)), max_rejects)
    if notes := note_on_other_limits(records, judged.specification, judged.procedure, False):
        results = tuple(replace(each, notes=(*each.notes, *notes)) for each in lot.results)
        lot = replace(lot, results=results)
    lot = without_unfit(records, as_submitted(records, lot, judged.part, judged.submission))
    records.append_all([*lot.results, lot])
    return records.with_whole(lot)


def _decided(judged: JudgedLot, origin: Origin, max_rejects: int) -> LotResult:
    results = tuple(judged.results(origin))
    size, checks = len(results), tuple(limit.name for limit in judged.specification.limits)
    scheme = Sorting(size, checks, max_rejects=max_rejects)
    decision = scheme.decide(lambda task: results[task.unit - 1], Random(0))
    if judged.rejected:
        decision = replace(decision, verdict=Verdict.FAIL, accepted=(), reasons=())
    return LotResult(
        **origin.heading(judged.specification),
        verdict=decision.verdict,
        size=size,
        plan={"file": judged.path.name, "checks": checks, "max_rejects": max_rejects},
        seed=0,
        reasons=(*judged.notes, *decision.reasons),
        accepted=tuple(results[unit - 1].serial for unit in decision.accepted),
        result_ids=tuple(result.id for result in results),
        results=results,
    )
