import sys
import time
from collections.abc import Callable
from datetime import UTC, datetime
from typing import Protocol

_WAKE_EVERY_S = 0.01


class Clock(Protocol):
    def now(self) -> float:
        """Monotonic seconds, for durations."""

    def utc(self) -> datetime:
        """The time of day, for records."""

    def sleep(self, seconds: float, unless: Callable[[], bool] | None = None) -> None:
        """Wait, returning early once `unless` is true."""


class SystemClock:
    def now(self) -> float:
        """It runs on while the computer sleeps, as the watchdogs of the motors do."""
        if sys.platform == "linux":
            return time.clock_gettime(time.CLOCK_BOOTTIME)
        elif sys.platform == "darwin":  # noqa: RET505 - mypy reads the platform from the branches.
            return time.clock_gettime(time.CLOCK_MONOTONIC)
        else:
            return time.perf_counter()

    def utc(self) -> datetime:
        return datetime.now(UTC)

    def sleep(self, seconds: float, unless: Callable[[], bool] | None = None) -> None:
        # Polled, because a signal handler cannot safely take the lock of a threading.Event.
        deadline = self.now() + seconds
        while (left := deadline - self.now()) > 0 and not (unless and unless()):
            time.sleep(min(left, _WAKE_EVERY_S) if unless else left)
