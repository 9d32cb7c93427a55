"""The Plant screen: every station's state, as the collectors last heard it."""

from dataclasses import asdict

from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

from bench.mqtt.plant.stations import Heard, stations_heard
from bench.panel.exchange import reply
from bench.panel.pages import page


def _heard(request: Request) -> list[Heard]:
    return stations_heard(request.app.state.records.database)


def _screen(request: Request) -> Response:
    return page(request, "plant", stations=_heard(request))


def _table(request: Request) -> Response:
    return page(request, "stations", stations=_heard(request))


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
