"""Keeps a conversation with the broker going, whatever happens to either end."""

import asyncio
import logging
import random
import threading
import time
from collections.abc import Callable, Coroutine
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, ParamSpec, TypeVar

from acceptance import BadInput
from acceptance.wording import _
from bench.mqtt.link import Link, LinkError, Refusal
from bench.records.errors import RecordsError

P = ParamSpec("P")
T = TypeVar("T")
Work = Coroutine[Any, Any, None]
Report = Callable[[str], None]

_log = logging.getLogger(__name__)

_FIRST_PAUSE_S, _LONGEST_PAUSE_S = 0.25, 15.0


async def attempt(connect: Callable[[], Link], talk: Callable[[Link], Work]) -> None:
    link = connect()
    try:
        await link.open()
        await talk(link)
        await link.leave()
    finally:
        link.drop()


async def converse(
    connect: Callable[[], Link], talk: Callable[[Link], Work], report: Report, insist: bool = True
) -> None:
    """Until `talk` returns. Unless it is to `insist`, a `Refusal` at the outset is raised."""
    pause_s = _FIRST_PAUSE_S
    reported: Exception | None = None

    async def resume(link: Link) -> None:
        nonlocal insist, reported
        insist = True
        if isinstance(reported, LinkError) and not isinstance(reported, Refusal):
            report(_("The broker is connected again."))
            reported = None
        await talk(link)

    while True:
        began_s = time.monotonic()
        try:
            return await attempt(connect, resume)
        except Exception as failure:  # No fault may end the deliveries for good.
            if isinstance(failure, Refusal) and not insist:
                raise
            if str(failure) != str(reported):
                report(_("{cause} Trying again.", cause=told(failure)))
            reported = failure
        if time.monotonic() - began_s > 2 * _LONGEST_PAUSE_S:
            pause_s = _FIRST_PAUSE_S
        # By chance, so that a plant's stations do not all come back at once.
        await asyncio.sleep(pause_s * random.uniform(0.5, 1))
        pause_s = min(2 * pause_s, _LONGEST_PAUSE_S)


def told(failure: Exception) -> str:
    if isinstance(failure, LinkError | RecordsError | BadInput):
        return str(failure)
    _log.debug("A conversation failed inside", exc_info=failure)
    return _("Internal fault: {cause}", cause=repr(failure))


async def race(*works: Work) -> None:
    """Until one of them returns or raises."""
    tasks = [asyncio.create_task(work) for work in works]
    try:
        done, _others = await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
        done.pop().result()
    finally:
        for task in tasks:
            task.cancel()
        await asyncio.gather(*tasks, return_exceptions=True)


def run(work: Coroutine[Any, Any, T]) -> T:
    with asyncio.Runner(loop_factory=_new_loop) as runner:
        return runner.run(work)


def _new_loop() -> asyncio.AbstractEventLoop:
    loop = asyncio.SelectorEventLoop()  # Windows' usual loop cannot watch paho's sockets.
    loop.set_default_executor(_Daemons())
    # aiomqtt leaves callbacks and futures behind whenever a connection is lost.
    loop.set_exception_handler(lambda _loop, context: _log.debug("Left behind: %s", context))
    return loop


class _Daemons(ThreadPoolExecutor):
    """A connection that hangs in one of these threads does not keep the program from ending."""

    def submit(self, call: Callable[P, T], /, *args: P.args, **kwargs: P.kwargs) -> Future[T]:
        future: Future[T] = Future()
        future.set_running_or_notify_cancel()

        def work() -> None:
            try:
                future.set_result(call(*args, **kwargs))
            except Exception as error:  # noqa: BLE001 - It is raised where it is awaited.
                future.set_exception(error)

        threading.Thread(target=work, daemon=True).start()
        return future
