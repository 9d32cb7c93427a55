"""Takes the load off a fixture that a stop has left loaded."""

import math

from acceptance.wording import _
from procedures import BenchFault, Loading, Rig, Sample

_FIRST_PROBE_MM = 0.05
_MOST_PROBES = 7
_NOISE_IN_STEPS = 10
_SPEED_SHARE = 0.25
_LEAST_CLEARANCE_MM = 0.5


def release(rig: Rig, loading: Loading) -> None:
    """Nothing is known of the part, so short steps first find out which way unloads it."""
    fixture = rig.fixture
    band_n = _NOISE_IN_STEPS * fixture.force_resolution_n
    try:
        sign, probe_mm = _probe(rig, -1 if loading.opens else 1, band_n)
        rig.expect(Loading(sign < 0, math.inf, math.inf))
        lowest = rig.poll()

        def is_over(sample: Sample) -> bool:
            nonlocal lowest
            if sample.force_n < lowest.force_n - band_n:
                lowest = sample
            return abs(sample.span_mm - lowest.span_mm) > max(_LEAST_CLEARANCE_MM, 2 * probe_mm)

        speed_mm_s = _SPEED_SHARE * (fixture.speed_mm_s or 0)
        before_n = math.inf
        while lowest.force_n < before_n - band_n:  # A slow cell shows the fall only afterwards.
            before_n = lowest.force_n
            lowest = rig.move_to(fixture.travel_mm[sign > 0], speed_mm_s, is_over)
            if not rig.loaded and lowest.force_n < band_n:
                return
    finally:
        rig.expect(loading)


def _probe(rig: Rig, sign: int, band_n: float) -> tuple[int, float]:
    """The direction in which the force falls, and a step that is enough to show it."""
    rig.expect(Loading(sign > 0, math.inf, math.inf))
    start = sample = rig.poll()
    for doubling in range(_MOST_PROBES):
        step_mm = _FIRST_PROBE_MM * 2**doubling
        sample = rig.move_to(
            sample.span_mm + sign * step_mm,
            until=lambda seen: seen.force_n > start.force_n + band_n,
        )
        if abs(sample.force_n - start.force_n) > band_n:
            return (sign if sample.force_n < start.force_n else -sign), step_mm
    raise BenchFault(_("The load does not change as the axis moves. Check the cell's zero."))
