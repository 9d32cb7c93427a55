import time
from collections.abc import Callable
from datetime import UTC, datetime
from typing import TypeVar

T = TypeVar("T")

_WAKE_EVERY_S = 0.01
_MOST_CAUGHT_UP_S = 0.1
"""After a longer pause, such as a wait for a person, it does not race to catch up."""


class VirtualClock:
    """Time that passes only when someone waits. With a `speed`, waits take real time too."""

    def __init__(self, speed: float | None = None) -> None:
        self.time_s = 0.0
        """The rig's, which never goes back."""
        self._own_s: float | None = None
        """The caller's, while tasks that overlap have set it apart from the rig's."""
        self._in_task = False
        self._speed = speed
        self._started = time.perf_counter()

    def now(self) -> float:
        return self.time_s if self._own_s is None else self._own_s

    def utc(self) -> datetime:
        # Records say when a simulation was run; they are never dated in the future.
        return datetime.now(UTC)

    def sleep(self, seconds: float, unless: Callable[[], bool] | None = None) -> None:
        if seconds <= 0:
            return
        if self._own_s is None:
            self._run_to(self.time_s + seconds, unless)
            return
        self._own_s += seconds
        if self._own_s >= self.time_s and not self._in_task:
            end_s, self._own_s = self._own_s, None
            self._run_to(end_s, unless)

    def meanwhile(self, task: Callable[[], T]) -> Callable[[], T]:
        """As a thread would, but repeatably: the task is done now, and its time is given back.

        What it returns waits until the task would have ended, and returns or raises as it did.
        """
        began_s = self._own_s = self.now()
        self._in_task, error = True, None
        try:
            value = task()
        except Exception as raised:  # noqa: BLE001 - Raised again below.
            error = raised
        finally:
            ended_s, self._own_s, self._in_task = self._own_s, began_s, False

        def outcome() -> T:
            self.sleep(ended_s - self.now())
            if error:
                raise error
            return value

        return outcome

    def reach_rig(self, seconds: float) -> None:
        """A request takes this long to arrive. It is held up if the rig is already past then."""
        end_s = max(self.now() + seconds, self.time_s)
        self._run_to(end_s, None)
        self._own_s = end_s if self._in_task else None

    def _run_to(self, end_s: float, unless: Callable[[], bool] | None) -> None:
        if self._speed:
            on_time = time.perf_counter() - self.time_s / self._speed
            self._started = max(self._started, on_time - _MOST_CAUGHT_UP_S)
            while (ahead := end_s / self._speed - (time.perf_counter() - self._started)) > 0:
                if unless and unless():
                    end_s = max(self.time_s, end_s - ahead * self._speed)
                    break
                time.sleep(min(ahead, _WAKE_EVERY_S))
        self.time_s = end_s
