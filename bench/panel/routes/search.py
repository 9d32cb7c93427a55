"""The filters of the Records screen and its API, from a query string."""

from dataclasses import dataclass
from datetime import date
from typing import Annotated

from pydantic import Field
from starlette.requests import Request

from acceptance import Verdict, parse_part
from acceptance.wording import _
from bench.files.parts import recorded_designation
from bench.files.validation import validated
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
    """`besides` are the other keys that the route takes. An empty value is no filter."""
    given = {
        key: value.strip()
        for key, value in request.query_params.items()
        if value.strip() and key not in ("lang", *besides)
    }
    keys = vars(validated(_Filters, given, _("search"))).copy()
    part, since, until = (keys.pop(key) for key in ("part", "since", "until"))
    controller = request.app.state.controller
    find = controller.part_named if controller else parse_part
    return Query(
        part=part and recorded_designation(part, find),
        since=midnight(since),
        before=midnight(until, days_on=1),
        **keys,
    )
