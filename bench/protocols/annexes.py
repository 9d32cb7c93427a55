"""The long lists of a lot: every result, the matched sets, and the labels for its bundles."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from acceptance import Limit, Measurement, Verdict
from acceptance.units import YES_NO, plain, quantity
from acceptance.wording import _
from bench.protocols import cells
from bench.protocols.bundles import bundle_labels
from bench.protocols.evidence import Evidence
from bench.protocols.model import Block, Cell, Column, Paragraphs, Row, Section, Table
from bench.protocols.sections import outcome_cell, serial_cell
from bench.records.entries import Result
from bench.reporting.conditions import characteristics
from bench.reporting.figures import column_decimals, quantity_title, title, title_with_unit

_SIDE_BY_SIDE = 5


def annexes(
    evidence: Evidence, others: Sequence[Section], bundle_size: int | None
) -> list[Section]:
    every = [
        Section(_("Results of each part"), list(_results(evidence)), new_page=True),
        *others,
        Section(_("Matched sets"), _sets(evidence)),
        Section(_("Bundle labels"), bundle_labels(evidence, bundle_size), new_page=True),
    ]
    return [
        replace(each, heading=_("Annex {number}. {heading}", number=number, heading=each.heading))
        for number, each in enumerate((each for each in every if each.blocks), start=1)
    ]


def _results(evidence: Evidence) -> Iterator[Block]:
    """In several tables, if a part has more characteristics than fit across the page."""
    for lot, results in evidence.batches:
        if len(evidence.batches) > 1 and results:
            name = _("Inspection {id}", id=lot.id) if lot else _("Single parts")
            yield Paragraphs([name])
        limits = list({m.name: m.limit for r in results for m in characteristics(r)}.values())
        for first in range(0, len(limits), _SIDE_BY_SIDE):
            yield _table(evidence, results, limits[first : first + _SIDE_BY_SIDE])


def _table(evidence: Evidence, results: Sequence[Result], limits: Sequence[Limit]) -> Table:
    known = {name for result in results for name in result.decided.attributes}
    labels = [name for name in ("group", "grade") if name in known]
    units = evidence.units
    # A check that has no limit is only observed.
    seen = {o.name: o.unit for r in results for o in r.observations if o.name in r.checks}
    seen = {name: unit for name, unit in seen.items() if not any(name in r.values for r in results)}
    places = column_decimals(taken for result in results for taken in result.measurements)
    decimals = {limit.name: places[limit.name] for limit in limits}

    def row(result: Result) -> Row:
        taken = {each.name: each for each in result.measurements}
        attributes = result.decided.attributes
        observed = {o.name: plain(units.figure(o.value, o.unit)[0]) for o in result.observations}
        return (
            str(result.unit),
            serial_cell(result),
            *(_value(taken.get(name), places) for name, places in decimals.items()),
            *(observed.get(name, "") for name in seen),
            *(attributes.get(name, "") for name in labels),
            outcome_cell(result, evidence),
        )

    columns = [
        Column(_("No."), 1, numeric=True),
        Column(_("Serial"), 2.6),
        *(Column(quantity_title(each), 2.2 if each.unit == YES_NO else 2.9) for each in limits),
        *(Column(title_with_unit(name, units.unit_for(unit)), 2.9) for name, unit in seen.items()),
        *(Column(title(name), 1.4) for name in labels),
        Column(_("Verdict"), 3.7),
    ]
    return Table(columns, [row(result) for result in results])


def _value(taken: Measurement | None, decimals: int) -> str | Cell:
    if taken is None:
        return ""
    text = cells.reading(taken, decimals)
    return text if taken.verdict is Verdict.PASS else Cell(text, tone=cells.tone_of(taken.verdict))


def _sets(evidence: Evidence) -> list[Block]:
    if not evidence.sets:
        return []
    groups = evidence.attribute("group")

    def group_cell(serials: Sequence[str]) -> Cell:
        own = dict.fromkeys(groups[serial] for serial in serials if serial in groups)
        return Cell(cells.listed(own), _("not one bundle") if len(own) > 1 else "")

    rows: list[Row] = [
        (
            str(number),
            cells.listed(each.serials),
            group_cell(each.serials),
            quantity(*evidence.units.figure(each.spread_mm, "mm")),
        )
        for number, each in enumerate(evidence.sets, start=1)
    ]
    matched = {serial for each in evidence.sets for serial in each.serials}
    measured = {result.serial for result in evidence.results if "length" in result.values}
    if spare := [each for each in evidence.whole.fit if each in measured and each not in matched]:
        rows.append((_("In no set"), cells.listed(spare), "", ""))
    names = (_("Matched set"), _("Belts"), _("Group"), _("Spread"))
    return [Table(list(map(Column, names, (2, 8, 2.6, 1.8))), rows)]
