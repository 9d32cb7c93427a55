"""An axis's search for its home switch: the one move that has no known end.

Only the switch ends it, so the way there is first felt out in bounded steps.
"""

from acceptance.wording import _
from bench.runner.motors import Motors
from bench.runner.rig import GuardedRig
from drivers.errors import MotorFault, Refused
from drivers.roles import Role
from procedures import BenchFault, Fixture, Loading, Sample
from procedures.handling import move_empty

_CEILING = 0.1
"""As a share of the force limit."""
_BEYOND_TRAVEL_MM = 25.0
_BACKS_OFF_MM = 5.0
_STUCK_S = 3.0
_LONGEST_S = 900.0
_LEAST_PROGRESS_MM = 0.1


def reach_of(fixture: Fixture) -> float:
    """How far away a home switch may be."""
    return fixture.travel_mm[1] - fixture.travel_mm[0] + _BEYOND_TRAVEL_MM


def feel_to_the_end(rig: GuardedRig, motors: Motors, distance_mm: float) -> None:
    """Until the controller will go no further."""
    rig.zero_force()
    try:
        move_empty(rig, rig.poll().span_mm + distance_mm, feels=True)
    except BenchFault as fault:
        if rig.loaded or not isinstance(fault.__cause__, MotorFault | Refused):
            raise
        motors.brake(Role.AXIS)
        motors.axis_arrived()
    else:
        raise _no_switch(abs(distance_mm))


def seek_home(rig: GuardedRig, motors: Motors, speed_mm_s: float, sign: float) -> Sample | None:
    """None if it sets off the other way. Only the gauge follows it, since the count is reset."""
    rig.zero_force()
    rig.expect(Loading(True, _CEILING * rig.fixture.force_limit_n, stiffest_n_mm=0))
    start = moved = rig.poll()
    motors.start_homing(speed_mm_s)
    while True:
        searching = motors.is_homing()
        sample = rig.poll()
        if motors.sent_to_mm is None:
            raise BenchFault(_("A glitch halted the search for home. Run it again."))
        if not searching:
            motors.axis_arrived()
            return sample
        if sign * (start.span_mm - sample.span_mm) > _BACKS_OFF_MM:
            motors.brake(Role.AXIS)
            return None
        if abs(sample.span_mm - moved.span_mm) > _LEAST_PROGRESS_MM:
            moved = sample
        if sample.time_s - moved.time_s > _STUCK_S:
            raise BenchFault(_("The gauge shows no movement, and the axis has not found home."))
        gone_mm = abs(sample.span_mm - start.span_mm)
        if gone_mm > _BEYOND_TRAVEL_MM or sample.time_s - start.time_s > _LONGEST_S:
            raise _no_switch(gone_mm)


def _no_switch(distance_mm: float) -> BenchFault:
    return BenchFault(
        _("No home switch was met in {distance:.0f} mm. Check its wiring.", distance=distance_mm)
    )
