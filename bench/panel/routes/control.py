"""The Test screen, and the orders that the station takes."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Any, TypeVar

from pydantic import Field
from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import Response, StreamingResponse
from starlette.routing import Route

from bench.control import Controller, SingleTest
from bench.control.documents import job_document, state_document
from bench.files.names import Name
from bench.lots.plan import Plan
from bench.panel.exchange import body_of, language_of, reply
from bench.panel.live import SCREENS
from bench.panel.pages import page
from bench.panel.stream import Stream, View
from bench.records.entries import Override

T = TypeVar("T")


@dataclass(frozen=True, kw_only=True)
class _Order:
    operator: Name
    request: Name | None = None


@dataclass(frozen=True, kw_only=True)
class _Start(_Order):
    override: Override | None = None


@dataclass(frozen=True, kw_only=True)
class _Test(_Start):
    test: SingleTest


@dataclass(frozen=True, kw_only=True)
class _Lot(_Start):
    plan: Plan
    pauses: bool = False


@dataclass(frozen=True, kw_only=True)
class _Resume(_Start):
    job: Name
    pauses: bool = False


@dataclass(frozen=True)
class _Answer:
    question: str
    answer: Annotated[str, Field(max_length=1000)]


@dataclass(frozen=True)
class _Skip:
    question: str
    reason: str


@dataclass(frozen=True)
class _Retest:
    result: str
    reason: str


def routes(controller: Controller) -> list[Route]:
    stream = Stream(controller)

    async def state(_request: Request) -> Response:
        return reply(state_document(controller.state))

    def order(path: str, kind: type[T], give: Callable[..., Any]) -> Route:
        """The keys of its body are the arguments of the controller's method."""

        async def take(request: Request) -> Response:
            await run_in_threadpool(give, **vars(await body_of(request, kind)))
            return await state(request)

        return Route(f"/api/{path}", take, methods=["POST"])

    async def stop(request: Request) -> Response:
        """Whatever its body, and without waiting for a thread that a report may be using."""
        controller.stop()
        return await state(request)

    async def events(request: Request) -> Response:
        screen = request.query_params.get("screen", "")
        view = View(screen, language_of(request)) if screen in SCREENS else None
        frames = stream.events(view, lambda: request.app.state.closing)
        return StreamingResponse(frames, media_type="text/event-stream")

    def interrupted(_request: Request) -> Response:
        return reply({"jobs": [job_document(job) for job in controller.interrupted()]})

    return [
        Route("/test", lambda request: page(request, "test")),
        Route("/api/state", state),
        Route("/api/events", events),
        Route("/api/interrupted", interrupted),
        Route("/api/stop", stop, methods=["POST"]),
        order("test", _Test, controller.start_test),
        order("lot", _Lot, controller.start_lot),
        order("resume", _Resume, controller.resume),
        order("release", _Order, controller.release),
        order("answer", _Answer, controller.answer),
        order("skip", _Skip, controller.skip),
        order("retest", _Retest, controller.retest),
    ]
