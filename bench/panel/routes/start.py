"""The Start screen."""

from http import HTTPStatus

from starlette.requests import Request
from starlette.responses import RedirectResponse, Response
from starlette.routing import Route

from acceptance import BadInput, Part
from acceptance.sampling import Level
from acceptance.wording import _
from bench.panel.exchange import reply
from bench.panel.pages import page
from bench.reporting.documents import specification_document
from bench.reporting.settings import settings
from bench.service import Controller
from bench.station.extensions.procedures import procedures_on
from bench.station.site import StationFile
from procedures.procedure import AnyProcedure


def _home(request: Request) -> Response:
    busy = request.app.state.controller.state.busy
    return RedirectResponse("/test" if busy else "/start", HTTPStatus.SEE_OTHER)


def _start(request: Request) -> Response:
    return page(
        request, "start", levels=Level, interrupted=request.app.state.controller.interrupted()
    )


def _preview(request: Request) -> Response:
    """Half a designation is no error, so whatever is wrong with it comes as part of the page."""
    text, wanted = (request.query_params.get(key, "") for key in ("part", "procedure"))
    try:
        part = request.app.state.controller.part_named(text)
    except BadInput as problem:
        return page(request, "preview", part=None, problem=str(problem) if text.strip() else "")
    offered = _offered(request.app.state.controller, part)
    chosen = next((each for each in offered if each.name == wanted), next(iter(offered), None))
    return page(
        request,
        "preview",
        part=part,
        problem="" if chosen else _("This station has no test for this part."),
        dimensions=part.dimensions,
        offered=offered,
        chosen=chosen,
        settings=settings(chosen.options_type) if chosen else [],
    )


def _offered(controller: Controller, part: Part) -> list[type[AnyProcedure]]:
    site = controller.site
    rig = site.setup.keys.rig if isinstance(site, StationFile) else None
    return [each for each in procedures_on(rig) if each.takes(part)]


def _limits(request: Request) -> Response:
    part = request.app.state.controller.part_named(request.query_params.get("part", ""))
    return reply(specification_document(part.specification))


ROUTES = [
    Route("/", _home),
    Route("/start", _start),
    Route("/start/preview", _preview),
    Route("/api/limits", _limits),
]
