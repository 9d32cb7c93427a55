"""A fixed piece of work, timed beside a benchmark, so that a time is judged as a ratio to it."""

import threading
import time
from fractions import Fraction
from statistics import fmean

USUAL_S = 0.007
"""What it takes on the hardware of docs/performance.md, for which the targets were set."""
_EVERY_S = 0.2


def _work():
    return sum(Fraction(number % 7, number % 11 + 1) for number in range(3000))


class Yardstick:
    """It is timed again and again while its block runs, by the clock that times the benchmark."""

    def __init__(self, clock=time.thread_time):
        self._clock = clock
        self._times_s = []
        self._done = threading.Event()
        self._thread = threading.Thread(target=self._repeat, daemon=True)

    @property
    def slowness(self):
        return fmean(self._times_s) / USUAL_S

    def take(self):
        began_s = self._clock()
        _work()
        self._times_s.append(self._clock() - began_s)

    def __enter__(self):
        self._thread.start()
        return self

    def __exit__(self, *_exception):
        self._done.set()
        self._thread.join()

    def _repeat(self):
        self.take()
        while not self._done.wait(_EVERY_S):
            self.take()
