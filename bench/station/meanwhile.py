"""Asks an instrument while the caller gets on with another."""

import threading
from collections.abc import Callable
from typing import Protocol, TypeVar

T = TypeVar("T")


class Meanwhile(Protocol):
    def __call__(self, task: Callable[[], T], /) -> Callable[[], T]:
        """Begin the task. What it gives back waits for it, and returns or raises as it did."""


def in_a_thread(task: Callable[[], T]) -> Callable[[], T]:
    # Not in a pool, which takes no more work once the program's main thread has ended.
    values: list[T] = []
    errors: list[BaseException] = []

    def work() -> None:
        try:
            values.append(task())
        except BaseException as error:  # noqa: BLE001 - Raised again in the caller's thread.
            errors.append(error)

    def outcome() -> T:
        thread.join()
        if errors:
            raise errors[0]
        return values[0]

    thread = threading.Thread(target=work, name="instrument", daemon=True)
    thread.start()
    return outcome
