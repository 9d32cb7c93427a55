"""The protocol of a lot: what is signed comes first, and the long lists follow as annexes."""

from collections import Counter
from collections.abc import Callable, Sequence

from acceptance import Measurement, Verdict
from acceptance.units import YES_NO
from acceptance.wording import _
from bench.charts import lot_charts
from bench.output.conditions import characteristics, conditions
from bench.output.figures import lot_verdict_text, range_text, uncertainty_text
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
    Verbatim,
)
from bench.protocols.sampling import sampling
from bench.records.entries import LotResult, Result, standing

_MOST_ROWS = 15
"""A longer list goes behind the signatures."""


def lot_protocol(lot: LotResult, evidence: Evidence, bundle_size: int | None) -> Protocol:
    options = lot.plan.get("options", {})
    named = {"maker": _("Maker"), "made": _("Made"), "set_class": _("Set class")}
    own = [
        (_("Lot"), Verbatim(lot.lot)),
        (_("Lot size"), Verbatim(lot.size)),
        *((name, Verbatim(options[key])) for key, name in named.items() if options.get(key)),
    ]
    opening = [_banner(lot), *sections.cautions(evidence), sections.facts(evidence, own)]
    visits = Counter(result.unit for result in lot.results)
    again = [result for result in lot.results if result.repeat or visits[result.unit] > 1]
    lists = {
        _("Parts that did not pass"): _rejects(evidence),
        _("Retests"): sections.retests(evidence, again),
    }
    long = {h: it for h, it in lists.items() if isinstance(it, Table) and len(it.rows) > _MOST_ROWS}
    see_annex = Paragraphs([_("They are listed in an annex.")])
    rejects, retests = (Section(h, [see_annex if h in long else it]) for h, it in lists.items())
    return sections.bound(
        _("Lot inspection protocol"),
        evidence,
        [
            Section("", opening),
            sampling(lot),
            Section(
                _("Results"), [*_summary(standing(lot.results)), *map(Figure, lot_charts(lot))]
            ),
            rejects,
            Section(_("Test conditions"), _conditions(lot.results)),
            Section(_("Interruptions"), sections.interruptions([lot, *lot.results])),
            equipment(lot.results),
            sections.decision_rule(evidence),
            sections.notes(lot.results),
            sections.not_checked(lot.results),
            retests,
            sections.signatures(evidence),
            *annexes(lot, evidence, [Section(h, [it]) for h, it in long.items()], bundle_size),
        ],
    )


def _banner(lot: LotResult) -> Banner:
    tally = _(
        "Parts in the lot: {size}. Tested: {tested}.",
        size=lot.size,
        tested=len({result.unit for result in lot.results if not result.verdict.stopped}),
    )
    if lot.verdict is Verdict.PASS and lot.accepted:
        tally += " " + _("Fit for use: {count}.", count=len(lot.accepted))
    return Banner(lot_verdict_text(lot.verdict), cells.tone_of(lot.verdict), [tally, *lot.reasons])


def _gathered(
    results: Sequence[Result], pick: Callable[[Result], list[Measurement]]
) -> list[list[Measurement]]:
    """The measurements of each name. Those of a test that went wrong say nothing."""
    alike: dict[str, list[Measurement]] = {}
    for result in results:
        for taken in () if result.verdict.stopped else pick(result):
            alike.setdefault(taken.name, []).append(taken)
    return list(alike.values())


def _spread(alike: Sequence[Measurement]) -> Row:
    limit = alike[0].limit
    values = [taken.value for taken in alike if taken.value is not None]
    found: str | Cell = cells.NOTHING
    if values and limit.unit != YES_NO:
        found = cells.quantity_cell(range_text(limit, min(values), max(values)))
    return cells.name_cell(limit), cells.limits_cell(limit), found


def _summary(results: Sequence[Result]) -> list[Block]:
    rows = []
    for alike in _gathered(results, characteristics):
        widest = max(alike, key=lambda taken: taken.uncertainty or 0)
        ratio = widest.uncertainty_ratio
        failed = sum(taken.verdict is Verdict.FAIL for taken in alike)
        rows.append(
            (
                *_spread(alike),
                Cell(
                    cells.quantity_cell(uncertainty_text(widest)).text,
                    "" if ratio is None else _("TUR {ratio}", ratio=cells.ratio_text(ratio)),
                ),
                Verbatim(sum(taken.value is not None for taken in alike)),
                Cell(Verbatim(failed), tone=Tone.BAD if failed else Tone.PLAIN),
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
    return [Table(list(map(Column, names, (4.4, 3.1, 6.2, 3.3))), rows)] if rows else []


def _rejects(evidence: Evidence) -> Table | Paragraphs:
    finished = {(r.unit, r.repeat) for r in evidence.results if not r.verdict.stopped}
    rows = [
        (Verbatim(result.serial), sections.findings(result), cells.verdict_cell(verdict))
        for result in standing(evidence.results)
        if (verdict := evidence.verdict(result)) is not Verdict.PASS
        and not (verdict.stopped and (result.unit, result.repeat) in finished)
    ]
    if not rows:
        return Paragraphs([_("There are none.")])
    return Table(list(map(Column, (_("Serial"), _("Found"), _("Verdict")), (4.4, 9.3, 3.3))), rows)
