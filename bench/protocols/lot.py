"""The protocol of a lot: what is signed comes first, and the long lists follow as annexes."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from statistics import fmean, stdev

from acceptance import Measurement, Verdict
from acceptance.units import YES_NO, plain, significant
from acceptance.wording import _, as_text, joined
from bench.protocols import cells, heading, sections
from bench.protocols.annexes import annexes
from bench.protocols.equipment import equipment
from bench.protocols.evidence import Evidence
from bench.protocols.inspections import inspections
from bench.protocols.model import (
    Banner,
    Block,
    Caution,
    Cell,
    Column,
    Figure,
    Paragraphs,
    Protocol,
    Section,
    Table,
    Tone,
)
from bench.records.entries import LotResult, Result, standing
from bench.reporting.charts import lot_charts
from bench.reporting.charts.scales import shown
from bench.reporting.conditions import characteristics, conditions
from bench.reporting.dispositions import grounds, shown_like
from bench.reporting.figures import column_decimals, range_text

_MOST_ROWS = 15
"""A longer list goes behind the signatures."""


def lot_protocol(lot: LotResult, evidence: Evidence, bundle_size: int | None) -> Protocol:
    results = evidence.results
    opening = [
        _banner(evidence),
        *sections.cautions(evidence),
        *map(Caution, evidence.whole.notes),
        heading.facts(evidence, _facts(lot, evidence)),
    ]
    visits = Counter((result.serial, result.procedure) for result in results)
    again = [each for each in results if each.repeat or visits[each.serial, each.procedure] > 1]
    figures = [
        Figure(chart)
        for inspection, own in evidence.batches
        for chart in lot_charts(replace(inspection or lot, results=tuple(own)))
    ]
    annexed = [Section(_("Charts"), figures[1:])]

    def listing(name: str, blocks: Sequence[Block]) -> Section:
        if not any(isinstance(each, Table) and len(each.rows) > _MOST_ROWS for each in blocks):
            return Section(name, blocks)
        annexed.append(Section(name, blocks))
        return Section(name, [Paragraphs([_("They are listed in an annex.")])])

    return heading.bound(
        _("Lot inspection protocol"),
        evidence,
        [
            Section("", opening),
            inspections(evidence),
            Section(_("Results"), [*_summary(standing(results)), *figures[:1]]),
            listing(_("Parts that did not pass"), _rejects(evidence)),
            Section(_("Test conditions"), _conditions(evidence)),
            Section(_("Interruptions"), sections.interruptions([*evidence.inspections, *results])),
            equipment(results),
            sections.decision_rule(evidence),
            Section(_("Assumptions and notes"), [sections.notes(evidence)]),
            listing(_("Notes on single parts"), sections.remarks(evidence)),
            listing(_("Retests"), sections.retests(evidence, again)),
            heading.signatures(evidence),
            *annexes(evidence, annexed, bundle_size),
        ],
    )


def _facts(lot: LotResult, evidence: Evidence) -> list[tuple[str, str]]:
    options = evidence.planned("options")
    suppliers = (each.plan.get("supplier") for each in evidence.inspections)
    pairs = {
        _("Lot"): lot.lot,
        _("Lot size"): str(evidence.whole.size),
        _("Supplier"): cells.listed(filter(None, suppliers)),
        _("Maker"): options.get("maker"),
        _("Made"): cells.day_text(str(options.get("made", ""))),
        _("Set class"): options.get("set_class"),
    }
    return [(name, str(text)) for name, text in pairs.items() if text]


def _banner(evidence: Evidence) -> Banner:
    whole, results = evidence.whole, evidence.results
    tested = len({each.serial for each in results if each.values and not each.verdict.stopped})
    tally = (
        _(
            "Parts in the lot: {size}. Tested: {tested}.",
            size=whole.size,
            tested=min(tested, whole.size),
        ),
        _("Fit for use: {count}.", count=whole.fit_count) if whole.disposition.releases else "",
        _("Retests: {count}.", count=whole.retests),
    )
    lines = [
        joined(" ", tally),
        *grounds(whole),
        *sections.not_checked(results, whole.missing_checks),
    ]
    return Banner(evidence.statement, cells.tone_of(shown_like(whole)), lines)


def _held(results: Sequence[Result]) -> list[list[Measurement]]:
    """The conditions of each name. Those of a test that went wrong say nothing."""
    alike: dict[str, list[Measurement]] = {}
    for result in results:
        for taken in () if result.verdict.stopped else conditions(result):
            alike.setdefault(taken.name, []).append(taken)
    return list(alike.values())


def _of_each_part(results: Sequence[Result]) -> list[list[Measurement]]:
    """A part that was measured again counts once: by its failure, or else by its latest value."""
    alike: dict[str, dict[str, Measurement]] = {}
    for result in results:
        for taken in () if result.verdict.stopped else characteristics(result.decided):
            by_serial = alike.setdefault(taken.name, {})
            earlier = by_serial.setdefault(result.serial, taken)
            if earlier.verdict is not Verdict.FAIL and taken.value is not None:
                by_serial[result.serial] = taken
    return [list(by_serial.values()) for by_serial in alike.values()]


def _least_certain(alike: Sequence[Measurement]) -> Measurement:
    return max(alike, key=lambda taken: taken.uncertainty or 0)


def _found(alike: Sequence[Measurement]) -> Cell:
    limit = _least_certain(alike).limit
    values = [taken.value for taken in alike if taken.value is not None]
    if not values:
        return Cell(cells.NOTHING)
    if limit.unit == YES_NO:
        if all(values):
            return Cell(_("conforms"))
        return Cell(_("{count} of {size} conform", count=sum(map(bool, values)), size=len(values)))
    decimals = column_decimals(alike)[limit.name]
    return cells.quantity_cell(range_text(limit, min(values), max(values), decimals))


def _statistics(alike: Sequence[Measurement]) -> str | Cell:
    limit = alike[0].limit
    values = [shown(limit, taken.value) for taken in alike if taken.value is not None]
    if len(values) < 2 or limit.unit == YES_NO:
        return cells.NOTHING
    digits = f".{column_decimals(alike)[limit.name]}f"
    deviation = plain(significant(stdev(values), 2))
    return Cell(as_text(fmean(values), digits), _("SD {value}", value=deviation))


def _summary(results: Sequence[Result]) -> list[Block]:
    rows = []
    for alike in _of_each_part(results):
        widest = _least_certain(alike)
        ratio = widest.uncertainty_ratio
        failed = sum(taken.verdict is Verdict.FAIL for taken in alike)
        rows.append(
            (
                cells.name_cell(widest.limit),
                cells.limits_cell(widest.limit),
                _found(alike),
                _statistics(alike),
                Cell(
                    cells.uncertainty_of(widest),
                    "" if ratio is None else _("TUR {ratio}", ratio=cells.ratio_text(ratio)),
                ),
                str(sum(taken.value is not None for taken in alike)),
                Cell(str(failed), tone=Tone.BAD if failed else Tone.PLAIN),
            )
        )
    columns = [
        Column(_("Characteristic"), 3.9),
        Column(_("Limits"), 3.2),
        Column(_("Found"), 3.5),
        Column(_("Mean"), 1.7),
        Column(_("Greatest uncertainty"), 3),
        Column(_("Checked"), 1.9, numeric=True),
        Column(_("Rejects"), 1.4, numeric=True),
    ]
    return [Table(columns, rows) if rows else Paragraphs([_("No test was finished.")])]


def _conditions(evidence: Evidence) -> list[Block]:
    names = (_("Condition"), _("Required"), _("Actual"), _("Kept"))
    room = [[taken] for lot in evidence.inspections for taken in heading.held_in_room(lot)]
    rows = [
        (
            cells.name_cell(held[0].limit),
            cells.required_cell(held[0].limit),
            _found(held),
            cells.kept_cell(held),
        )
        for held in (*_held(evidence.results), *room)
    ]
    return [Table(list(map(Column, names, (4.4, 4.3, 5, 3.3))), rows)] if rows else []


def _rejects(evidence: Evidence) -> list[Block]:
    finished = {(r.job, r.unit, r.repeat) for r in evidence.results if not r.verdict.stopped}
    rows = [
        (result.serial, sections.findings(result), cells.verdict_cell(verdict))
        for result in standing(evidence.results)
        if (verdict := result.decided.verdict) is not Verdict.PASS
        and not (verdict.stopped and (result.job, result.unit, result.repeat) in finished)
    ]
    columns = list(map(Column, (_("Serial"), _("Found"), _("Verdict")), (4.4, 8.6, 4)))
    return [Table(columns, rows)] if rows else []
