"""The rig that procedures are given. Every poll checks every limit."""

import math
from collections.abc import Callable
from statistics import median

from acceptance.wording import _
from bench.runner.calls import Calls
from bench.runner.guard import Guard
from bench.runner.motors import Motors
from bench.runner.release import release
from bench.runner.sensing import Poll, Sensing
from bench.runner.stop_request import StopRequest
from bench.station.station import Station
from drivers.roles import Role
from procedures import BenchFault, Fixture, Loading, Sample

_ZERO_READINGS = 3
_LONGEST_MOVE_S = 600.0
_STUCK_S = 2.0
_SPIN_UP_S = 60.0
_RELEASE_MARGIN = 1.15


class GuardedRig:
    def __init__(
        self,
        station: Station,
        fixture: Fixture,
        calls: Calls,
        motors: Motors,
        stop: StopRequest,
        keep: Callable[[Sample], None],
        log: Callable[[str], None],
        began_s: float,
    ) -> None:
        self.fixture = fixture
        correction = station.cell.correction if station.cell else None
        self.guard = Guard(station.setup, fixture, correction)
        self._clock = station.clock
        self._limits = station.setup.keys.limits
        self._sensing = Sensing(station, calls)
        self._motors = motors
        self._stop = stop
        self._keep = keep
        self._log = log
        self._began_s = began_s
        self._at_speed_s = self._clock.now()
        self._watched_s = -math.inf
        self._turns = 0.0
        self._poll: Poll | None = None

    def expect(self, loading: Loading) -> None:
        self.guard.loading = loading

    def zero_force(self) -> None:
        self._stop.check()
        readings = [self._sensing.read_cell().value for _count in range(_ZERO_READINGS)]
        self.guard.zero(median(readings))
        self.poll()  # Axis and gauge are compared from here on, so it must be taken at rest.

    def poll(self) -> Sample:
        self._stop.check()
        self._motors.check_guard()
        poll = self._believable_poll()
        self.guard.accept(poll)
        if self._poll:
            self._turns += min(poll.rpm, self._poll.rpm) * (poll.time_s - self._poll.time_s) / 60
        self._poll = poll
        self._check_spindle(poll)
        sample = self._sample(poll)
        self._keep(sample)
        return sample

    def watch(self) -> Sample:
        self._watched_s = max(self._watched_s + self.fixture.poll_s, self._clock.now())
        self._clock.sleep(self._watched_s - self._clock.now(), unless=self._stop.is_set)
        return self.poll()

    @property
    def loaded(self) -> bool:
        return self.guard.is_loaded(self._recent_poll().cell_n)

    def release(self) -> None:
        cell_n = self._sensing.read_cell().value
        if not self.guard.is_loaded(cell_n):
            return
        self.guard.tolerate(_RELEASE_MARGIN * abs(cell_n))
        release(self, self.guard.loading)
        self.guard.tolerate(0.0)
        if self.loaded:
            raise BenchFault(_("The load could not be released."))

    def move_to(
        self,
        span_mm: float,
        speed_mm_s: float | None = None,
        until: Callable[[Sample], bool] | None = None,
    ) -> Sample:
        poll = self._recent_poll()
        sample = self._sample(poll)
        distance_mm = self._within_travel(span_mm, sample.span_mm) - sample.span_mm
        goal_mm = poll.axis_mm + distance_mm
        loads = (distance_mm > 0) == self.guard.loading.opens
        speed_mm_s = min(speed_mm_s or math.inf, self.fixture.speed_mm_s or 0.0)
        began_s = moved_s = poll.time_s
        while not self._is_at(poll, goal_mm):
            self._send(poll, goal_mm, speed_mm_s, loads)
            before, sample = poll, self.poll()
            poll = self._recent_poll()
            if until and until(sample):
                return self._come_to_rest(Role.AXIS)
            if poll.axis_mm != before.axis_mm or self._motors.sent_to_mm is None:
                moved_s = poll.time_s
            else:
                self._motors.check_axis()
            if poll.time_s - moved_s > _STUCK_S:
                raise BenchFault(_("The axis does not move."))
            if poll.time_s - began_s > _LONGEST_MOVE_S:
                raise BenchFault(_("A move has taken more than ten minutes."))
        self._motors.axis_arrived()
        return sample

    def turn(self, rpm: float) -> None:
        self._at_speed_s = self._clock.now()
        self._motors.turn(min(rpm, self.fixture.rpm or 0.0))

    def stop_turning(self) -> None:
        if self._motors.turning:
            self._come_to_rest(Role.SPINDLE)

    def _believable_poll(self) -> Poll:
        """One wild reading halts the axis. It takes a second to end the test."""
        motors = self._motors
        poll = self._sensing.poll(motors.turning)
        objection = self.guard.objection(poll, motors.bound_for_mm)
        if objection:
            motors.halt_axis()
        elif not self.guard.is_surprising(poll):
            return poll
        poll = self._sensing.poll(motors.turning)
        if lasting := self.guard.objection(poll, motors.bound_for_mm):
            self._keep(self._sample(poll))
            if not self.guard.is_overload(poll):
                motors.halt_axis()
                motors.check_axis()  # The controller may know the cause.
            raise BenchFault(lasting)
        if objection:
            self._log(_("One wild reading was set aside. {cause}", cause=objection))
        return poll

    def _recent_poll(self) -> Poll:
        if self._poll is None or self._clock.now() - self._poll.time_s > _STUCK_S / 10:
            self.poll()
        assert self._poll
        return self._poll

    def _sample(self, poll: Poll) -> Sample:
        return self.guard.sample(poll, poll.time_s - self._began_s, self._turns)

    def _within_travel(self, wanted_mm: float, now_mm: float) -> float:
        low_mm, high_mm = self.fixture.travel_mm
        allowed_mm = min(max(wanted_mm, low_mm), high_mm)
        gained_mm = (allowed_mm - now_mm) * math.copysign(1, wanted_mm - now_mm)
        if allowed_mm != wanted_mm and not gained_mm > self._limits.lag_mm:
            raise BenchFault(_("{span:.1f} mm is beyond the station's travel.", span=wanted_mm))
        return allowed_mm

    def _send(self, poll: Poll, goal_mm: float, speed_mm_s: float, loads: bool) -> None:
        """Into a load, the axis is only ever sent as far as is safe with every link dead.

        It is sent further once the cell has shown itself live, or else once it has come to rest
        and the gauge has shown that the screw carries no load that the cell has missed.
        """
        sent_mm = self._motors.sent_to_mm
        if sent_mm == goal_mm:
            return
        if loads:
            if not (sent_mm is None or self.guard.cell_is_live or self._is_at(poll, sent_mm)):
                return
            step_mm = max(self.guard.safe_step_mm(poll), 2 * self._sensing.axis_step_mm)
            if step_mm < abs(goal_mm - poll.axis_mm):
                goal_mm = poll.axis_mm + math.copysign(step_mm, goal_mm - poll.axis_mm)
        self._motors.send_axis(goal_mm, speed_mm_s)

    def _is_at(self, poll: Poll, position_mm: float) -> bool:
        return abs(poll.axis_mm - position_mm) <= self._sensing.axis_step_mm

    def _come_to_rest(self, role: Role) -> Sample:
        motors = self._motors
        motors.brake(role)
        deadline_s = self._clock.now() + self._limits.stop_s
        while motors.is_moving(role):
            self.poll()
            if self._clock.now() > deadline_s:
                raise BenchFault(_("The {role} does not stop.", role=role))
        if role is Role.AXIS:
            motors.axis_arrived()
        else:
            motors.turning = False
        return self.poll()

    def _check_spindle(self, poll: Poll) -> None:
        if poll.rpm >= self._motors.rpm / 2:
            self._at_speed_s = poll.time_s
        elif poll.time_s - self._at_speed_s > _SPIN_UP_S:
            self._motors.doubt(Role.SPINDLE)
            raise BenchFault(_("The spindle does not come up to speed."))
