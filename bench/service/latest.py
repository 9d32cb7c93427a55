"""Holds the newest state. A reader who falls behind misses states, and never holds anyone up."""

import asyncio
import threading
import time
from collections.abc import AsyncIterator, Callable
from contextlib import suppress
from dataclasses import replace

from bench.service.state import State


class LatestState:
    def __init__(self) -> None:
        self.state = State()
        self._writing = threading.Lock()
        self._alarm_clocks: set[Callable[[], object]] = set()

    def change(self, change: Callable[[State], State]) -> None:
        """No reader's code runs here: each is only woken, once, to look for itself."""
        with self._writing:
            self.state = replace(change(self.state), version=self.state.version + 1)
            waiting, self._alarm_clocks = self._alarm_clocks, set()
        for wake in waiting:
            with suppress(RuntimeError):  # Its event loop has closed.
                wake()

    def wait_for(self, wanted: Callable[[State], object], timeout_s: float) -> State:
        """The first state seen that is as wanted. Raises `TimeoutError`."""
        deadline_s = time.monotonic() + timeout_s
        while not wanted(state := self.state):
            changed = threading.Event()
            self._wake_after(state, changed.set)
            if time.monotonic() > deadline_s or not changed.wait(deadline_s - time.monotonic()):
                raise TimeoutError
        return state

    async def follow(self, every_s: float) -> AsyncIterator[State]:
        """The present state, and then the newest after each change, no oftener than this."""
        loop, changed = asyncio.get_running_loop(), asyncio.Event()

        def wake() -> None:
            loop.call_soon_threadsafe(changed.set)

        try:
            while True:
                yield (state := self.state)
                await asyncio.sleep(every_s)
                changed.clear()
                self._wake_after(state, wake)
                await changed.wait()
        finally:
            with self._writing:
                self._alarm_clocks.discard(wake)

    def _wake_after(self, seen: State, wake: Callable[[], object]) -> None:
        with self._writing:
            if self.state is seen:
                self._alarm_clocks.add(wake)
                return
        wake()
