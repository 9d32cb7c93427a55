"""What the protocols of a part and of a lot have in common."""

from collections import Counter
from collections.abc import Sequence

from acceptance import Verdict
from acceptance.units import YES_NO
from acceptance.wording import _, joined, some_of
from bench.lab.tables import is_from_a_table
from bench.protocols.cells import finding, listed, verdict_cell
from bench.protocols.evidence import Evidence
from bench.protocols.model import (
    Block,
    Caution,
    Cell,
    Column,
    Paragraphs,
    Section,
    Table,
)
from bench.records.entries import Judgement, Result, day_of
from bench.reporting.conditions import characteristics
from bench.reporting.figures import moment, titles, verdict_text


def cautions(evidence: Evidence) -> list[Block]:
    texts = []
    if evidence.replaced_issues:
        numbers = listed(each.number for each in evidence.replaced_issues)
        texts.append(_("This protocol replaces No. {numbers}.", numbers=numbers))
    if evidence.issue and evidence.issue.reason:
        texts[:] = [joined(" ", (*texts, _("Reason") + ": " + evidence.issue.reason))]
    if evidence.altered:
        texts.append(
            _(
                "Do not sign. These records were changed after they were stored: {serials}. "
                "Run 'qcbench verify'.",
                serials=some_of(evidence.altered),
            )
        )
    if evidence.superseded_by:
        texts.append(_("Record {id} has superseded this verdict.", id=evidence.superseded_by))
    for override in dict.fromkeys(r.override for r in evidence.results if r.override):
        texts.append(
            _(
                "Tested without a valid calibration, by leave of {operator}: '{reason}'",
                operator=override.by,
                reason=override.reason,
            )
        )
    if any(other.recorded_at > evidence.entry.recorded_at for other in evidence.retests):
        texts.append(_("There are later results for the same serial. See the retests."))
    return [Caution(text) for text in texts]


def interruptions(entries: Sequence[Judgement]) -> list[Block]:
    breaks = dict.fromkeys(each for entry in entries for each in entry.interruptions)
    rows = [(moment(each.began_at), moment(each.resumed_at), each.cause) for each in breaks]
    columns = [_("Interrupted at"), _("Resumed at"), _("Cause")]
    return [Table(list(map(Column, columns, (3, 3, 5.5))), rows)] if rows else []


def decision_rule(evidence: Evidence) -> Section:
    results = evidence.results
    lines = [rule.description for rule in dict.fromkeys(each.decision_rule for each in results)]
    valued = [m for each in results for m in characteristics(each) if m.value is not None]
    if any(m.uncertainty is not None for m in valued):
        lines.append(
            _(
                "Uncertainties are expanded, with k = 2 (about 95 %). TUR, the test uncertainty "
                "ratio, is the tolerance over twice the uncertainty."
            )
        )
    if any(m.uncertainty is None and m.limit.unit != YES_NO for m in valued):
        lines.append(_("Where no uncertainty is given, none is known."))
    blocks: list[Block] = [Paragraphs([joined(" ", lines)])] if lines else []
    if evidence.reviews:
        columns = [_("Serial"), _("Decision"), _("Decided by"), _("Reason")]
        rows = [
            (
                review.serial,
                verdict_cell(review.verdict),
                Cell(review.operator, moment(review.recorded_at)),
                review.reason,
            )
            for review in evidence.reviews
        ]
        blocks.append(Table(list(map(Column, columns, (2, 2.4, 3, 4.5))), rows))
    return Section(_("Decision rule"), blocks)


def notes(evidence: Evidence) -> Paragraphs:
    """Those that hold for every part, and the statements that every protocol makes."""
    return Paragraphs(
        [
            *(note for note, serials in _noted(evidence).items() if not serials),
            *_on_tables(evidence),
            _(
                "The results relate only to the items tested, and to the characteristics listed. "
                "This protocol may be reproduced only in full."
            ),
        ]
    )


def _on_tables(evidence: Evidence) -> list[str]:
    limits = {m.limit for r in evidence.results for m in r.measurements if is_from_a_table(m.limit)}
    found = [c for limit in limits for c in evidence.tables.confirmations_of(limit)]
    entries = sorted({c.id: c for c in found if c}.values(), key=lambda c: c.recorded_at)
    lines = [
        _(
            "{operator} checked table values against the lab's copy of the standard on {day}.",
            operator=entry.operator,
            day=day_of(entry.recorded_at),
        )
        + (f" ({entry.copy})" if entry.copy else "")
        for entry in entries
    ]
    if not all(found):
        lines.append(
            _(
                "Some table values come from a scan or from makers' data, and have not been "
                "compared with a printed copy of their standard."
            )
        )
    return list(dict.fromkeys(lines))


def remarks(evidence: Evidence) -> list[Block]:
    """The notes that hold for some parts only."""
    rows = [(some_of(serials), note) for note, serials in _noted(evidence).items() if serials]
    return [Table([Column(_("Serial")), Column(_("Note"), 2.8)], rows)] if rows else []


def _noted(evidence: Evidence) -> dict[str, list[str]]:
    """With the serials that each concerns, or with none if it concerns a whole inspection."""
    concerned: dict[str, list[str]] = {}
    for lot, results in evidence.batches:
        counts = Counter(note for result in results for note in set(result.notes))
        is_whole = lot is not None or len(results) == len(evidence.results)
        for result in results:
            for note in dict.fromkeys(result.notes):
                serials = concerned.setdefault(note, [])
                if not (is_whole and counts[note] == len(results)):
                    serials.append(result.serial)
    return concerned


def not_checked(results: Sequence[Result], besides: Sequence[str] = ()) -> list[str]:
    checked = {name for result in results for name in result.values}.union(besides)
    asked = (
        name
        for result in results
        for name in (*(taken.name for taken in characteristics(result)), *result.unchecked)
    )
    names = [name for name in dict.fromkeys(asked) if name not in checked]
    return [_("Not checked: {names}.", names=titles(names))] if names else []


def retests(evidence: Evidence, within: Sequence[Result] = ()) -> list[Block]:
    """`within` are those that are part of the lot's own inspection."""
    rows = [
        (
            serial_cell(result),
            Cell(result.id, moment(result.recorded_at)),
            findings(result),
            outcome_cell(result, evidence),
        )
        for result in (*within, *evidence.retests)
    ]
    columns = [_("Serial"), _("Record"), _("Found"), _("Verdict")]
    return [Table(list(map(Column, columns, (2.2, 3, 4.5, 2.5))), rows)] if rows else []


def serial_cell(result: Result) -> str | Cell:
    serial = result.serial
    if result.repeat or result.retest:
        return Cell(serial, _("double sample") if result.repeat else _("retest"))
    return serial


def outcome_cell(result: Result, evidence: Evidence) -> Cell:
    if result.id in evidence.replaced:
        return Cell(verdict_text(result.verdict), _("replaced"))
    note = _("on review") if result.review else ""
    return verdict_cell(result.decided.verdict, note)


def findings(result: Result) -> str:
    """In a line: what went wrong, or else what was measured."""
    valued = [taken for taken in characteristics(result) if taken.value is not None]
    told = [taken for taken in valued if taken.verdict is not Verdict.PASS] or valued
    text = joined("; ", map(finding, told))
    return result.problem or text or verdict_text(result.verdict).lower()
