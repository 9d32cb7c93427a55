"""What a load cell's indicator does to a force before it shows it."""

import math
from bisect import bisect_right

from simulators.clock import VirtualClock


class Indicator:
    """Averages the force over `response_s`, and takes a new average every `refresh_s`."""

    def __init__(self, clock: VirtualClock, response_s: float, refresh_s: float) -> None:
        self._clock = clock
        self._response_s = max(response_s, 1e-3)
        self._refresh_s = refresh_s
        self._times_s = [clock.time_s - response_s - refresh_s - 1]
        self._forces_n = [0.0]
        self._areas = [0.0]
        """Under the force, up to each time. It runs straight from one point to the next."""

    def feel(self, force_n: float) -> None:
        now_s, times_s = self._clock.time_s, self._times_s
        if now_s == times_s[-1] and force_n == self._forces_n[-1]:
            return
        area = (now_s - times_s[-1]) * (force_n + self._forces_n[-1]) / 2
        self._areas.append(self._areas[-1] + area)
        self._forces_n.append(force_n)
        times_s.append(now_s)
        if len(times_s) % 256 == 0:
            old = max(0, bisect_right(times_s, now_s - self._response_s - self._refresh_s) - 2)
            self._areas = [area - self._areas[old] for area in self._areas[old:]]
            del times_s[:old], self._forces_n[:old]

    @property
    def refreshed_s(self) -> float:
        now_s = self._clock.time_s
        return now_s - math.fmod(now_s, self._refresh_s) if self._refresh_s else now_s

    def force_n(self) -> float:
        end_s = self.refreshed_s
        return (self._area_to(end_s) - self._area_to(end_s - self._response_s)) / self._response_s

    def _area_to(self, time_s: float) -> float:
        at = bisect_right(self._times_s, time_s) - 1
        since_s, force_n = time_s - self._times_s[at], self._forces_n[at]
        if at + 1 < len(self._times_s):
            share = since_s / (self._times_s[at + 1] - self._times_s[at])
            force_n += share * (self._forces_n[at + 1] - force_n) / 2
        return self._areas[at] + since_s * force_n
