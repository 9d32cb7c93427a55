"""What the Records screen makes of many entries: control charts, trends and the audit view."""

from dataclasses import replace
from http import HTTPStatus

from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

from acceptance import BadInput
from acceptance.units import YES_NO
from acceptance.wording import _
from bench.panel.pages import page
from bench.panel.routes.search import query_of
from bench.records.entries import LotResult, Result
from bench.records.query import Query
from bench.records.store import Records
from bench.reporting.audit import audit_kinds, audit_lines
from bench.reporting.charts.studies import capability_charts
from bench.reporting.conditions import characteristics
from bench.reporting.statistics.stored import stored_series
from bench.reporting.statistics.trends import GROUPINGS, group_charts, trend_rows

_CHARTED = 500
_TRENDED = 5000
_AUDITED = 300


def _has_figures(result: Result) -> bool:
    taken = (m for m in characteristics(result) if m.limit.unit != YES_NO and m.value is not None)
    return not result.verdict.stopped and any(taken)


def _control_charts(request: Request) -> Response:
    """Of the part, test and origin of the newest finished test, since those must never be mixed."""
    records: Records = request.app.state.records
    query = query_of(request, "show")
    query = replace(query, last=query.last or _CHARTED)
    try:
        if not (finished := list(filter(_has_figures, records.results(query)))):
            raise BadInput(_("Nothing matches."))
        alike = {key: getattr(finished[-1], key) for key in ("part", "procedure", "simulated")}
        series = stored_series(records, replace(query, **alike))
        study = series.capability()
    except BadInput as refusal:
        return page(request, "problem", problem=str(refusal))
    charts = capability_charts(study, series)
    return page(request, "charts", newest=finished[-1], study=study, charts=charts)


def _trends(request: Request) -> Response:
    records: Records = request.app.state.records
    given, query = request.query_params, query_of(request, "by", "supplier")
    if (by := given.get("by", "day")) not in GROUPINGS:
        raise HTTPException(HTTPStatus.NOT_FOUND)
    simulated = request.app.state.place.simulated if query.simulated is None else query.simulated
    results = list(records.results(replace(query, simulated=simulated, last=_TRENDED)))
    lots = (
        records.find(LotResult, Query(since=min(r.recorded_at for r in results))) if results else ()
    )
    rows = trend_rows(results, lots, by, given.get("supplier", ""))
    charts = group_charts(rows, by in ("day", "month")) if rows else []
    most = _TRENDED if len(results) == _TRENDED else None
    return page(
        request, "trends", given=given, rows=rows, charts=charts, most=most, simulated=simulated
    )


def _audit(request: Request) -> Response:
    given, query = request.query_params, replace(query_of(request, "kind"), last=_AUDITED)
    lines = audit_lines(request.app.state.records, query, given.get("kind") or None)
    return page(
        request,
        "audit",
        given=given,
        lines=lines,
        kinds=audit_kinds(),
        is_cut=len(lines) == _AUDITED,
    )


ROUTES = [
    Route("/records/charts", _control_charts),
    Route("/records/trends", _trends),
    Route("/records/audit", _audit),
]
