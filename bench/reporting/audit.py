"""Who decided what: approvals, overrides, reviews, issues, confirmations and accounts."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from acceptance.wording import _, joined
from bench.records.entries import (
    AccountChange,
    Confirmation,
    Entry,
    Issue,
    PartChange,
    Result,
    Review,
)
from bench.records.query import Query
from bench.records.store import Records
from bench.reporting.figures import verdict_text
from bench.reporting.library import account_text, part_status_text

_OVERRIDDEN = ("body", '"override":{')


class AuditLine(NamedTuple):
    entry: Entry
    kind: str
    by: str
    subject: str
    detail: str


def audit_kinds() -> dict[str, str]:
    return {
        "part": _("Part library"),
        "override": _("Override"),
        "review": _("Decision"),
        "issue": _("Issued protocol"),
        "confirmation": _("Tables confirmed"),
        "account": _("Account"),
    }


def audit_lines(records: Records, query: Query, kind: str | None = None) -> list[AuditLine]:
    """The newest first."""
    lines = [each for each in _lines(records, query) if kind in (None, each.kind)]
    return sorted(lines, key=lambda line: line.entry.recorded_at, reverse=True)[: query.last]


def _lines(records: Records, query: Query) -> Iterator[AuditLine]:
    for part in records.find(PartChange, query):
        origin = part.origin and _("imported; at first by {name}", name=part.origin.operator)
        detail = joined(" · ", (part_status_text(part.status), origin, part.reason))
        yield AuditLine(part, part.kind, part.operator, part.title, detail)
    overridden = records.find(Result, replace(query, pieces=(*query.pieces, _OVERRIDDEN)))
    for result in {(each.job, each.override): each for each in overridden}.values():
        if override := result.override:
            subject = joined(" · ", (result.part, result.lot or result.serial))
            yield AuditLine(result, "override", override.by, subject, override.reason)
    for review in records.find(Review, query):
        subject = joined(" · ", (review.part, review.lot, review.serial))
        detail = joined(" · ", (verdict_text(review.verdict), review.reason))
        yield AuditLine(review, review.kind, review.operator, subject, detail)
    for issue in records.find(Issue, query):
        subject = joined(" · ", (issue.part, issue.lot, issue.serial))
        detail = joined(" · ", (_("No. {id}", id=issue.number), issue.statement, issue.reason))
        yield AuditLine(issue, issue.kind, issue.operator, subject, detail)
    for made in records.find(Confirmation, query):
        yield AuditLine(made, made.kind, made.operator, made.part, made.copy or "")
    for account in records.find(AccountChange, query):
        yield AuditLine(
            account, account.kind, account.operator, account.name, account_text(account)
        )
