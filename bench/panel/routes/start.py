"""The Start screen."""

from http import HTTPStatus

from starlette.requests import Request
from starlette.responses import RedirectResponse, Response
from starlette.routing import Route

from acceptance import BadInput
from acceptance.drawings import is_drawing_designation
from acceptance.errors import Ambiguous
from acceptance.sampling import Level
from acceptance.wording import _
from bench.jobs.lots.plan import LOT_OPTIONS
from bench.lab.library import Library
from bench.panel.exchange import reply
from bench.panel.pages import page
from bench.panel.people import viewer_of
from bench.records.entries import Result
from bench.records.query import Query
from bench.reporting.documents import specification_document
from bench.reporting.settings import settings
from bench.service import Controller
from bench.station.extensions.procedures import procedures_on
from bench.station.site import StationFile
from procedures.procedure import AnyProcedure

_RECENT = 200


def _home(request: Request) -> Response:
    busy = request.app.state.controller.state.busy
    return RedirectResponse("/test" if busy else "/start", HTTPStatus.SEE_OTHER)


def _start(request: Request) -> Response:
    controller = request.app.state.controller
    choices = _choices(controller, viewer_of(request).may("run-anything"))
    return page(
        request, "start", levels=Level, interrupted=controller.interrupted(), choices=choices
    )


def _choices(controller: Controller, any_part: bool) -> list[str]:
    """The parts last tested here, and then the library's others that this station can test."""
    here = {each.name for each in _procedures(controller)}
    listed = [
        each
        for each in Library(controller.records).in_force
        if any(plan["procedure"] in here for plan in each.plans)
    ]
    names = {each.part: each.name for each in listed}
    latest = controller.records.find(Result, Query(station=controller.site.name, last=_RECENT))
    recent = [
        names.get(each.part, each.part)
        for each in reversed(list(latest))
        if each.part in names or (any_part and not is_drawing_designation(each.part))
    ]
    return list(dict.fromkeys((*recent, *sorted(each.name for each in listed))))


def _preview(request: Request) -> Response:
    """Half a designation is no error, so whatever is wrong with it comes as part of the page."""
    controller, given = request.app.state.controller, request.query_params
    text, wanted = given.get("part", ""), given.get("procedure", "")
    try:
        part = controller.part_named(text)
    except BadInput as refusal:
        readings = refusal.readings if isinstance(refusal, Ambiguous) else ()
        problem = str(refusal) if text.strip() else ""
        return page(
            request,
            "preview",
            part=None,
            listed=None,
            plan=None,
            problem=problem,
            readings=readings,
        )
    listed, may_choose = (
        Library(controller.records).approved(text),
        viewer_of(request).may("run-anything"),
    )
    plans = {each["procedure"]: each for each in listed.plans} if listed else {}
    offered = [each for each in _procedures(controller) if each.takes(part)]
    by_plan = [each for each in offered if each.name in plans]
    if by_plan and not (may_choose and "departs" in given):
        offered = by_plan
    chosen = next((each for each in offered if each.name == wanted), next(iter(offered), None))
    plan = plans[chosen.name] if chosen and offered is by_plan else None
    problem = "" if chosen else _("This station has no test for this part.")
    if not (plan or may_choose):
        problem = _("An operator runs only approved parts, within their plans.")
    options = settings(chosen.options_type) if chosen else []
    return page(
        request,
        "preview",
        part=part,
        problem=problem,
        listed=listed,
        plan=plan,
        offered=offered,
        chosen=chosen,
        settings=[each for each in options if not plan or each.key in LOT_OPTIONS],
    )


def _procedures(controller: Controller) -> list[type[AnyProcedure]]:
    site = controller.site
    return list(procedures_on(site.setup.keys.rig if isinstance(site, StationFile) else None))


def _limits(request: Request) -> Response:
    part = request.app.state.controller.part_named(request.query_params.get("part", ""))
    return reply(specification_document(part.specification))


ROUTES = [
    Route("/", _home),
    Route("/start", _start),
    Route("/start/preview", _preview),
    Route("/api/limits", _limits),
]
