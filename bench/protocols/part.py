"""The protocol of one test of one part."""

from collections.abc import Sequence

from acceptance import Measurement, Verdict
from acceptance.uncertainty import Cause
from acceptance.units import quantity, significant
from acceptance.wording import _, joined
from bench.protocols import cells, heading, sections
from bench.protocols.equipment import equipment
from bench.protocols.evidence import Evidence
from bench.protocols.model import (
    Banner,
    Block,
    Column,
    Facts,
    Figure,
    Protocol,
    Row,
    Section,
    Table,
)
from bench.records.entries import Result
from bench.reporting.calibrations import item_title
from bench.reporting.charts import result_charts
from bench.reporting.charts.scales import shown
from bench.reporting.conditions import characteristics, conditions
from bench.reporting.dispositions import headline
from bench.reporting.figures import moment, title, verdict_text
from bench.reporting.units import Units, shown_unit


def part_protocol(result: Result, evidence: Evidence) -> Protocol:
    lot = next(iter(evidence.inspections), None)
    own = [
        (_("Serial"), result.serial),
        (_("Lot"), joined(": ", (result.lot, lot and lot.whole and headline(lot.whole)))),
        *((title(name), text) for name, text in result.decided.attributes.items()),
        (_("Method"), joined(", ", heading.method_of(result.procedure, [result], evidence))),
        (_("Station"), result.station),
        (_("Began"), moment(result.started_at)),
        (_("Ended"), moment(heading.ended_at(result))),
        (_("Room"), heading.ambient_of(lot or result)),
    ]
    opening = [
        _banner(result),
        *sections.cautions(evidence),
        heading.facts(evidence, [(name, text) for name, text in own if text]),
    ]
    return heading.bound(
        _("Test protocol"),
        evidence,
        [
            Section("", opening),
            Section(_("Results"), _results(result)),
            Section(_("For information, not judged"), _observations(result, evidence.units)),
            Section(
                _("Test conditions"),
                _conditions([*conditions(result), *heading.held_in_room(lot or result)]),
            ),
            Section(_("Events during the test"), _events(result)),
            equipment([result]),
            Section(_("Uncertainty budget"), _budget(characteristics(result))),
            sections.decision_rule(evidence),
            Section(_("Assumptions and notes"), [sections.notes(evidence)]),
            Section(_("Retests"), sections.retests(evidence)),
            heading.signatures(evidence),
        ],
    )


def _duration(seconds: float) -> str:
    return quantity(seconds, "s", ".1f") if seconds < 3600 else quantity(seconds / 3600, "h", ".2f")


def _banner(result: Result) -> Banner:
    verdict = result.decided.verdict
    meaning = {
        Verdict.PASS: _("The part conforms in all that was checked."),
        Verdict.FAIL: _("The part does not conform."),
        Verdict.REVIEW: _("The result is in doubt. A person has yet to decide."),
        Verdict.INCOMPLETE: _("Something required was not measured, or cannot be judged."),
        Verdict.ERROR: _("The bench was at fault. This says nothing about the part."),
        Verdict.ABORTED: _("The test was stopped. This says nothing about the part."),
    }[verdict]
    lines = [meaning]
    failed = [taken for taken in result.measurements if taken.verdict is Verdict.FAIL]
    if failed and all(map(cells.is_guarded_out, failed)):
        lines = [_("The part is too near a limit for its conformity to be proven.")]
    if review := result.review:
        lines = [
            _("A result that was in doubt was decided by {operator}.", operator=review.operator)
        ]
    if verdict is Verdict.FAIL or result.problem:
        lines.append(sections.findings(result))
    return Banner(
        verdict_text(verdict), cells.tone_of(verdict), [*lines, *sections.not_checked([result])]
    )


def _results(result: Result) -> list[Block]:
    columns = [
        Column(_("Characteristic"), 4.2),
        Column(_("Limits"), 3.1),
        Column(_("Value"), 2.3),
        Column(_("Uncertainty"), 2.9),
        Column("TUR", 0.9),
        Column(_("Verdict"), 3.1),
    ]
    rows = [
        (
            *_measured(taken),
            cells.uncertainty_of(taken),
            cells.ratio_text(taken.uncertainty_ratio),
            cells.verdict_cell(taken.verdict),
        )
        for taken in characteristics(result)
    ]
    return [Table(columns, rows), *map(Figure, result_charts(result))]


def _observations(result: Result, units: Units) -> list[Block]:
    pairs = [
        (title(seen.name), quantity(*units.figure(seen.value, seen.unit)))
        for seen in result.observations
    ]
    if result.duration_s:
        pairs.append((_("Time on the bench"), _duration(result.duration_s)))
    return [Facts(pairs, abreast=2)] if pairs else []


def _measured(taken: Measurement) -> Row:
    value = cells.quantity_cell(cells.found_text(taken))
    return cells.name_cell(taken.limit), cells.limits_cell(taken.limit), value


def _conditions(held: Sequence[Measurement]) -> list[Block]:
    names = (_("Condition"), _("Required"), _("Actual"), _("Kept"))
    rows = [
        (
            cells.name_cell(taken.limit),
            cells.required_cell(taken.limit),
            cells.quantity_cell(cells.found_text(taken)),
            cells.kept_cell([taken]),
        )
        for taken in held
    ]
    return [Table(list(map(Column, names, (4.2, 4.3, 4.9, 2.4))), rows)] if rows else []


def _budget(measurements: Sequence[Measurement]) -> list[Block]:
    causes = {
        Cause.CALIBRATION: _("Calibration"),
        Cause.RESOLUTION: _("Resolution"),
        Cause.REPEATABILITY: _("Repeatability"),
        Cause.SETTING: _("Setting"),
    }
    rows = []
    for taken in measurements:
        lines = {(line.source, line.cause): line.standard for line in taken.budget}
        for source in dict.fromkeys(source for source, _cause in lines):
            shares = [lines.get((source, cause)) for cause in causes]
            texts = [
                quantity(significant(shown(taken.limit, share), 2), shown_unit(taken.limit))
                if share
                else cells.NOTHING
                for share in shares
            ]
            rows.append((title(taken.name), item_title(source), *texts))
    columns = [Column(_("Standard uncertainty of"), 1.6), Column(_("Source"), 1.6)]
    return [Table([*columns, *map(Column, causes.values())], rows)] if rows else []


def _events(result: Result) -> list[Block]:
    lines = [(_duration(line.time_s), line.text) for line in result.log]
    return [*sections.interruptions([result]), *([Facts(lines)] if lines else [])]
