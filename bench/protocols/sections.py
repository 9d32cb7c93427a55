"""What the protocols of a part and of a lot have in common."""

from collections.abc import Sequence

from acceptance import Verdict
from acceptance.drawings.tolerance import GIVEN
from acceptance.units import YES_NO
from acceptance.wording import _, joined, term
from bench.protocols.cells import finding, listed, moment, some_of, verdict_cell
from bench.protocols.evidence import Evidence
from bench.protocols.model import (
    Block,
    Caution,
    Cell,
    Column,
    Facts,
    Paragraphs,
    Protocol,
    Section,
    Signatures,
    Table,
)
from bench.records.entries import Judgement, Result
from bench.reporting.conditions import characteristics
from bench.reporting.figures import titles, verdict_text


def bound(heading: str, evidence: Evidence, sections: Sequence[Section]) -> Protocol:
    """The sections, with what stands round them on the page."""
    entry = evidence.entry
    footer = [_("{version}, record {id}", version=entry.software, id=entry.id)]
    if evidence.head:
        footer.append(_("Head of the records' chain: {id}", id=evidence.head))
    warning = _("SIMULATED — no real part was tested — not valid for acceptance")
    return Protocol(
        heading,
        _("No. {id}", id=entry.id),
        (entry.part),
        sections,
        footer,
        _("Page {page} of {pages}", page="#", pages="#"),
        _("SIMULATED") if entry.simulated else "",
        warning if entry.simulated else "",
    )


def facts(evidence: Evidence, own: Sequence[tuple[str, str]]) -> Facts:
    entry, results = evidence.entry, evidence.results
    began = min((result.started_at for result in results), default=entry.recorded_at)
    ended = max((result.recorded_at for result in results), default=entry.recorded_at)
    return Facts(
        [
            (_("Standard"), term(entry.standard)),
            *own,
            (_("Test"), (entry.procedure)),
            (_("Station"), listed([*(each.station for each in results), entry.station])),
            (
                _("Recorded on") if _is_copied(evidence) else _("Tested on"),
                joined(" — ", dict.fromkeys(map(moment, (began, ended)))),
            ),
        ]
    )


def _is_copied(evidence: Evidence) -> bool:
    """From a table of values that somebody else measured, at some other time."""
    return evidence.entry.procedure == "judge"


def cautions(evidence: Evidence) -> list[Block]:
    texts = []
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
    blocks: list[Block] = [Paragraphs(lines)] if lines else []
    if evidence.reviews:
        columns = [_("Serial"), _("Decision"), _("Decided by"), _("Reason")]
        rows = [
            (
                (review.serial),
                verdict_cell(review.verdict),
                Cell((review.operator), moment(review.recorded_at)),
                (review.reason),
            )
            for review in evidence.reviews
        ]
        blocks.append(Table(list(map(Column, columns, (2, 1.5, 3, 5))), rows))
    return Section(_("Decision rule"), blocks)


def notes(results: Sequence[Result]) -> Paragraphs:
    """Those that hold for every part."""
    lines = [note for note, serials in _noted(results).items() if len(serials) == len(results)]
    if any(m.limit.source.status != GIVEN for result in results for m in result.measurements):
        lines.append(
            _(
                "The word after a clause tells how its value was got from a scan of the standard. "
                "The values have not been compared with a printed copy."
            )
        )
    return Paragraphs(lines or [_("There are none.")])


def remarks(results: Sequence[Result]) -> list[Block]:
    """The notes that hold for some parts only."""
    noted = _noted(results).items()
    rows = [((some_of(some)), note) for note, some in noted if len(some) < len(results)]
    return [Table([Column(_("Serial")), Column(_("Note"), 2.8)], rows)] if rows else []


def _noted(results: Sequence[Result]) -> dict[str, list[str]]:
    concerned: dict[str, list[str]] = {}
    for result in results:
        for note in dict.fromkeys(result.notes):
            concerned.setdefault(note, []).append(result.serial)
    return concerned


def not_checked(results: Sequence[Result]) -> Section:
    checked = {name for result in results for name in result.values}
    asked = (
        name
        for result in results
        for name in (*(taken.name for taken in characteristics(result)), *result.unchecked)
    )
    names = [name for name in dict.fromkeys(asked) if name not in checked]
    lines = [_("The verdict covers only the characteristics listed here.")]
    if names:
        lines.insert(0, _("Not checked: {names}.", names=titles(names)))
    return Section(_("Scope"), [Paragraphs(lines)])


def retests(evidence: Evidence, within: Sequence[Result] = ()) -> Table | Paragraphs:
    """`within` are those that are part of the lot's own inspection."""
    rows = [
        (
            serial_cell(result),
            Cell((result.id), moment(result.recorded_at)),
            findings(result),
            outcome_cell(result, evidence),
        )
        for result in (*within, *evidence.retests)
    ]
    if not rows:
        return Paragraphs([_("The records hold no retest.")])
    columns = [_("Serial"), _("Record"), _("Found"), _("Verdict")]
    return Table(list(map(Column, columns, (2.2, 3, 5, 2))), rows)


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


def signatures(evidence: Evidence, verdict: str) -> Section:
    """The verdict is repeated, so that no page holds signatures and nothing else."""
    testers = listed([each.operator for each in evidence.results] or [evidence.entry.operator])
    deciders = dict.fromkeys(review.operator for review in evidence.reviews)
    signers = [
        (_("Recorded by") if _is_copied(evidence) else _("Tested by"), testers),
        *((_("Decided by"), (name)) for name in deciders),
        (_("Quality manager"), ""),
    ]
    captions = (_("Full name"), _("Signature"), _("Date"))
    return Section(_("Signatures"), [Signatures((_("Verdict"), verdict), signers, captions)])
