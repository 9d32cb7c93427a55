"""For commands that run until they are stopped."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from bench.runner.stop_request import STOP_SIGNALS


@contextmanager
def awaiting_stop() -> Iterator[threading.Event]:
    """Set by a stop signal. Poll `is_set`: a handler that interrupts `wait` could deadlock."""
    stop = threading.Event()
    heeded = [
        number
        for number in STOP_SIGNALS
        if number.name != "SIGHUP" or signal.getsignal(number) is not signal.SIG_IGN
    ]
    before = {number: signal.signal(number, lambda *_signal: stop.set()) for number in heeded}
    try:
        yield stop
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
