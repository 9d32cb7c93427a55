"""The Station screen: instruments, their calibrations, and what is still to be set up."""

from dataclasses import asdict

from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

from acceptance import BadInput
from bench.panel.exchange import reply
from bench.panel.pages import page
from bench.reporting.documents import standing_document
from bench.service.upkeep import tasks_at
from bench.station.calibration.standing import Due, calibrations_due
from bench.station.site import StationFile


def _due(request: Request) -> list[Due]:
    place = request.app.state.place
    return calibrations_due(request.app.state.records, place.name or None, place.simulated)


def _screen(request: Request) -> Response:
    controller = request.app.state.controller
    site, checkup = controller.site, controller.checkup
    setup = site.setup if isinstance(site, StationFile) else None
    tasks = list(tasks_at(setup, controller.records, checkup)) if setup else []
    return page(request, "station", due=_due(request), setup=setup, tasks=tasks, checkup=checkup)


def _check(request: Request) -> Response:
    checkup = request.app.state.controller.check()
    problems = [
        *(each for found in checkup.instruments for each in found.problems),
        *checkup.problems,
    ]
    return reply(
        {"ok": checkup.ok, "problems": list(map(asdict, problems)), "notes": checkup.notes}
    )


def _instruments(request: Request) -> Response:
    try:
        return page(request, "instruments", dials=request.app.state.controller.dials(), problem="")
    except BadInput as refusal:
        return page(request, "instruments", dials=(), problem=str(refusal))


def _dials(request: Request) -> Response:
    return reply({"instruments": [asdict(dial) for dial in request.app.state.controller.dials()]})


def _calibrations(request: Request) -> Response:
    due = [
        standing_document(each.standing) | {"days_left": each.days_left} for each in _due(request)
    ]
    return reply({"calibrations": due})


ROUTES = [
    Route("/station", _screen),
    Route("/station/instruments", _instruments),
    Route("/api/station/check", _check, methods=["POST"]),
    Route("/api/instruments", _dials),
    Route("/api/calibrations", _calibrations),
]
