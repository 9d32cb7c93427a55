"""Keeps two processes off one station, or one job. The system frees a dead process's locks."""

import hashlib
import os
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path

from acceptance import BadInput
from acceptance.wording import _

_COM_PORT = re.compile(r"(?:\\\\\.\\)?com(\d+):?|asrl(?:com)?(\d+)(?:::instr)?", re.IGNORECASE)


@contextmanager
def exclusively(name: str, refusal: str) -> Iterator[None]:
    release = _take(hashlib.sha256(name.encode(errors="replace")).hexdigest()[:24])
    if release is None:
        raise BadInput(refusal)
    try:
        yield
    finally:
        release()


def is_held(name: str) -> bool:
    try:
        with exclusively(name, ""):
            return False
    except BadInput:
        return True


def port_name(address: str) -> str:
    """The same for every way of writing one port."""
    if match := _COM_PORT.fullmatch(address):  # To ask whether it exists would open it.
        return f"com{match[1] or match[2]}"
    if "://" in address or not Path(address).exists():
        return address.lower().replace("localhost", "127.0.0.1")
    return os.path.realpath(address)


def holding_port(address: str) -> AbstractContextManager[None]:
    busy = _("{port} is busy: another qcbench is using it.", port=address)
    return exclusively(port_name(address), busy)


if sys.platform == "win32":
    import ctypes
    from ctypes import wintypes

    _ACCESS_DENIED, _ALREADY_EXISTS = 5, 183
    _kernel = ctypes.WinDLL("kernel32", use_last_error=True)
    _kernel.CreateMutexW.restype = wintypes.HANDLE
    _kernel.CloseHandle.argtypes = [wintypes.HANDLE]

    def _take(digest: str) -> Callable[[], object] | None:
        """A name that lasts as long as its holder. A file would stay, and bar every other user."""
        handle = _kernel.CreateMutexW(None, False, rf"Global\qcbench-{digest}")
        error = ctypes.get_last_error()
        if handle and error != _ALREADY_EXISTS:
            return lambda: _kernel.CloseHandle(handle)
        if handle:
            _kernel.CloseHandle(handle)
        elif error != _ACCESS_DENIED:  # Which says that another user holds it.
            raise ctypes.WinError(error)
        return None

else:
    import tempfile
    from contextlib import suppress

    from filelock import FileLock, Timeout

    def _take(digest: str) -> Callable[[], object] | None:
        # Not in a data folder, since the other process may have been given another one.
        folder = Path(tempfile.gettempdir(), "qcbench-locks")
        with suppress(FileExistsError):
            folder.mkdir()
            folder.chmod(0o777)
        lock = FileLock(folder / f"{digest}.lock", mode=0o666)
        try:
            lock.acquire(blocking=False)
        except Timeout:
            return None
        return lock.release
