from collections.abc import Sequence

from acceptance.wording import _
from bench.cli.screen import badge, say, styled, table
from bench.cli.views.dispositions import disposition_badge
from bench.records.entries import Judgement, LotResult, Result
from bench.reporting.figures import moment


def list_entries(entries: Sequence[Judgement], folder: str) -> None:
    rows = [
        (
            entry.id,
            moment(entry.recorded_at),
            entry.procedure,
            entry.part,
            entry.lot or "",
            getattr(entry, "serial", ""),
            _verdict(entry),
        )
        for entry in entries
    ]
    if rows:
        headings = (
            _("Record"),
            _("Time"),
            _("Test"),
            _("Part"),
            _("Lot"),
            _("Serial"),
            _("Verdict"),
        )
        table(headings, rows, above=(2, 3, 4))
    say(_("Records found in {folder}: {count}.", count=len(rows), folder=folder))


def _verdict(entry: Judgement) -> str:
    text = badge(entry.verdict)
    if isinstance(entry, Result) and entry.review:
        text += " → " + badge(entry.review.verdict)
    if isinstance(entry, LotResult):
        text = disposition_badge(entry) + " · " + text
    return text + " " + styled(_("(simulated)"), "dim") if entry.simulated else text
