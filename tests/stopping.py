"""Stops a child process in the ways that a person or the system would."""

import ctypes
import signal
import subprocess
import sys

WINDOWS = sys.platform == "win32"
CLOSE = "closing the console"
WAYS = ["Ctrl-Break", "Ctrl-C", CLOSE] if WINDOWS else ["SIGTERM", "SIGINT"]

_CONSOLE_EVENTS = {"Ctrl-C": 0, "Ctrl-Break": 1, CLOSE: 2}
_GRACE_MS = 5000


def stop(process, way=WAYS[0]):
    if WINDOWS:
        _as_the_console_would(process, way)
    else:
        process.send_signal(getattr(signal, way))


def _as_the_console_would(process, way):
    """It runs the handlers on a new thread. A closing one kills when they return, or after 5 s."""
    kernel, pointer = ctypes.WinDLL("kernel32"), ctypes.c_void_p
    kernel.CreateRemoteThread.restype = pointer
    handlers, event = ctypes.WinDLL("kernelbase").CtrlRoutine, pointer(_CONSOLE_EVENTS[way])
    thread = kernel.CreateRemoteThread(pointer(process._handle), None, 0, handlers, event, 0, None)
    assert thread
    if way == CLOSE:
        kernel.WaitForSingleObject(pointer(thread), _GRACE_MS)
        try:
            process.wait(0.2)  # One that is exiting loses its threads first.
        except subprocess.TimeoutExpired:
            process.kill()
