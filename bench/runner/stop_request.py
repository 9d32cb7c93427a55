"""A request to stop, from another thread or from a signal."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType

from acceptance.wording import _

STOP_SIGNALS = tuple(
    getattr(signal, name)
    for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")
    if hasattr(signal, name)
)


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
            self.request(_("Stopped by {signal}.", signal=signal.Signals(number).name))
            if self._waiting:
                self._waiting = False
                self.check()

        before = {}
        if threading.current_thread() is threading.main_thread():
            for number in STOP_SIGNALS:
                if not _ignored_hang_up(number):
                    before[number] = signal.signal(number, handle)
        try:
            yield
        finally:
            for number, handler in before.items():
                signal.signal(number, signal.SIG_DFL if handler is None else handler)
            if caught:
                signal.raise_signal(caught[0])


def _ignored_hang_up(number: signal.Signals) -> bool:
    """`nohup` asks for a test to outlive its terminal."""
    return number.name == "SIGHUP" and signal.getsignal(number) is signal.SIG_IGN
