"""Steps that every powered fixture shares."""

import math

from acceptance.wording import _
from procedures.rig import BenchFault, Fixture, Loading, Rig, Sample
from procedures.run import Run

_TOUCH = 0.01
"""As a share of the force limit."""
_TOUCH_IN_STEPS = 10
_LEG_MM = 25.0
"""A long, slow move is made in legs, each well within the time that one move may take."""
_NEAR_ENOUGH_MM = 0.5
_MOST_MOVES = 50


def settled(rig: Rig, force_band_n: float, span_band_mm: float) -> Sample:
    """The mean of the readings, once they have stayed within both bands for the settling time."""
    return rig.settled(force_band_n, span_band_mm)


def back_off(rig: Rig, span_mm: float, within_mm: float = 0.9 * _NEAR_ENOUGH_MM) -> Sample:
    """Unload to a span. Part of each move goes into the frame as it springs back."""
    for _move in range(_MOST_MOVES):
        sample = rig.move_to(span_mm)
        if abs(sample.span_mm - span_mm) <= max(within_mm, 2 * rig.fixture.span_resolution_mm):
            return sample
    raise BenchFault(_("The fixture does not come back to {span:.2f} mm.", span=span_mm))


def touch_n(fixture: Fixture) -> float:
    """The least force that shows that something is in the way."""
    return max(_TOUCH * fixture.force_limit_n, _TOUCH_IN_STEPS * fixture.force_resolution_n)


def move_empty(rig: Rig, span_mm: float, feels: bool, speed_mm_s: float | None = None) -> Sample:
    """Move a fixture that is said to be empty. If it `feels`, it allows for a steel block."""
    sample, least_n = rig.poll(), touch_n(rig.fixture)
    sign = math.copysign(1, span_mm - sample.span_mm)
    rig.expect(Loading(sign > 0, math.inf, math.inf if feels else 0))
    legs = math.ceil(abs(span_mm - sample.span_mm) / _LEG_MM) if feels else 1
    for left in reversed(range(legs)):
        goal_mm = span_mm - sign * left * _LEG_MM
        sample = rig.move_to(goal_mm, speed_mm_s, lambda seen: seen.force_n > least_n)
        if sample.force_n > least_n / 2:  # At rest, it may read less than what stopped it.
            raise BenchFault(_("Something is in the way, though the fixture should be empty."))
    return sample


def set_empty_fixture(run: Run, span_mm: float, loading: Loading, crushes: bool = True) -> None:
    """Bring the fixture to where a part is loaded, unless the last test left it there.

    Pulleys that close only slacken what is on them, so a belt machine never `crushes`.
    """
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
    move_empty(rig, span_mm, loading.opens if span_mm > rig.poll().span_mm else crushes)
    rig.expect(loading)


def take_over(rig: Rig, span_mm: float, loading: Loading) -> None:
    """Bring a part that was left in the fixture to where it is slack, and zero the force."""
    rig.expect(loading)
    rig.release()
    back_off(rig, span_mm)
    rig.zero_force()
