"""A request to stop, from another thread or from a signal."""

import signal
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType

from acceptance.wording import _
from bench.runner.signals import handling_stops
from bench.runner.windows import console_closed, undisturbed


class Aborted(Exception):
    """Someone ended the test."""


class Skipped(Exception):
    """The operator has left a part untested. The lot goes on."""

    def __init__(self, reason: str) -> None:
        super().__init__(_("Skipped by the operator: '{words}'", words=reason))


class StopRequest:
    """A flag that the control loop reads, so that no exchange is ever broken into."""

    def __init__(self) -> None:
        self.reason: str | None = None
        self._waiting = False

    def request(self, reason: str) -> None:
        self.reason = self.reason or reason

    def is_set(self) -> bool:
        return self.reason is not None

    def check(self) -> None:
        if self.reason is not None:
            raise Aborted(self.reason)

    @contextmanager
    def waiting(self) -> Iterator[None]:
        """Around a wait for a person, which a signal may break into because nothing moves."""
        self._waiting = True
        try:
            self.check()
            yield
        finally:
            self._waiting = False
        self.check()

    @contextmanager
    def taking_signals(self) -> Iterator[None]:
        """Hold signals back until the motors are at rest and the record is stored."""
        caught: list[int] = []

        def handle(number: int, _frame: FrameType | None) -> None:
            caught.append(number)
            self.request(_reason_for(number))
            if self._waiting:
                self._waiting = False
                self.check()

        try:
            with handling_stops(handle), undisturbed():
                yield
        finally:
            if caught:
                signal.raise_signal(caught[0])


def _reason_for(number: int) -> str:
    if console_closed.is_set():
        return _("Stopped because the console window was closed.")
    return _("Stopped by {signal}.", signal=signal.Signals(number).name)
