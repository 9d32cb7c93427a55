"""What all of a lot's inspections come to, on the screen."""

from typing import TYPE_CHECKING

from acceptance.wording import _
from bench.cli.screen import badge, say
from bench.reporting.dispositions import grounds, headline, shown_like
from bench.reporting.figures import verdict_text

if TYPE_CHECKING:
    from bench.records.entries import LotResult


def disposition_badge(lot: "LotResult") -> str:
    return badge(shown_like(lot.whole), headline(lot.whole)) if lot.whole else badge(lot.verdict)


def show_grounds(lot: "LotResult") -> None:
    say(_("This inspection: {verdict}.", verdict=verdict_text(lot.verdict)))
    if whole := lot.whole:
        retests = [_("Retests: {count}.", count=whole.retests)] if whole.retests else []
        say(*whole.notes, *retests, *grounds(whole))
