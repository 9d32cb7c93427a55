"""The protocol of a lot: what is signed comes first, and the long lists follow as annexes."""

from collections import Counter
from collections.abc import Callable, Sequence

from acceptance import Measurement, Verdict
from acceptance.units import YES_NO
from acceptance.wording import _
from bench.protocols import cells, sections
from bench.protocols.annexes import annexes
from bench.protocols.equipment import equipment
from bench.protocols.evidence import Evidence
from bench.protocols.model import (
    Banner,
    Block,
    Cell,
    Column,
    Figure,
    Paragraphs,
    Protocol,
    Row,
    Section,
    Table,
    Tone,
)
from bench.protocols.sampling import plan_lines, sampling
from bench.records.entries import LotResult, Result, standing
from bench.reporting.charts import lot_charts
from bench.reporting.conditions import characteristics, conditions
from bench.reporting.figures import lot_verdict_text, range_text

_MOST_ROWS = 15
"""A longer list goes behind the signatures."""


def lot_protocol(lot: LotResult, evidence: Evidence, bundle_size: int | None) -> Protocol:
    options = lot.plan | lot.plan.get("options", {})
    headings = {
        "supplier": _("Supplier"),
        "maker": _("Maker"),
        "made": _("Made"),
        "set_class": _("Set class"),
    }
    own = [
        (_("Lot"), str(lot.lot)),
        (_("Lot size"), str(lot.size)),
        *((name, str(options[key])) for key, name in headings.items() if options.get(key)),
    ]
    opening = [_banner(lot), *sections.cautions(evidence), sections.facts(evidence, own)]
    visits = Counter(result.unit for result in lot.results)
    again = [result for result in lot.results if result.repeat or visits[result.unit] > 1]
    figures = [Figure(chart) for chart in lot_charts(lot)]
    annexed: list[Section] = []

    def listing(heading: str, blocks: Sequence[Block]) -> Section:
        if not any(isinstance(each, Table) and len(each.rows) > _MOST_ROWS for each in blocks):
            return Section(heading, blocks)
        annexed.append(Section(heading, blocks))
        return Section(heading, [Paragraphs([_("They are listed in an annex.")])])

    return sections.bound(
        _("Lot inspection protocol"),
        evidence,
        [
            Section("", opening),
            sampling(lot),
            Section(_("Results"), [*_summary(standing(lot.results)), *figures[:1]]),
            listing(_("Parts that did not pass"), [_rejects(evidence)]),
            Section("", figures[1:]),
            Section(_("Test conditions"), _conditions(lot.results)),
            Section(_("Interruptions"), sections.interruptions([lot, *lot.results])),
            equipment(lot.results),
            sections.decision_rule(evidence),
            Section(_("Assumptions and notes"), [sections.notes(lot.results)]),
            listing(_("Notes on single parts"), sections.remarks(lot.results)),
            sections.not_checked(lot.results),
            listing(_("Retests"), [sections.retests(evidence, again)]),
            sections.signatures(evidence, lot_verdict_text(lot.verdict)),
            *annexes(lot, evidence, annexed, bundle_size),
        ],
    )


def _banner(lot: LotResult) -> Banner:
    tested = len({each.unit for each in lot.results if each.values and not each.verdict.stopped})
    tally = _(
        "Parts in the lot: {size}. Tested: {tested}.",
        size=lot.size,
        tested=tested,
    )
    # Of a sample's lot, the parts that nobody scanned are accepted but not listed.
    if lot.verdict is Verdict.PASS and (tested == lot.size or lot.plan.get("serials") != "ask"):
        tally += " " + _("Accepted: {count}.", count=len(lot.accepted))
    reasons = [reason for reason in lot.reasons if reason not in plan_lines(lot)]
    return Banner(lot_verdict_text(lot.verdict), cells.tone_of(lot.verdict), [tally, *reasons])


def _gathered(
    results: Sequence[Result], pick: Callable[[Result], list[Measurement]]
) -> list[list[Measurement]]:
    """The measurements of each name. Those of a test that went wrong say nothing."""
    alike: dict[str, list[Measurement]] = {}
    for result in results:
        for taken in () if result.verdict.stopped else pick(result):
            alike.setdefault(taken.name, []).append(taken)
    return list(alike.values())


def _least_certain(alike: Sequence[Measurement]) -> Measurement:
    return max(alike, key=lambda taken: taken.uncertainty or 0)


def _spread(alike: Sequence[Measurement]) -> Row:
    limit = _least_certain(alike).limit
    values = [taken.value for taken in alike if taken.value is not None]
    found: str | Cell = cells.NOTHING
    if values and limit.unit != YES_NO:
        found = cells.quantity_cell(range_text(limit, min(values), max(values)))
    return cells.name_cell(limit), cells.limits_cell(limit), found


def _summary(results: Sequence[Result]) -> list[Block]:
    rows = []
    for alike in _gathered([each.decided for each in results], characteristics):
        widest = _least_certain(alike)
        ratio = widest.uncertainty_ratio
        failed = sum(taken.verdict is Verdict.FAIL for taken in alike)
        rows.append(
            (
                *_spread(alike),
                Cell(
                    cells.uncertainty_of(widest),
                    "" if ratio is None else _("TUR {ratio}", ratio=cells.ratio_text(ratio)),
                ),
                str(sum(taken.value is not None for taken in alike)),
                Cell(str(failed), tone=Tone.BAD if failed else Tone.PLAIN),
            )
        )
    columns = [
        Column(_("Characteristic"), 4.4),
        Column(_("Limits"), 3.1),
        Column(_("Found"), 3.2),
        Column(_("Greatest uncertainty"), 3),
        Column(_("Checked"), 1.9, numeric=True),
        Column(_("Rejects"), 1.4, numeric=True),
    ]
    return [Table(columns, rows) if rows else Paragraphs([_("No test was finished.")])]


def _conditions(results: Sequence[Result]) -> list[Block]:
    names = (_("Condition"), _("Required"), _("Actual"), _("Kept"))
    rows = [(*_spread(held), cells.kept_cell(held)) for held in _gathered(results, conditions)]
    return [Table(list(map(Column, names, (4.4, 4.3, 5, 3.3))), rows)] if rows else []


def _rejects(evidence: Evidence) -> Table | Paragraphs:
    finished = {(r.unit, r.repeat) for r in evidence.results if not r.verdict.stopped}
    rows = [
        ((result.serial), sections.findings(result), cells.verdict_cell(verdict))
        for result in standing(evidence.results)
        if (verdict := result.decided.verdict) is not Verdict.PASS
        and not (verdict.stopped and (result.unit, result.repeat) in finished)
    ]
    if not rows:
        return Paragraphs([_("There are none.")])
    return Table(list(map(Column, (_("Serial"), _("Found"), _("Verdict")), (4.4, 9.3, 3.3))), rows)
