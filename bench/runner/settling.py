"""Waits until the readings tell of the present: caught up, steady, and seen to be alive."""

import math
from collections import deque
from collections.abc import Iterator, Sequence
from itertools import pairwise, takewhile
from statistics import fmean

from acceptance.wording import _
from bench.runner.cell_lag import SLOWEST_REFRESH_S, SLOWEST_RESPONSE_S, CellLag
from bench.runner.sensing import Poll
from procedures import BenchFault, Fixture, Sample

NOISE_IN_STEPS = 4
_FLICKER_IN_STEPS = 5.5
"""A gauge may count in fives, which its last digit does not show."""
PATIENCE_S = 20.0

_FEWEST_SAMPLES = 3
_LONGEST_RESPONSE_S = 12.0
TELLING_IN_BANDS = 5
_SLIGHT = 0.25


def end_of_move(polls: Sequence[Poll], first: Poll, step_mm: float) -> tuple[list[Poll], bool]:
    """The polls since the axis came to rest, and whether the load can be taken to have done so.

    A move goes in bursts while it waits for the cell. If the last was slight, the reading may
    be following the one before.
    """
    latest = takewhile(lambda poll: poll is not first, reversed(polls))
    rested = [next(latest)]
    places_mm: list[float] = []
    for poll in latest:
        left_mm = abs(poll.axis_mm - rested[0].axis_mm)
        if left_mm <= step_mm and not places_mm:
            rested.append(poll)
        elif rested[-1].time_s - poll.time_s <= SLOWEST_RESPONSE_S + SLOWEST_REFRESH_S:
            places_mm.append(left_mm)
        else:
            break
    burst_mm = next((one for one, other in pairwise(places_mm) if one == other), math.inf)
    return rested[::-1], burst_mm >= _SLIGHT * max(places_mm, default=0.0)


def caught_up(
    samples: Iterator[Sample],
    lag: CellLag,
    before_n: float,
    ended_s: float,
    band_n: float,
    teaches: bool,
) -> None:
    """Reads on until the cell has followed a change of load that ended at `ended_s`.

    Only a reading that goes on the way that it has come is following. One that turns back is
    a part that relaxes. A change that may have ended sooner never `teaches` that a cell is quick.
    """
    furthest = sample = next(samples)
    followed_s, moved_s = 0.0, sample.time_s
    while True:
        change_n = furthest.force_n - before_n
        telling = abs(change_n) > TELLING_IN_BANDS * band_n
        if abs(change_n) <= band_n:
            done_s = ended_s + (lag.least_wait_s if lag.is_known else lag.first_sign_s)
        elif lag.is_known:
            done_s = max(
                ended_s + lag.least_wait_s, moved_s + min(lag.first_sign_s, lag.patience_s)
            )
        else:
            done_s = max(ended_s + lag.first_sign_s, moved_s + lag.patience_s)
        if sample.time_s >= done_s and sample.time_s > moved_s:
            if telling and (teaches or lag.is_known):
                lag.saw_response(followed_s)
            return
        earlier, sample = sample, next(samples)
        gained_n = sample.force_n - furthest.force_n
        if abs(gained_n) > band_n and (gained_n * change_n > 0 or abs(change_n) <= band_n):
            furthest, followed_s, moved_s = sample, earlier.time_s - ended_s, sample.time_s
        if followed_s > _LONGEST_RESPONSE_S:
            raise BenchFault(
                _(
                    "The load cell's reading goes on changing with the axis at rest. Filter it "
                    "less, and run 'qcbench setup response'."
                )
            )


class SteadyWindow:
    """The latest polls that lie within a band of force and a band of span."""

    def __init__(self, fixture: Fixture, force_band_n: float, span_band_mm: float) -> None:
        self.force_band_n = max(force_band_n, NOISE_IN_STEPS * fixture.force_resolution_n)
        self._span_band_mm = max(span_band_mm, _FLICKER_IN_STEPS * fixture.span_resolution_mm)
        self._settle_s = fixture.settle_s
        self.samples: deque[Sample] = deque()

    def add(self, sample: Sample) -> None:
        samples = self.samples
        samples.append(sample)
        while (
            _spread([each.force_n for each in samples]) > self.force_band_n
            or _spread([each.span_mm for each in samples]) > self._span_band_mm
        ):
            samples.popleft()

    @property
    def steady_s(self) -> float:
        samples = self.samples
        return samples[-1].time_s - samples[0].time_s if len(samples) >= _FEWEST_SAMPLES else 0.0

    def mean(self) -> Sample:
        """Of the settling time alone, since a slow filter is nearest the truth at its end."""
        samples = list(self.samples)
        older = sum(each.time_s < samples[-1].time_s - self._settle_s for each in samples)
        kept = samples[max(0, min(older - 1, len(samples) - _FEWEST_SAMPLES)) :]
        force_n, span_mm = fmean(s.force_n for s in kept), fmean(s.span_mm for s in kept)
        return samples[-1]._replace(force_n=force_n, span_mm=span_mm)


def _spread(values: Sequence[float]) -> float:
    return max(values) - min(values)
