"""Puts the routes together. With no controller, the panel only shows a plant."""

from collections.abc import Sequence
from dataclasses import dataclass
from http import HTTPStatus

from starlette.applications import Starlette
from starlette.exceptions import HTTPException
from starlette.middleware import Middleware
from starlette.requests import Request
from starlette.responses import RedirectResponse, Response
from starlette.routing import BaseRoute, Mount, Route
from starlette.staticfiles import StaticFiles

from acceptance import BadInput
from acceptance.wording import _
from bench.lab.accounts import NotLoggedIn
from bench.language import ENGLISH
from bench.panel.access import Access, Gate
from bench.panel.exchange import refusal
from bench.panel.pages import page
from bench.panel.routes import (
    accounts,
    control,
    downloads,
    library,
    login,
    plant,
    records,
    start,
    station,
    studies,
)
from bench.panel.sessions import Sessions
from bench.records.errors import RecordsError
from bench.records.store import Records
from bench.service import Controller
from bench.service.requests import code_of


@dataclass(frozen=True)
class Place:
    """What every page says of where it is served from."""

    name: str
    simulated: bool
    has_bench: bool


def make_app(
    store: Records, controller: Controller | None, access: Access, language: str = ENGLISH
) -> Starlette:
    routes: list[BaseRoute] = [
        *login.ROUTES,
        *studies.ROUTES,
        *records.ROUTES,
        *downloads.ROUTES,
        *_bench_routes(controller),
        Mount("/static", StaticFiles(packages=[("bench.panel", "static")])),
    ]
    app = Starlette(
        routes=routes,
        middleware=[Middleware(Gate, access)],
        exception_handlers=dict.fromkeys((HTTPException, BadInput, RecordsError), _explain),
    )
    app.state.records = store
    app.state.controller = controller
    app.state.access = access
    app.state.sessions = Sessions(store)
    app.state.language = language
    app.state.place = _place(controller)
    app.state.closing = False
    return app


def _bench_routes(controller: Controller | None) -> Sequence[BaseRoute]:
    if controller is None:
        return [Route("/", RedirectResponse("/plant", HTTPStatus.SEE_OTHER)), *plant.ROUTES]
    return [
        *start.ROUTES,
        *control.routes(controller),
        *station.ROUTES,
        *library.ROUTES,
        *accounts.ROUTES,
        *records.CHANGING_ROUTES,
    ]


def _place(controller: Controller | None) -> Place:
    if controller is None:
        return Place("", simulated=False, has_bench=False)
    return Place(controller.site.name or "", controller.site.simulated, has_bench=True)


def _explain(request: Request, error: Exception) -> Response:
    status: int = HTTPStatus.BAD_REQUEST
    problem = str(error)
    if isinstance(error, HTTPException):
        status, problem = error.status_code, error.detail
        if problem == HTTPStatus.NOT_FOUND.phrase:
            problem = _("There is no such page.")
    elif isinstance(error, NotLoggedIn):
        status = HTTPStatus.UNAUTHORIZED
    elif isinstance(error, BadInput):
        statuses = {"conflict": HTTPStatus.CONFLICT, "forbidden": HTTPStatus.FORBIDDEN}
        status = statuses.get(code_of(error), status)
    elif isinstance(error, RecordsError):
        status = HTTPStatus.SERVICE_UNAVAILABLE
    if request.url.path.startswith("/api/"):
        return refusal(request, status, problem, error)
    return page(request, "problem", status, problem=problem)
