"""Polls and moves. No poll is passed on until the guard has checked it."""

import math
from collections import deque
from collections.abc import Callable
from functools import partial
from itertools import chain

from acceptance.wording import _
from bench.runner.bounded_steps import BoundedSteps
from bench.runner.calls import Calls
from bench.runner.cell_lag import CellLag
from bench.runner.cell_proof import is_overdue
from bench.runner.guard import Guard
from bench.runner.motors import Motors
from bench.runner.sensing import Poll, Sensing
from bench.runner.settling import NOISE_IN_STEPS, TELLING_IN_BANDS, caught_up, end_of_move
from bench.runner.stop_request import StopRequest
from bench.runner.stopping import unknown_coasting
from bench.runner.vetting import Vetting
from bench.station.station import Station
from drivers.roles import Role
from procedures import BenchFault, Fixture, Sample

_LONGEST_MOVE_S = 600.0
_STUCK_S = 2.0
_POLLS_KEPT = 4096
_SPIN_UP_S = 60.0
_FOLLOWING = 0.002
"""The share of the force limit by which a reading that is still catching up moves."""


class Motion:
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
        lag: CellLag,
    ) -> None:
        self.fixture = fixture
        correction = station.cell.correction if station.cell else None
        self.guard = Guard(station.setup, fixture, lag, correction)
        self.lag = lag
        self.setup = station.setup
        self.polls: deque[Poll] = deque(maxlen=_POLLS_KEPT)
        self._clock = station.clock
        self._limits = station.setup.keys.limits
        self.sensing = Sensing(station, calls)
        self._vetting = Vetting(self.sensing, self.guard, motors, lag, self._sample, keep, log)
        self.motors = motors
        self._stop = stop
        self._keep = keep
        self._began_s = began_s
        self._at_speed_s = self._clock.now()
        self._watched_s = self._turned_s = -math.inf
        self._turns = 0.0
        self.on_poll: Callable[[Poll], None] = lambda _poll: None
        self.prove_cell: Callable[[], None] = lambda: None

    def poll(self) -> Sample:
        """After a person has been at the fixture, it waits for the cell to catch up."""
        disturbed_s, self.lag.disturbed_s = self.lag.disturbed_s, None
        before = self.polls[-1] if self.polls else None
        sample = self._poll()
        if disturbed_s is None or self.motors.bound_for_mm is not None:
            return sample
        return self._caught_up(before, [self.polls[-1]], disturbed_s, not self.fixture.speed_mm_s)

    def _poll(self, command: Callable[[], object] | None = None) -> Sample:
        self._stop.check()
        self.motors.check_guard()
        poll = self._vetting.poll(command)
        self.guard.accept(poll)
        if self.polls:
            last = self.polls[-1]
            self._turns += min(poll.rpm, last.rpm) * (poll.time_s - last.time_s) / 60
        self.polls.append(poll)
        self._check_spindle(poll)
        self.on_poll(poll)
        sample = self._sample(poll)
        self._keep(sample)
        return sample

    def watch(self, every_s: float | None = None) -> Sample:
        self._watched_s = max(self._watched_s + (every_s or self.fixture.poll_s), self._clock.now())
        self._clock.sleep(self._watched_s - self._clock.now(), unless=self._stop.is_set)
        return self.poll()

    def move_to(
        self,
        span_mm: float,
        speed_mm_s: float | None = None,
        until: Callable[[Sample], bool] | None = None,
    ) -> Sample:
        first = poll = self.recent_poll()
        sample = self._sample(poll)
        distance_mm = self._within_travel(span_mm, sample.span_mm) - sample.span_mm
        goal_mm, sign = poll.axis_mm + distance_mm, math.copysign(1, distance_mm)
        if self._is_at(poll, goal_mm):
            return sample
        steps = None
        if (distance_mm > 0) == self.guard.loading.opens:
            steps = BoundedSteps(self.guard, self.lag, self.fixture, self.setup.keys.fixture, sign)
        speed_mm_s = min(speed_mm_s or math.inf, self.fixture.speed_mm_s or 0.0)
        began_s = moved_s = poll.time_s
        self._await_rise(poll)
        while not self._has_reached(poll, goal_mm, sign):
            if steps and self.guard.may_be_blind(poll) and is_overdue(self.lag):
                self._rest_axis()
                self.prove_cell()
                poll = self.recent_poll()
                began_s = moved_s = poll.time_s
            sample = self._send_and_poll(self._next_mm(poll, goal_mm, steps, sign), speed_mm_s)
            before, poll = poll, self.polls[-1]
            if until and until(sample):
                sample = self._rest_axis()
                break
            sent_mm = self.motors.sent_to_mm
            if (
                poll.axis_mm != before.axis_mm
                or sent_mm is None
                or self._has_reached(poll, sent_mm, sign)
            ):
                moved_s = poll.time_s
            else:
                self.motors.check_axis()
            if poll.time_s - moved_s > _STUCK_S:
                raise BenchFault(_("The axis does not move."))
            if poll.time_s - began_s > _LONGEST_MOVE_S:
                raise BenchFault(_("A move has taken more than ten minutes."))
        if self.motors.bound_for_mm is not None and not self.motors.replaces_moves:
            sample = self._rest_axis()
        self.motors.axis_arrived()
        self._await_gauge()
        rested, is_clear = end_of_move(self.polls, first, self.sensing.axis_step_mm)
        sample = self._caught_up(first, rested, rested[0].began_s, bool(steps) and is_clear)
        return sample if self.polls[-1] is not poll or self._was_at_rest() else self._poll()

    def _await_gauge(self) -> None:
        until_s = self.polls[-1].began_s + self.lag.gauge_s
        while self.polls[-1].began_s < until_s:
            self._poll()

    def _await_rise(self, start: Poll) -> None:
        """While a pulley turns, and until the cell has shown all that, the load moves by itself."""
        risen_n = self.guard.force_n(start.cell_n) + TELLING_IN_BANDS * self._band_n
        if start.time_s > self._turned_s + self.lag.total_s and not self.motors.turning:
            self.lag.await_rise(start.began_s, lambda cell_n: self.guard.force_n(cell_n) > risen_n)

    def _caught_up(
        self, before: Poll | None, after: list[Poll], ended_s: float, teaches: bool
    ) -> Sample:
        """`after` are the polls so far since the load changed."""
        if self.motors.turning:  # The load then moves by itself, so nothing can be learnt.
            while self.polls[-1].time_s < ended_s + self.lag.total_s:
                self._poll()
        elif Role.FORCE in self.fixture.roles:
            samples = chain(map(self._sample, after), iter(self._poll, None))
            before_n = self.guard.force_n(before.cell_n) if before else 0.0
            caught_up(samples, self.lag, before_n, ended_s - self._began_s, self._band_n, teaches)
        return self._sample(self.polls[-1])

    @property
    def _band_n(self) -> float:
        noise_n = NOISE_IN_STEPS * self.fixture.force_resolution_n
        return max(noise_n, _FOLLOWING * self.guard.limit_n if self.setup.has_frame else 0.0)

    def turn(self, rpm: float) -> None:
        self._at_speed_s = self._clock.now()
        self.motors.turn(min(rpm, self.fixture.rpm or 0.0))

    def stop_turning(self) -> Sample | None:
        if not self.motors.turning:
            return None
        self._come_to_rest(Role.SPINDLE)
        self.motors.turning = False
        return self._sample(self.recent_poll())

    def recent_poll(self) -> Poll:
        stale = not self.polls or self._clock.now() - self.polls[-1].time_s > _STUCK_S / 10
        if stale or self.lag.disturbed_s is not None:
            self.poll()
        return self.polls[-1]

    def _sample(self, poll: Poll) -> Sample:
        return self.guard.sample(poll, poll.time_s - self._began_s, self._turns)

    def _within_travel(self, wanted_mm: float, now_mm: float) -> float:
        low_mm, high_mm = self.fixture.travel_mm
        allowed_mm = min(max(wanted_mm, low_mm), high_mm)
        gained_mm = (allowed_mm - now_mm) * math.copysign(1, wanted_mm - now_mm)
        if allowed_mm != wanted_mm and not gained_mm > self._limits.lag_mm:
            raise BenchFault(_("{span:.1f} mm is beyond the station's travel.", span=wanted_mm))
        return allowed_mm

    def _send_and_poll(self, position_mm: float | None, speed_mm_s: float) -> Sample:
        if position_mm is None:
            return self.poll()
        send = partial(self.motors.send_axis, position_mm, speed_mm_s)
        if self.motors.bound_for_mm is not None:
            return self._poll(send)
        send()  # Apart from any poll, since the operator may first be asked to close the guard.
        return self.poll()

    def _next_mm(
        self, poll: Poll, goal_mm: float, steps: BoundedSteps | None, way: float
    ) -> float | None:
        """Into a load, the axis is only ever sent as far as is safe with every link dead.

        It is sent further once the cell has shown itself live, or else once it has come to rest
        and the gauge has shown that the screw carries no load that the cell has missed.
        """
        sent_mm = self.motors.sent_to_mm
        if sent_mm == goal_mm or (steps and self.guard.may_be_blind(poll)):
            return None
        if steps:
            furthest_mm = steps.furthest_mm(poll, 2 * self.sensing.axis_step_mm)
            goes_on = self.guard.cell_is_live and self.motors.replaces_moves
            if (
                sent_mm is not None
                and not goes_on
                and not (self._has_reached(poll, sent_mm, way) and self._was_at_rest())
            ):
                return None
            sign = math.copysign(1, goal_mm - poll.axis_mm)
            goal_mm = sign * min(sign * goal_mm, sign * furthest_mm)
            if sign * (goal_mm - (poll.axis_mm if sent_mm is None else sent_mm)) <= 0:
                return None
        return goal_mm

    def _was_at_rest(self) -> bool:
        """Of the last poll, which found the axis arrived: whether the rest was read after that."""
        polls = self.polls
        return not polls[-1].skew_s or (
            len(polls) > 1 and self._is_at(polls[-2], polls[-1].axis_mm)
        )

    def _has_reached(self, poll: Poll, position_mm: float, way: float) -> bool:
        """An axis that is stopped by a travel limit may run a little past it."""
        passed = way * (poll.axis_mm - position_mm) > 0 and not self.motors.replaces_moves
        return passed or self._is_at(poll, position_mm)

    def _is_at(self, poll: Poll, position_mm: float) -> bool:
        return abs(poll.axis_mm - position_mm) <= self.sensing.axis_step_mm

    def _rest_axis(self) -> Sample:
        self._come_to_rest(Role.AXIS)
        self.motors.axis_arrived()
        return self.poll()

    def _come_to_rest(self, role: Role) -> None:
        motors = self.motors
        motors.brake(role)
        deadline_s = self._clock.now() + self._limits.stop_s
        while self._is_seen_turning(role) or motors.is_moving(role):
            self.poll()
            if (left_s := motors.coasts_for_s(role)) == math.inf:
                raise BenchFault(unknown_coasting())
            if left_s:
                deadline_s = self._clock.now() + self._limits.stop_s
            if self._clock.now() > deadline_s:
                raise BenchFault(_("The {role} does not stop.", role=role))

    def _is_seen_turning(self, role: Role) -> bool:
        return role is Role.SPINDLE and bool(self.polls and self.polls[-1].rpm)

    def _check_spindle(self, poll: Poll) -> None:
        self.motors.saw_speed(poll.rpm)
        self._turned_s = poll.time_s if self.motors.turning else self._turned_s
        if poll.rpm >= self.motors.rpm / 2:
            self._at_speed_s = poll.time_s
        elif poll.time_s - self._at_speed_s > _SPIN_UP_S:
            raise BenchFault(_("The spindle does not come up to speed."))
