"""A lot's disposition in words."""

from typing import TYPE_CHECKING

from acceptance import Verdict
from acceptance.lots import Disposition
from acceptance.wording import _
from bench.reporting.figures import titles

if TYPE_CHECKING:
    from bench.records.entries import WholeLot


def disposition_text(disposition: Disposition) -> str:
    return {
        Disposition.ACCEPTED: _("ACCEPTED"),
        Disposition.SORTED: _("SORTED"),
        Disposition.HELD: _("HELD"),
        Disposition.REJECTED: _("REJECTED"),
    }[disposition]


def headline(whole: "WholeLot") -> str:
    text = disposition_text(whole.disposition)
    if whole.disposition is Disposition.SORTED:
        text = _("SORTED: {count} of {size} fit", count=whole.fit_count, size=whole.size)
    if whole.missing_checks and whole.disposition.releases:
        return _("{disposition} for {names} only", disposition=text, names=titles(whole.checks))
    return text


def grounds(whole: "WholeLot") -> list[str]:
    missing = _(
        "Its standard requires these checks too, and none was made: {names}.",
        names=titles(whole.missing_checks),
    )
    return [*whole.reasons, *([missing] if whole.missing_checks else [])]


def shown_like(whole: "WholeLot") -> Verdict:
    """The verdict whose colour it takes. Only a lot that is accepted outright is green."""
    if whole.disposition is Disposition.ACCEPTED and not whole.missing_checks:
        return Verdict.PASS
    alike = {Disposition.REJECTED: Verdict.FAIL, Disposition.HELD: Verdict.REVIEW}
    return alike.get(whole.disposition, Verdict.INCOMPLETE)
