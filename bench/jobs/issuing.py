"""Gives a protocol its number, and keeps it as it goes to the customer."""

from base64 import b64encode
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from typing import Literal

from acceptance import BadInput, Verdict
from acceptance.lots import Disposition
from acceptance.wording import _, joined
from bench.files.names import Name, checked_reason
from bench.lab.letterhead import PLACE
from bench.lab.orders import OrderFields
from bench.language import ENGLISH
from bench.protocols import protocol_of, typeset
from bench.protocols.evidence import Evidence, gather, require_unaltered
from bench.records.entries import Issue, LotResult, Result, stamp
from bench.records.numbering import next_place, taking
from bench.records.query import Query
from bench.records.store import Records


@dataclass(frozen=True, kw_only=True)
class IssueOptions:
    format: Literal["pdf", "html"] = "pdf"
    language: str = ENGLISH
    replaces: Name | None = None
    """An earlier issue that is of another record. Those of the same one are found."""
    reason: str | None = None
    as_held: bool = False
    order: OrderFields = field(default_factory=dict)
    bundle_size: int | None = None


def issues_of(records: Records, entry: Result | LotResult) -> list[Issue]:
    """Of this part's test, or of any inspection of this lot, oldest first."""
    if isinstance(entry, Result):
        found = records.find(Issue, Query(serial=entry.serial))
        return [issue for issue in found if issue.subject_job == entry.job]
    jobs = entry.whole.jobs if entry.whole else (entry.job,)
    found = records.find(Issue, Query(lot=entry.lot))
    return [issue for issue in found if issue.serial is None and issue.subject_job in jobs]


def replacements(records: Records, issues: list[Issue]) -> dict[str, Issue]:
    """By the id of each of these that is no longer in force."""
    if not issues:
        return {}
    later = records.find(Issue, Query(since=min(issue.recorded_at for issue in issues)))
    ids = {issue.id for issue in issues}
    return {old: issue for issue in later for old in issue.replaces if old in ids}


def store_issue(records: Records, entry_id: str, by: str, options: IssueOptions) -> Issue:
    """Given an earlier issue, it corrects that one."""
    if isinstance(named := records.get(entry_id), Issue):
        entry_id, options = named.subject_id, replace(options, replaces=named.id)
    evidence = gather(records, entry_id)
    if evidence.superseded_by:
        evidence = gather(records, evidence.superseded_by)
    _require_issuable(evidence, options.as_held)
    entry, letterhead, now = evidence.entry, evidence.letterhead, datetime.now(UTC)
    replaced = _replaced(records, evidence, options)
    series = letterhead.numbers.replace("{year}", str(now.astimezone().year))
    series = f"SIM-{series}" if entry.simulated else series
    place = next_place(records.database, series)
    issue = Issue(
        **stamp(by, now, simulated=entry.simulated),
        job=series,
        number=PLACE.sub(lambda found: str(place).zfill(int(found["width"] or 0)), series),
        subject_id=entry.id,
        subject_job=entry.job,
        part=entry.part,
        lot=entry.lot,
        serial=entry.serial if isinstance(entry, Result) else None,
        statement=evidence.statement,
        language=options.language,
        format=options.format,
        signed=options.format == "pdf" and letterhead.key is not None,
        replaces=tuple(each.id for each in replaced),
        reason=checked_reason(options.reason) if options.reason else None,
        order={k: v for each in replaced for k, v in each.order.items()} | options.order,
    )
    evidence = replace(evidence, issue=issue, replaced_issues=replaced)
    content = typeset(protocol_of(evidence, options.bundle_size), issue.format, issue.language)
    if issue.signed:
        from bench.protocols.signing import signed

        content = signed(content, letterhead, by)
    issue = replace(issue, document=b64encode(content).decode())
    records.append(issue, also=taking(series, place))
    return issue


def _require_issuable(evidence: Evidence, as_held: bool) -> None:
    require_unaltered(evidence.altered)
    entry = evidence.entry
    if isinstance(entry, Result):
        is_held, reasons = entry.decided.verdict not in (Verdict.PASS, Verdict.FAIL), []
    else:
        is_held, reasons = entry.disposition is Disposition.HELD, [*evidence.whole.reasons]
    if is_held and not as_held:
        refusal = _(
            "It stands as {word}, so it cannot be issued as conforming. Settle that first, or "
            "issue it as it stands with --as-held.",
            word=evidence.statement,
        )
        raise BadInput(joined(" ", (refusal, *reasons)))


def _replaced(records: Records, evidence: Evidence, options: IssueOptions) -> list[Issue]:
    """One in another language stays in force, for as long as it says the same."""
    earlier = [
        issue
        for issue in issues_of(records, evidence.entry)
        if issue.language == options.language or issue.statement != evidence.statement
    ]
    if options.replaces:
        if not isinstance(named := records.get(options.replaces), Issue):
            raise BadInput(_("'{id}' is not an issued protocol.", id=options.replaces))
        if named.simulated != evidence.entry.simulated:
            raise BadInput(_("A real protocol and a simulated one cannot replace each other."))
        if later := replacements(records, [named]).get(named.id):
            raise BadInput(_("Protocol {number} has replaced it already.", number=later.number))
        earlier.append(named)
    gone = replacements(records, earlier)
    return list({issue.id: issue for issue in earlier if issue.id not in gone}.values())
