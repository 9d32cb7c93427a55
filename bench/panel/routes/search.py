"""The filters of the Records screen and its API, from a query string."""

from dataclasses import dataclass
from datetime import date
from typing import Annotated

from pydantic import Field
from starlette.requests import Request

from acceptance import BadInput, Verdict, parse_part
from acceptance.wording import _
from bench.files.validation import validated
from bench.lab.library import Library
from bench.records.query import Query, midnight


@dataclass(frozen=True)
class _Filters:
    serial: str | None = None
    lot: str | None = None
    part: str | None = None
    procedure: str | None = None
    station: str | None = None
    verdict: Verdict | None = None
    simulated: bool | None = None
    since: date | None = None
    until: date | None = None
    last: Annotated[int, Field(ge=1, le=10_000)] | None = None


def query_of(request: Request, *besides: str) -> Query:
    """`besides` are the other keys that the route takes. An empty value is no filter.

    A page, and whatever has `loose` in its address, takes a piece of a serial, a lot or a part.
    """
    is_loose = "loose" in request.query_params or not request.url.path.startswith("/api/")
    given = {
        key: value.strip()
        for key, value in request.query_params.items()
        if value.strip() and key not in ("lang", "loose", *besides)
    }
    keys = vars(validated(_Filters, given, _("search"))).copy()
    since, until = keys.pop("since"), keys.pop("until")
    loose = ["serial", "lot"] if is_loose else []
    try:
        keys["part"] = keys["part"] and designation_of(request, keys["part"])
    except BadInput:
        if not is_loose:
            raise
        loose.append("part")
    pieces = tuple((key, text) for key in loose if (text := keys.pop(key)))
    return Query(since=midnight(since), before=midnight(until, days_on=1), pieces=pieces, **keys)


def designation_of(request: Request, text: str) -> str:
    controller = request.app.state.controller
    find = controller.part_named if controller else parse_part
    return Library(request.app.state.records).recorded_designation(text, find)
