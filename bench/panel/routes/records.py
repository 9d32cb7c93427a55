"""The Records screen. None of it needs a station."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from http import HTTPStatus
from itertools import islice

from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

from acceptance import BadInput
from acceptance.wording import _
from bench.api import close_review, issue_protocol
from bench.files.validation import validated
from bench.jobs.issuing import IssueOptions, issues_of, replacements
from bench.jobs.lots.reviews import closed_reviews
from bench.panel.exchange import language_of, reply, table_of
from bench.panel.pages import page
from bench.panel.people import signatory_in
from bench.panel.routes.search import designation_of, query_of
from bench.records.entries import Issue, Judgement, LotResult, Result, Review
from bench.records.query import Query
from bench.records.store import Records
from bench.reporting.charts import Chart, lot_charts, result_charts
from bench.reporting.charts.model import Line
from bench.reporting.documents import issue_document, lot_document, result_document, review_document

_LISTED = 100
_CHARTED = 500


@dataclass(frozen=True)
class _Decision:
    verdict: str
    reason: str


def entry_of(request: Request) -> Result | LotResult:
    """A review leads to the result that it closed, and an issue to what it is of."""
    records: Records = request.app.state.records
    try:
        entry = records.get(request.path_params["id"])
    except BadInput as unknown:
        raise HTTPException(HTTPStatus.NOT_FOUND, str(unknown)) from None
    if isinstance(entry, Review):
        entry = records.get(entry.result_id)
    if isinstance(entry, Issue):
        entry = records.get(entry.subject_id)
    if not isinstance(entry, Result | LotResult):
        raise HTTPException(HTTPStatus.NOT_FOUND)
    return entry


def _newest(request: Request, *besides: str) -> Query:
    query = query_of(request, *besides)
    return replace(query, last=query.last or _LISTED)


def _replaced(results: Iterable[Judgement]) -> dict[str, str]:
    """The ids of the retests among these, by the id of what each replaced."""
    return {each.retest.of: each.id for each in results if isinstance(each, Result) and each.retest}


def _search(request: Request) -> Response:
    records: Records = request.app.state.records
    lots, problem = request.query_params.get("show") == "lots", ""
    entries: Sequence[Judgement] = []
    try:
        query = _newest(request, "show")
        entries = list(records.lots(query) if lots else records.results(query))[::-1]
        if not entries and (part := request.query_params.get("part", "").strip()):
            designation_of(request, part)  # It may say what is wrong.
    except BadInput as refusal:
        problem = str(refusal)
    oldest = min((entry.recorded_at for entry in entries), default=None)
    return page(
        request,
        "records",
        given=request.query_params,
        filters=request.url.remove_query_params(["show", "lang"]).query,
        lots=lots,
        entries=entries,
        reviews=closed_reviews(records, Query(since=oldest)) if entries else {},
        replaced=_replaced(entries),
        is_cut=len(entries) == _LISTED,
        problem=problem,
    )


def _record(request: Request) -> Response:
    records: Records = request.app.state.records
    entry = entry_of(request)
    jobs = entry.whole.jobs if isinstance(entry, LotResult) and entry.whole else ()
    issues = issues_of(records, entry)
    if isinstance(entry, LotResult):
        charts, replaced = lot_charts(entry), _replaced(entry.results)
    else:
        same_part = records.results(Query(serial=entry.serial, since=entry.recorded_at))
        charts, replaced = _curves(records, entry), _replaced(same_part)
    return page(
        request,
        entry.kind,
        entry=entry,
        charts=charts,
        replaced=replaced,
        reviews=closed_reviews(records, Query(job=entry.job)),
        newest_lot=records.newest_lot(entry.job),
        inspections=[lot for job in jobs for lot in records.last_lots(job)],
        issues=issues,
        corrections=replacements(records, issues),
    )


def _curves(records: Records, result: Result) -> list[Chart]:
    """A test that keeps no curve of its own is drawn from its trace."""
    if charts := result_charts(result):
        return charts
    every = 1 + (result.trace.polls if result.trace else 0) // _CHARTED
    points = [
        (each.span_mm, each.force_n) for each in islice(records.trace(result), 0, None, every)
    ]
    if not any(force_n for _span_mm, force_n in points):
        return []
    return [Chart(_("Force against position"), _("Position, mm"), _("Force, N"), [Line(points)])]


def _results(request: Request) -> Response:
    found = request.app.state.records.results(_newest(request))
    return reply({"results": [result_document(result) for result in found]})


def _lots(request: Request) -> Response:
    return reply(
        {"lots": [lot_document(lot) for lot in request.app.state.records.lots(_newest(request))]}
    )


def _document(request: Request) -> Response:
    entry = entry_of(request)
    return reply(lot_document(entry) if isinstance(entry, LotResult) else result_document(entry))


async def _close_review(request: Request) -> Response:
    keys, records = await table_of(request), request.app.state.records
    by, decision = signatory_in(request, keys), validated(_Decision, keys, _("request"))
    closing = await run_in_threadpool(
        close_review,
        records,
        request.path_params["id"],
        decision.verdict,
        by=by,
        reason=decision.reason,
    )
    return reply(review_document(closing.review))


async def _issue(request: Request) -> Response:
    keys, where = await table_of(request), _("request")
    by = signatory_in(request, keys)
    options = validated(IssueOptions, {"language": language_of(request)} | keys, where)
    records, entry_id = request.app.state.records, request.path_params["id"]
    issue = await run_in_threadpool(issue_protocol, records, entry_id, by, options)
    return reply(issue_document(issue))


ROUTES = [
    Route("/records", _search),
    Route("/records/{id}", _record),
    Route("/api/results", _results),
    Route("/api/lots", _lots),
    Route("/api/records/{id}", _document),
]
CHANGING_ROUTES = [
    Route("/api/records/{id}/review", _close_review, methods=["POST"]),
    Route("/api/records/{id}/issue", _issue, methods=["POST"]),
]
