"""The Plant screen: every station's state, as the collectors last heard it."""

from dataclasses import asdict

from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

from bench.mqtt.plant.stations import Heard, stations_heard
from bench.panel.exchange import reply
from bench.panel.pages import page
from bench.records.query import Query


def _heard(request: Request) -> list[Heard]:
    return stations_heard(request.app.state.records.database)


def _page(request: Request, name: str) -> Response:
    """A lot's disposition is the plant's, which knows what every station has found."""
    records, stations = request.app.state.records, _heard(request)
    ended = (each.state.lot for each in stations if each.state.lot and each.state.lot.verdict)
    lots = {lot.job: lot for each in ended for lot in records.lots(Query(job=each.job, last=1))}
    return page(request, name, stations=stations, lots=lots)


def _screen(request: Request) -> Response:
    return _page(request, "plant")


def _table(request: Request) -> Response:
    return _page(request, "stations")


def _states(request: Request) -> Response:
    states = [
        {"name": each.name, "heard_at": each.at.isoformat(), "stale": each.is_stale}
        | asdict(each.state)
        for each in _heard(request)
    ]
    return reply({"stations": states})


ROUTES = [
    Route("/plant", _screen),
    Route("/plant/stations", _table),
    Route("/api/stations", _states),
]
