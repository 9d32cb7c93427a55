"""What Windows would do to a test: kill it with its window, freeze it on a click, or sleep."""

import _thread
import ctypes
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cache

_ENDINGS = (2, 5, 6)
"""The console's events for closing it, logging off and shutting down."""
_LONGER_THAN_WINDOWS_WAITS_S = 60
_STANDARD_INPUT = -10
_QUICK_EDIT, _EXTENDED_FLAGS = 0x40, 0x80
_CONTINUOUS, _SYSTEM_REQUIRED = 0x80000000, 0x1

console_closed = threading.Event()

if sys.platform == "win32":
    from ctypes import wintypes

    _kernel = ctypes.WinDLL("kernel32")
    _kernel.GetStdHandle.restype = wintypes.HANDLE

    def _keyboard() -> wintypes.HANDLE:
        return wintypes.HANDLE(_kernel.GetStdHandle(_STANDARD_INPUT))

    def _hear(event: int) -> bool:
        """Windows calls this on a thread of its own, and kills the process once it returns."""
        if event not in _ENDINGS or not callable(signal.getsignal(signal.SIGBREAK)):
            return False
        console_closed.set()
        _thread.interrupt_main(signal.SIGBREAK)
        _kernel.CancelIoEx(_keyboard(), None)  # No signal ends the wait at a prompt.
        time.sleep(_LONGER_THAN_WINDOWS_WAITS_S)
        return True

    _HANDLER = ctypes.WINFUNCTYPE(wintypes.BOOL, wintypes.DWORD)(_hear)


@cache
def take_closing_as_break() -> None:
    """Closing the console then gives SIGBREAK's handler the 5 s that Windows allows.

    It is never undone, since undoing it would wait for a handler that is waiting for us.
    """
    if sys.platform == "win32":
        _kernel.SetConsoleCtrlHandler(_HANDLER, True)


@contextmanager
def undisturbed() -> Iterator[None]:
    """The computer stays awake, and a click in the console selects nothing.

    While text is selected, a write to the console blocks, and with it the loop that guards motors.
    """
    with ExitStack() as undo:
        if sys.platform == "win32":
            before = _kernel.SetThreadExecutionState(_CONTINUOUS | _SYSTEM_REQUIRED)
            undo.callback(_kernel.SetThreadExecutionState, before | _CONTINUOUS)
            mode = wintypes.DWORD()
            if _kernel.GetConsoleMode(_keyboard(), ctypes.byref(mode)):
                _kernel.SetConsoleMode(_keyboard(), mode.value & ~_QUICK_EDIT | _EXTENDED_FLAGS)
                undo.callback(_kernel.SetConsoleMode, _keyboard(), mode)
        yield
