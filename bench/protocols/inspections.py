"""Every inspection of a lot: how, when and where it was made, of which parts, and its verdict."""

from collections.abc import Sequence

from acceptance.verdict import Verdict, worst
from acceptance.wording import _, joined
from bench.protocols.cells import NOTHING, listed, verdict_cell
from bench.protocols.evidence import Evidence
from bench.protocols.heading import ambient_of, ended_at, method_of
from bench.protocols.model import Cell, Column, Paragraphs, Row, Section, Table, Tone
from bench.records.entries import Judgement, LotResult, Result, standing
from bench.records.sampling import sampling_used
from bench.reporting.conditions import characteristics
from bench.reporting.figures import moment, titles


def inspections(evidence: Evidence) -> Section:
    rows, lines = [], []
    for lot, results in evidence.batches:
        for procedure in [lot.procedure] if lot else dict.fromkeys(r.procedure for r in results):
            own = [result for result in results if result.procedure == procedure]
            rows.append(_row(procedure, lot, own, evidence))
            told = _account(lot, own) if lot else _checked(own, evidence.whole.size)
            lines.append(joined(" ", (f"{len(rows)}." if len(evidence.batches) > 1 else "", *told)))
    if len(rows) > 1:
        rows = [(str(number), *row) for number, row in enumerate(rows, start=1)]
    names = (_("Method"), _("Station"), _("Began"), _("Ended"), _("Room"), _("Verdict"))
    columns = list(map(Column, names, (4.6, 3.3, 2.8, 2.8, 2.1, 3.4)))
    numbering = [Column(_("No."), 0.9)] if len(rows) > 1 else []
    return Section(
        _("Tests and sampling"), [Table([*numbering, *columns], rows), Paragraphs(lines)]
    )


def _row(
    procedure: str, lot: LotResult | None, results: Sequence[Result], evidence: Evidence
) -> Row:
    entries: Sequence[Judgement] = results or [lot or evidence.entry]
    began = min((each.started_at for each in results), default=entries[0].recorded_at)
    verdict = lot.verdict if lot else worst(each.decided.verdict for each in standing(results))
    is_sorted = verdict is Verdict.PASS and any(r.decided.failures for r in standing(results))
    return (
        Cell(*method_of(procedure, results, evidence)),
        Cell(listed(each.station for each in entries), lot.id if lot else ""),
        moment(began),
        moment(max(map(ended_at, results), default=entries[0].recorded_at)),
        joined("; ", dict.fromkeys(map(ambient_of, [lot] if lot else results))) or NOTHING,
        Cell(_("SORTED"), tone=Tone.DOUBT) if is_sorted else verdict_cell(verdict),
    )


def _account(lot: LotResult, results: Sequence[Result]) -> list[str]:
    lines = []
    if plan := sampling_used(lot.plan):
        reason = lot.plan["sampling"].get("reason")
        reason = next((each for each in lot.reasons if each == reason), reason)  # As a message.
        lines += [plan.description, reason, *plan.notes]
    lines += _checked(results, lot.size)
    if _was_drawn(lot, results):
        lines.append(_("The sample was drawn at random, with the seed {seed}.", seed=lot.seed))
    if (allowed := lot.plan.get("max_rejects")) is not None:
        lines.append(_("Rejects that the plan allows: {count}.", count=allowed))
    if reason := lot.plan.get("resubmission"):
        lines.append(_("It was resubmitted: '{reason}'", reason=reason))
    return list(dict.fromkeys([*lines, *lot.reasons]))


def _checked(results: Sequence[Result], size: int) -> list[str]:
    serials: dict[str, set[str]] = {}
    for result in results:
        for taken in () if result.repeat or result.verdict.stopped else characteristics(result):
            if taken.value is not None:
                serials.setdefault(taken.name, set()).add(result.serial)
    by_count: dict[int, list[str]] = {}
    for name, seen in serials.items():
        by_count.setdefault(len(seen), []).append(name)
    return [
        _("Checked on every part: {names}.", names=titles(names))
        if count == size
        else _(
            "Checked on {count} of {size}: {names}.", count=count, size=size, names=titles(names)
        )
        for count, names in by_count.items()
    ]


def _was_drawn(lot: LotResult, results: Sequence[Result]) -> bool:
    """A lot that was broken off has parts missing too, but not by chance."""
    if plan := sampling_used(lot.plan):
        return plan.sample_size < lot.size
    if lot.is_imported:  # Whoever measured it chose the sample.
        return False
    firsts = [result for result in results if not result.repeat]
    units = {result.unit for result in firsts}
    return len({result.checks for result in firsts}) > 1 or len(units) < max(units, default=0)
