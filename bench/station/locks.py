"""Keeps two processes off one station, or one job. The system frees a dead process's locks."""

import hashlib
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from acceptance import BadInput


@contextmanager
def exclusively(name: str, refusal: str) -> Iterator[None]:
    lock = _lock(name)
    try:
        lock.acquire(blocking=False)
    except Timeout:
        raise BadInput(refusal) from None
    try:
        yield
    finally:
        lock.release()


def is_held(name: str) -> bool:
    try:
        with exclusively(name, ""):
            return False
    except BadInput:
        return True


def port_name(address: str) -> str:
    """The same for every way of writing one port."""
    if "://" in address or not Path(address).exists():
        return address.lower().replace("localhost", "127.0.0.1")
    return os.path.realpath(address)


def _lock(name: str) -> FileLock:
    # Not in a data folder, since the other process may have been given another one.
    folder = Path(os.environ.get("PROGRAMDATA") or tempfile.gettempdir()) / "qcbench-locks"
    with suppress(FileExistsError):
        folder.mkdir()
        folder.chmod(0o777)
    digest = hashlib.sha256(name.encode(errors="replace")).hexdigest()[:24]
    return FileLock(folder / f"{digest}.lock", mode=0o666)
