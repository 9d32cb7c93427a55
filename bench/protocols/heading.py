"""Whose protocol it is, what it is of, and who answers for it (ISO/IEC 17025, 7.8.2)."""

from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta

from acceptance import Measurement
from acceptance.wording import _, as_text, joined, term
from bench.protocols.cells import day_text, listed
from bench.protocols.evidence import Evidence
from bench.protocols.model import (
    Approval,
    Block,
    Facts,
    Masthead,
    Paragraphs,
    Protocol,
    Section,
    Signatures,
)
from bench.records.entries import Judgement, LotResult, Result, day_of
from bench.reporting.conditions import characteristics, conditions
from bench.reporting.figures import moment, procedure_title, value_text

_ELSEWHERE = ("judge", "curve")
"""The procedures of values that somebody else measured, at some other time."""

Pairs = list[tuple[str, str]]


def bound(title: str, evidence: Evidence, sections: Sequence[Section]) -> Protocol:
    """The sections, with what stands round them on the page."""
    entry, issue, lab = evidence.entry, evidence.issue, evidence.letterhead
    offset = f"{entry.recorded_at.astimezone():%z}"
    origin = _("{version}, record {id}", version=entry.software, id=entry.id)
    footer = [origin + ". " + _("Times are UTC{offset}.", offset=f"{offset[:3]}:{offset[3:5]}")]
    if evidence.head:
        footer.append(_("Head of the records' chain: {id}", id=evidence.head))
    number = issue.number if issue else entry.id
    lines = (lab.address, joined(" · ", (lab.phone, lab.email, lab.website)), lab.accreditation)
    warning = _("SIMULATED — no real part was tested — not valid for acceptance")
    certificate = _("Inspection certificate 3.1 to EN 10204") if _certifies(evidence) else ""
    sizes = (text for _name, text in section_of(evidence) if text not in entry.part)
    return Protocol(
        Masthead(lab.logo_uri(), lab.name, list(filter(None, lines))),
        Approval(_("APPROVED"), *_signatory(evidence)),
        _("End of protocol No. {id}", id=number),
        title,
        _("No. {id}", id=number),
        joined(" · ", (entry.part, *sizes, certificate)),
        sections,
        footer,
        _("Page {page} of {pages}", page="#", pages="#"),
        _("SIMULATED") if entry.simulated else "",
        warning if entry.simulated else "",
    )


def section_of(evidence: Evidence) -> Pairs:
    """The sizes that are names. A Cyrillic В alone would be read as the B of ISO."""
    sizes = evidence.part.dimensions if evidence.part else {}
    return [(name, size) for name, size in sizes.items() if isinstance(size, str)]


def facts(evidence: Evidence, own: Pairs) -> Facts:
    issue = evidence.issue
    order = evidence.planned("order") | (issue.order if issue else {})
    names = {
        "customer": _("Customer"),
        "number": _("Order"),
        "material": _("Material"),
        "received": _("Received"),
    }
    pairs = [(name, day_text(order[key])) for key, name in names.items() if order.get(key)]
    pairs += [(key, text) for key, text in order.items() if text and key not in names]
    pairs += [(_("Standard"), term(evidence.entry.standard)), *own]
    if issue:
        pairs.append((_("Issued"), moment(issue.recorded_at)))
    return Facts(pairs, abreast=2)


def method_of(procedure: str, results: Sequence[Result], evidence: Evidence) -> tuple[str, str]:
    """Its name, and its clauses: those that the part gives, or else those of what was held."""
    if procedure in _ELSEWHERE:
        return _("Measured elsewhere"), _("the times are those of recording")
    known = evidence.part.method_clauses if evidence.part else {}
    names = {taken.name for result in results for taken in result.measurements}
    if clauses := sorted({known[name] for name in names if name in known}):
        return procedure_title(procedure), joined(", ", (term(results[0].standard), *clauses))
    held = (m for result in results[:1] for m in conditions(result) or characteristics(result))
    sources = dict.fromkeys(taken.limit.source.citation for taken in held)
    return procedure_title(procedure), joined("; ", sources)


def ambient_of(entry: Result | LotResult | None) -> str:
    room = entry.ambient if entry else ()
    return joined(", ", (value_text(m.limit, m.value) for m in room if m.value is not None))


def held_in_room(entry: Result | LotResult | None) -> list[Measurement]:
    """Where a standard makes the room a condition of the test."""
    return [taken for taken in (entry.ambient if entry else ()) if taken.limit.upper is not None]


def ended_at(result: Result) -> datetime:
    """A simulated bench runs its hours at once, and stores them sooner than they would end."""
    return max(result.recorded_at, result.started_at + timedelta(seconds=result.duration_s))


def signatures(evidence: Evidence) -> Section:
    """The verdict is repeated, so that no page holds signatures and nothing else."""
    captions = (_("Full name"), _("Signature"), _("Date"))
    statement = (_("Verdict"), evidence.statement)
    blocks: list[Block] = [Signatures(statement, list(_signers(evidence)), captions)]
    signed = [*evidence.results, *evidence.reviews, *filter(None, [evidence.issue])]
    if any(each.proved for each in signed):
        typed = listed(each.operator for each in signed if not each.proved)
        how = _("Typed, and not proved by a login: {names}.", names=typed)
        blocks.insert(0, Paragraphs([how if typed else _("Each name was proved by a login.")]))
    if _certifies(evidence):
        declaration = _("We certify that the parts stated as fit comply with the order.")
        blocks.insert(0, Paragraphs([declaration]))
    return Section(_("Signatures"), blocks)


def _signers(evidence: Evidence) -> Iterator[tuple[str, str, str]]:
    tests: Sequence[Judgement] = evidence.results or [evidence.entry]
    for role, copied in ((_("Tested by"), False), (_("Recorded by"), True)):
        if names := listed(t.operator for t in tests if (t.procedure in _ELSEWHERE) == copied):
            yield role, names, ""
    for name in dict.fromkeys(review.operator for review in evidence.reviews):
        yield _("Decided by"), name, ""
    role, name, day = _signatory(evidence)
    yield (_("Authorised by") + ": " + role if evidence.issue else role), name, day


def _signatory(evidence: Evidence) -> tuple[str, str, str]:
    role, issue = evidence.letterhead.signatory_title or _("Quality manager"), evidence.issue
    if issue is None:
        return role, "", ""
    return role, issue.operator, as_text(day_of(issue.recorded_at))


def _certifies(evidence: Evidence) -> bool:
    """A certificate declares conformity, so only what conforms in every check is given one."""
    if not (evidence.letterhead.en_10204 and evidence.issue):
        return False
    whole = evidence.whole if isinstance(evidence.entry, LotResult) else None
    return bool(whole and whole.disposition.releases and not whole.missing_checks)
