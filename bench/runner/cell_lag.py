"""How far a load cell's reading may be behind the load. It is learnt afresh for every job.

An indicator filters the force over its response time, and shows a new value once in its refresh
time. The station file may state both. Someone may have changed the filter since, so the stated
figures only ever make the bench more careful than what it sees.
"""

import math
from bisect import bisect_left
from collections import deque
from collections.abc import Callable, Collection
from itertools import accumulate
from statistics import median_low

from bench.station.setup import Mechanics

SLOWEST_RESPONSE_S = 1.0
SLOWEST_REFRESH_S = 0.5
"""What is assumed of a cell until it has shown better."""

_MARGIN = 1.25
_FAR_SLOWER_S = 0.25
_ENOUGH_GAPS = 3


class CellLag:
    def __init__(self, mechanics: Mechanics) -> None:
        self._stated_response_s = mechanics.cell_response_s
        self._stated_refresh_s = mechanics.cell_refresh_s
        self._seen_response_s: float | None = None
        self._seen_dead_s = math.inf
        self._awaited: tuple[float, Callable[[float], bool]] | None = None
        self._gaps_s: deque[float] = deque(maxlen=7)
        """Between changes of the reading. It is 0 where no poll came between them."""
        self._polled_s = self._changed_s = self._unchanged_s = -math.inf
        self._cell_n = math.nan
        self.patience_s = 1.5 * max(SLOWEST_REFRESH_S, mechanics.cell_refresh_s or 0.0)
        """No live cell holds a reading for this long while its load changes."""
        self.refresh_s = (
            SLOWEST_REFRESH_S if self._stated_refresh_s is None else self._stated_refresh_s
        )
        self.gauge_s = 0.0
        """How long the gauge is given after a move, once it has been seen to lag too."""
        self.is_quiet = False
        """Whether a person has shown that the cell is alive, though its reading stands still."""
        self.disturbed_s: float | None = None
        """When a person last did something at the fixture, until the cell has caught up."""

    def await_rise(self, from_s: float, has_risen: Callable[[float], bool]) -> None:
        """The load has been steady until now. No dead time is longer than it takes to show."""
        self._awaited = from_s, has_risen

    def follow(self, time_s: float, cell_n: float) -> None:
        if self._awaited and self._awaited[1](cell_n):
            self._seen_dead_s = min(self._seen_dead_s, time_s - self._awaited[0])
            self._awaited = None
        if cell_n != self._cell_n:
            if (gap_s := time_s - self._changed_s) <= self.patience_s:
                stated = self._stated_refresh_s is not None
                self._gaps_s.append(0.0 if stated and self._polled_s == self._changed_s else gap_s)
                if stated:
                    self.refresh_s = max(self._stated_refresh_s or 0.0, median_low(self._gaps_s))
                elif len(self._gaps_s) >= _ENOUGH_GAPS:
                    self.refresh_s = _usual_gap_s(self._gaps_s)
            self._unchanged_s, self._changed_s, self._cell_n = self._polled_s, time_s, cell_n
        self._polled_s = time_s

    def saw_response(self, seconds: float) -> None:
        """The reading went on following a change of load for this long after it had ended."""
        least_refresh_s = max(self._stated_refresh_s or 0.0, median_low(self._gaps_s or [0.0]))
        seen_s = _MARGIN * max(0.0, seconds - min(self.refresh_s, least_refresh_s))
        if self.is_known and seen_s > self.response_s + _FAR_SLOWER_S:
            self._seen_dead_s = math.inf  # What seemed a prompt change was a late one.
        self._seen_response_s = max(self._seen_response_s or 0.0, seen_s)

    @property
    def is_known(self) -> bool:
        """Whether the cell has been watched following a load."""
        return self._seen_response_s is not None

    @property
    def response_s(self) -> float:
        seen_s = SLOWEST_RESPONSE_S if self._seen_response_s is None else self._seen_response_s
        return max(self._stated_response_s or 0.0, seen_s)

    @property
    def dead_s(self) -> float:
        """How much of the response may pass with nothing shown at all."""
        stated_s = self._stated_response_s
        most_s = self.response_s if self.is_known or stated_s is None else stated_s
        return min(self._seen_dead_s, most_s)

    @property
    def silent_s(self) -> float:
        """For how long the reading has been the same."""
        return self._polled_s - self._changed_s

    @property
    def total_s(self) -> float:
        """The response was itself seen through the refresh, so that counts twice."""
        return self.response_s + 2 * self.refresh_s

    @property
    def least_wait_s(self) -> float:
        """After a change of load. A longer tail is waited for only while it is seen."""
        slowest_s = max(SLOWEST_RESPONSE_S, self._stated_response_s or 0.0, self.dead_s)
        return min(self.response_s, slowest_s) + 2 * self.refresh_s

    @property
    def first_sign_s(self) -> float:
        """By when a change of load has at least begun to show."""
        if self.is_known:
            return self.refresh_s + 0.3 * self.response_s
        told = len(self._gaps_s) >= _ENOUGH_GAPS
        return self.dead_s + (self.refresh_s if told else max(self.refresh_s, SLOWEST_REFRESH_S))

    def formed_s(self, loaded: bool) -> float:
        """The earliest that the last reading was formed.

        Under load, a reading that repeats may be frozen, so it is slower to count as a new one.
        """
        if self._changed_s == self._polled_s:
            return max(self._unchanged_s, self._polled_s - self.refresh_s)
        return max(
            self._unchanged_s, self._polled_s - (self.patience_s if loaded else self.refresh_s)
        )

    def share_shown(self, age_s: float, dead_s: float) -> float:
        """Of a load that came this long before the reading. No usual filter starts more slowly."""
        if age_s >= self.response_s:
            return 1.0
        return ((age_s - dead_s) / (self.response_s - dead_s)) ** 2 if age_s > dead_s else 0.0


def _usual_gap_s(gaps_s: Collection[float]) -> float:
    """Half of the time is spent in gaps no longer, so a burst of flickers counts for little."""
    rising_s = sorted(gaps_s)
    return rising_s[bisect_left(list(accumulate(rising_s)), sum(rising_s) / 2)]
