"""The Test screen, and the orders that the station takes."""

from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta

from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import Response, StreamingResponse
from starlette.routing import Route

from acceptance.wording import _
from bench.files.names import Name
from bench.files.validation import keys_of, validated
from bench.panel.exchange import language_of, reply, table_of
from bench.panel.live import SCREENS
from bench.panel.pages import page
from bench.panel.people import actor_of, proved_override, viewer_of
from bench.panel.stream import Stream, View
from bench.records import requests
from bench.reporting.documents import job_document
from bench.service import Controller
from bench.service.documents import state_document
from bench.service.orders import (
    Answer,
    CheckMaster,
    EnterCertificate,
    Order,
    Release,
    Resume,
    SetUp,
    Skip,
    StartLot,
    StartRetest,
    StartTest,
)

_REQUEST_LASTS = timedelta(days=1)


@dataclass(frozen=True)
class _Sender:
    """The keys that an order to start has besides its own."""

    operator: Name
    request: Name | None = None


def routes(controller: Controller) -> list[Route]:
    stream = Stream(controller)

    def state() -> Response:
        return reply(state_document(controller.state))

    async def look(_request: Request) -> Response:
        controller.weigh_when_due()
        return state()

    def order(path: str, kind: type[Order], starts: bool = False) -> Route:
        async def take(request: Request) -> Response:
            keys, where = await table_of(request), _("request")
            # With no login, whoever is at the panel during a job is taken for who began it.
            named = {key: keys.pop(key) for key in keys_of(_Sender) if starts and key in keys}
            if viewer_of(request).account or not starts:
                named["operator"] = controller.state.operator or "panel"
            sender = validated(_Sender, named, where)
            expires_at = datetime.now(UTC) + _REQUEST_LASTS
            once = requests.Request("", sender.request, expires_at) if sender.request else None
            override = keys.get("override")
            password = override.pop("password", None) if isinstance(override, dict) else None
            given: Order = validated(kind, keys, where)
            if password and isinstance(given, StartTest | StartLot | Resume) and given.override:
                given = replace(
                    given, override=await proved_override(request, given.override, password)
                )
            await run_in_threadpool(
                controller.take, given, actor_of(request, sender.operator), once
            )
            return state()

        return Route(f"/api/{path}", take, methods=["POST"])

    async def stop(_request: Request) -> Response:
        """Whatever its body, and without waiting for a thread that a report may be using."""
        controller.stop()
        return state()

    async def events(request: Request) -> Response:
        screen = request.query_params.get("screen", "")
        view = View(screen, language_of(request)) if screen in SCREENS else None
        frames = stream.events(view, lambda: request.app.state.closing)
        return StreamingResponse(frames, media_type="text/event-stream")

    def interrupted(_request: Request) -> Response:
        return reply({"jobs": [job_document(job) for job in controller.interrupted()]})

    return [
        Route("/test", lambda request: page(request, "test")),
        Route("/api/state", look),
        Route("/api/events", events),
        Route("/api/interrupted", interrupted),
        Route("/api/stop", stop, methods=["POST"]),
        order("test", StartTest, starts=True),
        order("lot", StartLot, starts=True),
        order("resume", Resume, starts=True),
        order("release", Release, starts=True),
        order("station/set-up", SetUp, starts=True),
        order("station/master", CheckMaster, starts=True),
        order("station/certificate", EnterCertificate, starts=True),
        order("answer", Answer),
        order("skip", Skip),
        order("retest", StartRetest),
    ]
