"""Waits until the readings tell of the present: caught up, steady, and seen to be alive."""

from collections import deque
from collections.abc import Callable, Sequence
from statistics import fmean

from acceptance.wording import _
from bench.runner.cell_lag import CellLag
from procedures import BenchFault, Fixture, Sample

NOISE_IN_STEPS = 4
PATIENCE_S = 20.0

_FEWEST_SAMPLES = 3
_LONGEST_RESPONSE_S = 12.0
_TELLING_IN_BANDS = 5


def caught_up(
    poll: Callable[[], Sample],
    lag: CellLag,
    before_n: float,
    sample: Sample,
    ended_s: float,
    band_n: float,
) -> Sample:
    """Polls until the cell has followed a change of load that ended at `ended_s`.

    Only a reading that goes on the way that it has come is following. One that turns back is
    a part that relaxes.
    """
    furthest, followed_s, moved_s = sample, 0.0, sample.time_s
    while True:
        change_n = furthest.force_n - before_n
        telling = abs(change_n) > _TELLING_IN_BANDS * band_n
        if abs(change_n) <= band_n:
            done_s = ended_s + (lag.total_s if lag.is_known else lag.first_sign_s)
        elif lag.is_known:
            done_s = max(ended_s + lag.total_s, moved_s + min(lag.first_sign_s, lag.patience_s))
        else:
            done_s = moved_s + lag.patience_s
        if sample.time_s >= done_s and (sample.time_s > moved_s or abs(change_n) <= band_n):
            if telling:
                lag.saw_response(followed_s)
            return sample
        earlier, sample = sample, poll()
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
        self._span_band_mm = max(span_band_mm, NOISE_IN_STEPS * fixture.span_resolution_mm)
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
