"""Steps that every powered fixture shares."""

from collections import deque
from statistics import fmean

from acceptance.wording import _
from procedures.rig import BenchFault, Loading, Rig, Sample
from procedures.run import Run

_FEWEST_SAMPLES = 3
_PATIENCE_S = 20.0
_NOISE_IN_STEPS = 4
_NEAR_ENOUGH_MM = 0.5
_MOST_MOVES = 50


def settled(rig: Rig, force_band_n: float, span_band_mm: float) -> Sample:
    """The mean of the readings, once they have stayed within both bands for the settling time."""
    fixture = rig.fixture
    force_band_n = max(force_band_n, _NOISE_IN_STEPS * fixture.force_resolution_n)
    span_band_mm = max(span_band_mm, _NOISE_IN_STEPS * fixture.span_resolution_mm)
    window = deque([rig.poll()])
    deadline_s = window[0].time_s + fixture.settle_s + _PATIENCE_S
    while window[-1].time_s < deadline_s:
        window.append(rig.poll())
        while True:
            forces, spans = [s.force_n for s in window], [s.span_mm for s in window]
            if (
                max(forces) - min(forces) <= force_band_n
                and max(spans) - min(spans) <= span_band_mm
            ):
                break
            window.popleft()
        steady_s = window[-1].time_s - window[0].time_s
        if len(window) >= _FEWEST_SAMPLES and steady_s >= fixture.settle_s:
            return window[-1]._replace(force_n=fmean(forces), span_mm=fmean(spans))
    raise BenchFault(_("The readings do not settle. Look for vibration or a loose connection."))


def back_off(rig: Rig, span_mm: float, within_mm: float = 0.9 * _NEAR_ENOUGH_MM) -> Sample:
    """Unload to a span. Part of each move goes into the frame as it springs back."""
    for _move in range(_MOST_MOVES):
        sample = rig.move_to(span_mm)
        if abs(sample.span_mm - span_mm) <= max(within_mm, 2 * rig.fixture.span_resolution_mm):
            return sample
    raise BenchFault(_("The fixture does not come back to {span:.2f} mm.", span=span_mm))


def set_empty_fixture(run: Run, span_mm: float, loading: Loading) -> None:
    """Bring the fixture to where a part is loaded, unless the last test left it there."""
    rig = run.rig
    rig.expect(loading)
    sample = rig.poll()
    if rig.loaded:
        run.operator.do(
            "release", _("The fixture is under load. Stand clear: it will be released.")
        )
        rig.release()
    elif abs(sample.span_mm - span_mm) <= _NEAR_ENOUGH_MM:
        return
    run.operator.do("clear", _("Empty the fixture and stand clear: it is about to move."))
    rig.zero_force()
    rig.expect(Loading(loading.opens, loading.ceiling_n / 10, stiffest_n_mm=0))
    rig.move_to(span_mm)
    rig.expect(loading)


def take_over(rig: Rig, span_mm: float, loading: Loading) -> None:
    """Bring a part that was left in the fixture to where it is slack, and zero the force."""
    rig.expect(loading)
    rig.release()
    back_off(rig, span_mm)
    rig.zero_force()
