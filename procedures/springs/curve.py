"""Force against height, from polls that were taken in motion."""

from bisect import bisect_left
from collections.abc import Sequence

from procedures.rig import Sample


def curve_of(samples: Sequence[Sample], later_s: float) -> list[tuple[float, float]]:
    """Each force with the height of the moment that it tells of, `later_s` after its poll's."""
    times_s, curve = [sample.time_s for sample in samples], []
    for sample in samples:
        moment_s = min(max(sample.time_s + later_s, times_s[0]), times_s[-1])
        at = bisect_left(times_s, moment_s)
        before, after = samples[max(0, at - 1)], samples[at]
        share = (moment_s - before.time_s) / (after.time_s - before.time_s or 1.0)
        curve.append((before.span_mm + share * (after.span_mm - before.span_mm), sample.force_n))
    return curve
