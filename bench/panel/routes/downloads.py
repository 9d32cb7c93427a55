"""Protocols and exports."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from http import HTTPStatus
from io import BytesIO
from tempfile import TemporaryFile
from typing import IO
from urllib.parse import quote

from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response, StreamingResponse
from starlette.routing import Route

from bench import export, protocols
from bench.export.curves import curve_sheet
from bench.export.text import write_csv
from bench.language import ENGLISH
from bench.panel.exchange import language_of
from bench.panel.routes.records import entry_of
from bench.panel.routes.search import query_of
from bench.records.entries import LotResult

_TYPES = {
    "pdf": "application/pdf",
    "html": "text/html",
    "csv": "text/csv",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "jsonl": "application/jsonl",
    "dfq": "text/plain",
}
_CHUNK = 1 << 16


def _protocol(request: Request) -> Response:
    kind, entry = _kind(request, protocols.FORMATS), entry_of(request)
    named = request.path_params["id"]  # It may be an issue, which is given as it was kept.
    content = protocols.render(request.app.state.records, named, kind, language_of(request))
    return Response(
        content, headers=saved_as(f"protocol-{entry.id}", kind), media_type=_TYPES[kind]
    )


def _export(request: Request) -> Response:
    """Of one record, or of a search. It goes by way of the disk, since it may be large."""
    kind, language = _kind(request, export.FORMATS), language_of(request)
    if "id" in request.path_params:
        entry = entry_of(request)
        results = entry.results if isinstance(entry, LotResult) else (entry,)
    else:
        results = request.app.state.records.results(query_of(request))
    with ExitStack() as until_sent:
        file = until_sent.enter_context(TemporaryFile())
        export.export_to(file, results, kind, decimal_comma=language != ENGLISH, language=language)
        until_sent.pop_all()
    headers = saved_as("results", kind)
    return StreamingResponse(_chunks(file), headers=headers, media_type=_TYPES[kind])


def _curve(request: Request) -> Response:
    entry, language, file = entry_of(request), language_of(request), BytesIO()
    if isinstance(entry, LotResult):
        raise HTTPException(HTTPStatus.NOT_FOUND)
    write_csv(file, curve_sheet(request.app.state.records, entry, language), language != ENGLISH)
    return Response(
        file.getvalue(), headers=saved_as(f"curve-{entry.id}", "csv"), media_type=_TYPES["csv"]
    )


def _chunks(file: IO[bytes]) -> Iterator[bytes]:
    with file:
        file.seek(0)
        while chunk := file.read(_CHUNK):
            yield chunk


def _kind(request: Request, offered: Sequence[str]) -> str:
    if (kind := request.path_params["kind"]) not in offered:
        raise HTTPException(HTTPStatus.NOT_FOUND)
    return str(kind)


def saved_as(name: str, kind: str) -> dict[str, str]:
    return {"Content-Disposition": f'attachment; filename="{quote(name)}.{kind}"'}


ROUTES = [
    Route("/api/records/{id}/protocol.{kind}", _protocol),
    Route("/api/records/{id}/export.{kind}", _export),
    Route("/api/records/{id}/curve.csv", _curve),
    Route("/api/export.{kind}", _export),
]
