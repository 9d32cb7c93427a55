"""What the protocols of a part and of a lot have in common."""

from collections.abc import Sequence

from acceptance import Verdict
from acceptance.units import YES_NO
from acceptance.wording import _
from bench.output.conditions import characteristics
from bench.output.figures import title, verdict_text
from bench.protocols.cells import found_text, listed, moment, remark, some_of, verdict_cell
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
    Verbatim,
)
from bench.records.entries import Judgement, Result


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
        Verbatim(entry.part),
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
            (_("Standard"), entry.standard),
            *own,
            (_("Test"), Verbatim(entry.procedure)),
            (_("Station"), listed([*(each.station for each in results), entry.station])),
            (_("Tested on"), Verbatim(" — ".join(dict.fromkeys(map(moment, (began, ended)))))),
        ]
    )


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
                Verbatim(review.serial),
                verdict_cell(review.verdict),
                Cell(Verbatim(review.operator), moment(review.recorded_at)),
                Verbatim(review.reason),
            )
            for review in evidence.reviews.values()
        ]
        blocks.append(Table(list(map(Column, columns, (2, 1.5, 3, 5))), rows))
    return Section(_("Decision rule"), blocks)


def notes(results: Sequence[Result]) -> Section:
    concerned: dict[str, list[str]] = {}
    for result in results:
        for note in result.notes:
            concerned.setdefault(note, []).append(result.serial)
    lines = [
        note if len(serials) == len(results) else remark(serials, note)
        for note, serials in concerned.items()
    ]
    lines.append(
        _(
            "The word after a clause tells how its value was got from a scan of the standard. "
            "The values have not been compared with a printed copy."
        )
    )
    return Section(_("Assumptions and notes"), [Paragraphs(lines)])


def not_checked(results: Sequence[Result]) -> Section:
    checked = {name for result in results for name in result.values}
    asked = (
        name
        for result in results
        for name in (*(taken.name for taken in characteristics(result)), *result.unchecked)
    )
    names = [title(name) for name in dict.fromkeys(asked) if name not in checked]
    lines = [_("The verdict covers only the characteristics and the parts listed here.")]
    if names:
        lines.insert(0, _("Not checked: {names}.", names=", ".join(names).lower()))
    return Section(_("Scope"), [Paragraphs(lines)])


def retests(evidence: Evidence, within: Sequence[Result] = ()) -> Table | Paragraphs:
    """`within` are those that are part of the lot's own inspection."""
    rows = [
        (
            Cell(Verbatim(result.serial), _("double sample") if result.repeat else ""),
            Cell(Verbatim(result.id), moment(result.recorded_at)),
            findings(result),
            verdict_cell(result.verdict),
        )
        for result in (*within, *evidence.retests)
    ]
    if not rows:
        return Paragraphs([_("The records hold no retest.")])
    columns = [_("Serial"), _("Record"), _("Found"), _("Verdict")]
    return Table(list(map(Column, columns, (2.2, 3, 5, 2))), rows)


def findings(result: Result) -> str:
    """In a line: what went wrong, or else what was measured."""
    valued = [taken for taken in characteristics(result) if taken.value is not None]
    told = [taken for taken in valued if taken.verdict is not Verdict.PASS] or valued
    text = "; ".join(f"{title(m.name)} — {found_text(m)}" for m in told)
    return result.problem or text or verdict_text(result.verdict).lower()


def signatures(evidence: Evidence) -> Section:
    testers = listed([each.operator for each in evidence.results] or [evidence.entry.operator])
    deciders = dict.fromkeys(review.operator for review in evidence.reviews.values())
    signers = [
        (_("Tested by"), testers),
        *((_("Decided by"), Verbatim(name)) for name in deciders),
        (_("Quality manager"), ""),
    ]
    return Section(
        _("Signatures"), [Signatures(signers, (_("Full name"), _("Signature"), _("Date")))]
    )
