"""The long lists of a lot: every result, the matched sets, and the labels for its bundles."""

from collections.abc import Sequence
from dataclasses import replace

from acceptance import Limit, Measurement, Verdict
from acceptance.units import YES_NO, quantity
from acceptance.wording import _
from bench.protocols import cells
from bench.protocols.bundles import bundle_labels
from bench.protocols.evidence import Evidence
from bench.protocols.model import Block, Cell, Column, Row, Section, Table
from bench.protocols.sections import outcome_cell, serial_cell
from bench.records.entries import LotResult, Result
from bench.reporting.conditions import characteristics
from bench.reporting.figures import decimals_of, printed, quantity_title, title

_SIDE_BY_SIDE = 5


def annexes(
    lot: LotResult, evidence: Evidence, others: Sequence[Section], bundle_size: int | None
) -> list[Section]:
    every = [
        Section(_("Results of each part"), _results(evidence), new_page=True),
        *others,
        Section(_("Matched sets"), _sets(lot, evidence)),
        Section(_("Bundle labels"), bundle_labels(lot, evidence, bundle_size), new_page=True),
    ]
    return [
        replace(each, heading=_("Annex {number}. {heading}", number=number, heading=each.heading))
        for number, each in enumerate((each for each in every if each.blocks), start=1)
    ]


def _results(evidence: Evidence) -> list[Block]:
    """In several tables, if a part has more characteristics than fit across the page."""
    found = {m.name: m.limit for result in evidence.results for m in characteristics(result)}
    limits = list(found.values())
    starts = range(0, len(limits), _SIDE_BY_SIDE)
    return [_table(evidence, limits[first : first + _SIDE_BY_SIDE]) for first in starts]


def _table(evidence: Evidence, limits: Sequence[Limit]) -> Table:
    results = evidence.results
    known = {name for result in results for name in result.decided.attributes}
    labels = [name for name in ("group", "grade") if name in known]
    decimals = dict.fromkeys((limit.name for limit in limits), 0)
    for taken in (m for result in results for m in result.measurements if m.name in decimals):
        own = decimals_of(printed(taken.limit, taken.value)) if taken.value else 0
        decimals[taken.name] = max(decimals[taken.name], own)

    def row(result: Result) -> Row:
        taken = {each.name: each for each in result.measurements}
        attributes = result.decided.attributes
        return (
            str(result.unit),
            serial_cell(result),
            *(_value(taken.get(name), places) for name, places in decimals.items()),
            *((attributes.get(name, "")) for name in labels),
            outcome_cell(result, evidence),
        )

    columns = [
        Column(_("No."), 0.9, numeric=True),
        Column(_("Serial"), 3),
        *(Column(quantity_title(each), 2.2 if each.unit == YES_NO else 2.9) for each in limits),
        *(Column(title(name), 1.5) for name in labels),
        Column(_("Verdict"), 2.5),
    ]
    return Table(columns, [row(result) for result in results])


def _value(taken: Measurement | None, decimals: int) -> str | Cell:
    if taken is None:
        return ""
    text = cells.reading(taken, decimals)
    return text if taken.verdict is Verdict.PASS else Cell(text, tone=cells.tone_of(taken.verdict))


def _sets(lot: LotResult, evidence: Evidence) -> list[Block]:
    if not lot.sets:
        return []
    groups = evidence.groups
    rows: list[Row] = [
        (
            str(number),
            cells.listed(each.serials),
            cells.listed(groups[serial] for serial in each.serials if serial in groups),
            quantity(each.spread_mm, "mm"),
        )
        for number, each in enumerate(lot.sets, start=1)
    ]
    matched = {serial for each in lot.sets for serial in each.serials}
    if spare := [serial for serial in lot.accepted if serial in groups and serial not in matched]:
        rows.append((_("In no set"), cells.listed(spare), "", ""))
    names = (_("Matched set"), _("Belts"), _("Group"), _("Spread"))
    return [Table(list(map(Column, names, (2, 9, 1.6, 1.8))), rows)]
