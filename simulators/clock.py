import time
from collections.abc import Callable
from datetime import UTC, datetime

_WAKE_EVERY_S = 0.01
_MOST_CAUGHT_UP_S = 0.1
"""After a longer pause, such as a wait for a person, it does not race to catch up."""


class VirtualClock:
    """Time that passes only when someone waits. With a `speed`, waits take real time too."""

    def __init__(self, speed: float | None = None) -> None:
        self.time_s = 0.0
        self._speed = speed
        self._started = time.perf_counter()

    def now(self) -> float:
        return self.time_s

    def utc(self) -> datetime:
        # Records say when a simulation was run; they are never dated in the future.
        return datetime.now(UTC)

    def sleep(self, seconds: float, unless: Callable[[], bool] | None = None) -> None:
        if seconds <= 0:
            return
        end_s = self.time_s + seconds
        if self._speed:
            on_time = time.perf_counter() - self.time_s / self._speed
            self._started = max(self._started, on_time - _MOST_CAUGHT_UP_S)
            while (ahead := end_s / self._speed - (time.perf_counter() - self._started)) > 0:
                if unless and unless():
                    end_s = max(self.time_s, end_s - ahead * self._speed)
                    break
                time.sleep(min(ahead, _WAKE_EVERY_S))
        self.time_s = end_s
