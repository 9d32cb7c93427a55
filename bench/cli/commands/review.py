from typing import Any

import click

from acceptance import BadInput, Verdict
from acceptance.wording import _
from bench.api import close_review
from bench.cli.logins import actor_at_terminal
from bench.cli.options import data_option
from bench.cli.options.filters import filter_options, query_of
from bench.cli.reply import DONE, json_option, print_json, status_of
from bench.cli.screen import say, table
from bench.cli.views.results import show_lot_verdict, show_review
from bench.jobs.lots.reviews import open_reviews
from bench.jobs.resuming import is_resumable
from bench.lab.accounts import has_accounts
from bench.records.entries import LotResult, Result
from bench.records.store import Records
from bench.reporting.documents import lot_document, result_document, review_document
from bench.reporting.figures import bounds_text, title, value_text


@click.command("review")
@click.argument("entry_id", metavar="[ID]", required=False)
@click.option("--pass", "passes", is_flag=True, help="The part may be used.")
@click.option("--fail", "fails", is_flag=True, help="The part is rejected.")
@click.option("--by", metavar="NAME", help="Who decides. By default, your account.")
@click.option("--reason", metavar="TEXT", help="Why. It appears on the protocol.")
@filter_options
@data_option
@json_option
def command(
    entry_id: str | None,
    passes: bool,
    fails: bool,
    by: str | None,
    reason: str | None,
    data: str | None,
    as_json: bool,
    **filters: Any,
) -> int:
    """List what is under review, or decide on a part or a lot: by its ID, or by filters.

    The exit status of a decision is that of the lot, or of the part if it has none.

    \b
    Examples:
      qcbench review --lot 2026-117
      qcbench review --serial 2026-117-0003 --pass --by "Quality manager" --reason "Concession 41"
    """
    query = query_of(data, **filters)
    with Records(data) as records:
        if not (entry_id or passes or fails or by or reason):
            _list(open_reviews(records, query), as_json)
            return DONE
        if passes == fails or reason is None or (by is None and not has_accounts(records)):
            raise BadInput(_("To close a review, give --pass or --fail, with --by and --reason."))
        entry_id = entry_id or _only(open_reviews(records, query))
        verdict = Verdict.PASS if passes else Verdict.FAIL
        closing = close_review(
            records, entry_id, verdict, by=actor_at_terminal(records, by), reason=reason
        )
        resumable = is_resumable(records, closing.review.job)
    if as_json:
        lot = closing.lot and lot_document(closing.lot)
        print_json({"review": review_document(closing.review), "lot": lot})
    else:
        show_review(closing.review)
        if closing.lot:
            show_lot_verdict(closing.lot)
        if resumable:
            say(_("'qcbench resume {id}' goes on from here.", id=closing.review.job))
    return status_of((closing.lot or closing.review).verdict)


def _only(waiting: list[Result | LotResult]) -> str:
    if len(waiting) != 1:
        raise BadInput(
            _("Open reviews that match: {count}. Give the ID of one.", count=len(waiting))
        )
    return waiting[0].id


def _list(waiting: list[Result | LotResult], as_json: bool) -> None:
    if as_json:
        results = [result_document(each) for each in waiting if isinstance(each, Result)]
        lots = [lot_document(each) for each in waiting if isinstance(each, LotResult)]
        print_json({"results": results, "lots": lots})
        return
    if rows := [row for entry in waiting for row in _rows(entry)]:
        table(
            (_("Record"), _("Lot"), _("Serial"), _("Characteristic"), _("Value"), _("Limits")), rows
        )
    say(_("Open reviews: {count}.", count=len(waiting)))


def _rows(entry: Result | LotResult) -> list[tuple[str, ...]]:
    which = (entry.id + (" " + _("(simulated)") if entry.simulated else ""), entry.lot or "")
    if isinstance(entry, LotResult):
        return [(*which, "", reason) for reason in entry.reasons]
    doubted: list[tuple[str, ...]] = [
        (*which, entry.serial, title(m.name), value_text(m.limit, m.value), bounds_text(m.limit))
        for m in entry.measurements
        if m.verdict is Verdict.REVIEW
    ]
    return doubted or [(*which, entry.serial, *entry.notes[-1:])]
