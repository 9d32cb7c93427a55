"""The state as server-sent events. It is put into words once, however many are watching."""

import asyncio
import json
import time
from collections.abc import AsyncIterator, Callable
from typing import NamedTuple

from bench.panel.live import regions
from bench.service import Controller, State
from bench.service.documents import state_document

_TICK_S = 0.1
_BEAT_S = 1.0
_BEAT = b"event: beat\ndata:\n\n"


class View(NamedTuple):
    """The screen whose changing parts are to be sent as HTML too."""

    screen: str
    language: str


class Stream:
    def __init__(self, controller: Controller) -> None:
        self._controller = controller
        self._tick = 0
        self._state = controller.state
        self._frames: dict[View | None, bytes] = {}

    async def events(self, view: View | None, closing: Callable[[], bool]) -> AsyncIterator[bytes]:
        """A viewer who is slow to read is next sent the newest state, not those it has missed."""
        yield b"retry: 1000\n\n"
        sent: State | None = None
        sent_s = 0.0
        while not (closing() and sent and not sent.busy):
            self._controller.weigh_when_due()
            if (state := self._state_of_this_tick()) is not sent:
                sent, sent_s = state, time.monotonic()
                yield self._frame(view)
            elif time.monotonic() - sent_s >= _BEAT_S:
                sent_s = time.monotonic()
                yield _BEAT
            await asyncio.sleep(_TICK_S - time.monotonic() % _TICK_S)

    def _state_of_this_tick(self) -> State:
        tick = round(time.monotonic() / _TICK_S)
        if tick != self._tick and (state := self._controller.state) is not self._state:
            self._tick, self._state, self._frames = tick, state, {}
        return self._state

    def _frame(self, view: View | None) -> bytes:
        if view not in self._frames:
            document = state_document(self._state)
            if view:
                document["regions"] = regions(self._state, *view)
            self._frames[view] = b"data: %s\n\n" % json.dumps(document).encode()
        return self._frames[view]
