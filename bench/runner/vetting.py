"""Takes polls that can be believed. One wild reading halts the axis, and two end the test."""

from collections.abc import Callable

from acceptance.wording import _
from bench.runner.cell_lag import SLOWEST_REFRESH_S, CellLag
from bench.runner.guard import Guard
from bench.runner.motors import Motors
from bench.runner.sensing import Poll, Sensing
from procedures import BenchFault, Sample

_GAUGE_PATIENCE_S = 1.5 * SLOWEST_REFRESH_S


class Vetting:
    def __init__(
        self,
        sensing: Sensing,
        guard: Guard,
        motors: Motors,
        lag: CellLag,
        sample: Callable[[Poll], Sample],
        keep: Callable[[Sample], None],
        log: Callable[[str], None],
    ) -> None:
        self._sensing = sensing
        self._guard = guard
        self._motors = motors
        self._lag = lag
        self._sample = sample
        self._keep = keep
        self._log = log
        self._halted_at_n: float | None = None
        sensing.on_force = self._halt_if_overloaded

    def poll(self, command: Callable[[], object] | None) -> Poll:
        guard, motors = self._guard, self._motors
        self._halted_at_n = None
        first = self._sensing.poll(motors.turning, command)
        if self._halted_at_n is not None:  # The cell may have been read again since.
            first = first._replace(cell_n=self._halted_at_n)
        objection = guard.objection(first, motors.bound_for_mm)
        if objection:
            motors.halt_axis()
        elif not guard.is_surprising(first):
            return first
        is_late = self._lag.gauge_s and guard.is_gauge_behind(first, motors.bound_for_mm)
        poll = (self._sensing.poll_in_turn if objection else self._sensing.poll)(motors.turning)
        if guard.objection(poll, motors.bound_for_mm):
            return self._await_gauge(poll)
        if objection and not is_late:
            self._log(_("One wild reading was set aside. {cause}", cause=objection))
        elif guard.was_spike(first, poll):
            seen = self._sample(first)
            cause = _(
                "It showed {force:.4g} N at {span:.2f} mm.", force=seen.force_n, span=seen.span_mm
            )
            self._log(_("One wild reading was set aside. {cause}", cause=cause))
        return poll

    def _await_gauge(self, poll: Poll) -> Poll:
        """A gauge that lags comes to agree with the halted axis. Anything else is a fault."""
        guard, motors, until_s = self._guard, self._motors, poll.time_s + _GAUGE_PATIENCE_S
        while poll.time_s < until_s and guard.is_gauge_behind(poll, motors.bound_for_mm):
            if motors.sent_to_mm is not None:
                motors.halt_axis()
            poll = self._sensing.poll_in_turn(motors.turning)
        if lasting := guard.objection(poll, motors.bound_for_mm):
            self._keep(self._sample(poll))
            if not guard.is_overload(poll.cell_n):
                motors.halt_axis()
                parted, guard.parted = guard.parted, False
                motors.check_axis()  # The controller may know the cause.
                guard.parted = parted
            raise BenchFault(lasting)
        if not self._lag.gauge_s:
            self._lag.gauge_s = _GAUGE_PATIENCE_S
            self._log(_("The gauge lags behind the axis, which now waits for it."))
        return poll

    def _halt_if_overloaded(self, cell_n: float) -> None:
        if self._motors.sent_to_mm is not None and self._guard.is_overload(cell_n):
            self._halted_at_n = cell_n
            self._motors.halt_axis()
