"""What one instrument is asked in a poll, and how long it takes to answer."""

from collections.abc import Callable
from contextlib import suppress
from operator import methodcaller
from typing import Any

from bench.runner.calls import Calls
from bench.station.meanwhile import Meanwhile
from bench.station.station import Attached
from drivers.clock import Clock

_SLOWS_BY_S = 0.0005
"""The most by which one reading that was held up lengthens what is expected of the next."""


class Question:
    def __init__(self, attached: Attached[Any], method: str, calls: Calls, clock: Clock) -> None:
        self.attached = attached
        self.answered_s = 0.0
        self.begun: Callable[[], Any] | None = None
        """Waits for the attempt that is under way."""
        self._call = methodcaller(method)
        self._calls = calls
        self._now = clock.now

    def begin(self, meanwhile: Meanwhile) -> None:
        """One attempt. Any other is made by `answer`, which can first halt the axis."""
        self.begun = meanwhile(lambda: self._ask(self.attached.instrument))

    def answer(self) -> Any:
        begun, self.begun = self.begun, None
        return self._calls.make(self.attached, self._ask, begun)

    def abandon(self) -> None:
        """Leave no exchange under way."""
        begun, self.begun = self.begun, None
        if begun:
            with suppress(Exception):
                begun()

    def _ask(self, instrument: object) -> Any:
        attached, asked_s = self.attached, self._now()
        answer = self._call(instrument)
        self.answered_s = self._now()
        attached.reading_s = min(self.answered_s - asked_s, attached.reading_s + _SLOWS_BY_S)
        return answer
