"""The signals by which a person or the system stops a program."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType

from bench.runner.windows import take_closing_as_break

STOP_SIGNALS = tuple(
    getattr(signal, name)
    for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")
    if hasattr(signal, name)
)


@contextmanager
def handling_stops(handle: Callable[[int, FrameType | None], object]) -> Iterator[None]:
    """Python gives signals to the main thread alone, so in any other this does nothing."""
    is_main = threading.current_thread() is threading.main_thread()
    heeded = [number for number in STOP_SIGNALS if is_main and not _ignored_hang_up(number)]
    take_closing_as_break()
    before = {number: signal.signal(number, handle) for number in heeded}
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, signal.SIG_DFL if handler is None else handler)


@contextmanager
def awaiting_stop() -> Iterator[threading.Event]:
    """Set by a stop signal. Poll `is_set`: a handler that interrupts `wait` could deadlock."""
    stop = threading.Event()
    with handling_stops(lambda *_signal: stop.set()):
        yield stop


def _ignored_hang_up(number: signal.Signals) -> bool:
    """`nohup` asks for a test to outlive its terminal."""
    return number.name == "SIGHUP" and signal.getsignal(number) is signal.SIG_IGN
