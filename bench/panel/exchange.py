"""Reading a request, and refusing one."""

import json
from functools import partial
from http import HTTPStatus
from typing import Any, TypeVar

from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response

from acceptance import BadInput
from acceptance.wording import _
from bench.files.validation import BadValue, validated
from bench.language import LANGUAGES, translate
from bench.reporting.documents import Document
from bench.station.calibration.errors import OutOfCalibration

T = TypeVar("T")

LARGEST_BODY = 256 * 1024


def language_of(request: Request) -> str:
    for wanted in (request.query_params.get("lang"), request.cookies.get("qcbench_language")):
        if wanted in LANGUAGES:
            return wanted
    return str(request.app.state.language)


async def body_of(request: Request, kind: type[T]) -> T:
    return validated(kind, await table_of(request), _("request"))


async def table_of(request: Request, largest: int = LARGEST_BODY) -> dict[str, Any]:
    """Only JSON is taken, since a form on another site cannot send it."""
    if request.headers.get("content-type", "").partition(";")[0].strip() != "application/json":
        raise HTTPException(HTTPStatus.UNSUPPORTED_MEDIA_TYPE, _("Send application/json."))
    body = bytearray()
    async for chunk in request.stream():
        body += chunk
        if len(body) > largest:
            raise HTTPException(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, _("The request is too large."))
    try:
        table = json.loads(body or b"{}")
        if isinstance(table, dict):
            return table
    except (ValueError, RecursionError):
        pass
    raise BadInput(_("The request must be one JSON object."))


def reply(document: Document, status: int = HTTPStatus.OK) -> Response:
    return Response(json.dumps(document, allow_nan=False), status, media_type="application/json")


def refusal(request: Request, status: int, problem: str, cause: object = None) -> Response:
    say = partial(translate, language=language_of(request))
    field = None
    if isinstance(cause, BadValue) and cause.keys:
        field = {
            "key": str(cause.keys[-1]),
            "path": ".".join(map(str, cause.keys)),
            "message": say(cause.problem),
        }
    document = {
        "error": problem,
        "message": say(problem),
        "field": field,
        "overridable": isinstance(cause, OutOfCalibration),
    }
    return reply(document, status)
