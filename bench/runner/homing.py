"""An axis's search for its home switch: the one move that has no known end."""

from acceptance.wording import _
from bench.runner.motors import Motors
from bench.runner.rig import GuardedRig
from procedures import BenchFault, Loading, Sample

_CEILING = 0.1
"""As a share of the force limit."""
_BEYOND_TRAVEL_MM = 25.0
_STUCK_S = 3.0
_LONGEST_S = 900.0
_LEAST_PROGRESS_MM = 0.1


def seek_home(rig: GuardedRig, motors: Motors, speed_mm_s: float) -> tuple[Sample, Sample]:
    """Where the search began and ended. Only the gauge follows it, since the count is reset."""
    low_mm, high_mm = rig.fixture.travel_mm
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
            return start, sample
        if abs(sample.span_mm - moved.span_mm) > _LEAST_PROGRESS_MM:
            moved = sample
        if sample.time_s - moved.time_s > _STUCK_S:
            raise BenchFault(_("The gauge shows no movement, and the axis has not found home."))
        gone_mm = abs(sample.span_mm - start.span_mm)
        if (
            gone_mm > high_mm - low_mm + _BEYOND_TRAVEL_MM
            or sample.time_s - start.time_s > _LONGEST_S
        ):
            raise BenchFault(
                _(
                    "No home switch was met in {distance:.0f} mm. Check its wiring.",
                    distance=gone_mm,
                )
            )
