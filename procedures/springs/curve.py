"""Force against height, from polls that were taken in motion."""

from collections.abc import Sequence

from procedures.rig import Sample


def curve_of(samples: Sequence[Sample], force_lag_s: float) -> list[tuple[float, float]]:
    """Each force with the height that the axis had gone on to by the time it was read."""
    curve = []
    for sample, then in zip(samples, [*samples[1:], *samples[-1:]], strict=True):
        apart_s = then.time_s - sample.time_s
        share = force_lag_s / apart_s if apart_s > force_lag_s else 0
        curve.append((sample.span_mm + share * (then.span_mm - sample.span_mm), sample.force_n))
    return curve
