"""The rig that procedures are given: guarded moves, and readings that can be believed."""

import math
from collections.abc import Callable
from itertools import islice, takewhile
from statistics import median

from acceptance.wording import _
from bench.runner.cell_proof import no_life
from bench.runner.evidence import Evidence
from bench.runner.motion import Motion
from bench.runner.release import release
from bench.runner.sensing import Poll
from bench.runner.settling import NOISE_IN_STEPS, PATIENCE_S, SteadyWindow
from drivers.roles import Role
from procedures import BenchFault, Loading, Sample
from procedures.handling import back_off

_RELEASE_MARGIN = 1.15
_BACK_WITHIN_MM = 0.55
_UNLOADED = 0.2
"""Of the greatest load, below which a weight is taken to be off."""
_ZERO_KEPT = 0.01
"""Of the force limit, over an interruption."""
_WAIT_FOR_LIFE_S = 0.15
_LATE_IN_A_TURNING_S = 3.0
_NUDGE_IN_STEPS = 3
_MOST_WINDOWS = 8


class GuardedRig:
    def __init__(self, motion: Motion, evidence: Evidence) -> None:
        self.fixture = motion.fixture
        self.guard = motion.guard
        self.polls = motion.polls
        self.poll = motion.poll
        self.watch = motion.watch
        self.move_to = motion.move_to
        self.turn = motion.turn
        self.read_caliper = motion.sensing.read_caliper
        self.power_kw = motion.sensing.read_power
        self.stop_turning = motion.stop_turning
        self._motion = motion
        self._evidence = evidence
        self._clear: Poll | None = None
        """The last poll with no load."""
        self._stretched_mm = 0.0
        """Since then, by turning under a load that is held."""
        self._was_loaded = False
        """Since the zero was last checked."""
        self._gauge_changed_s = 0.0
        self._stirred_s = (0.0, 0.0)
        """From when to when a person or the spindle last moved the part."""
        self._handled_at_mm: float | None = None
        self._noise_n = NOISE_IN_STEPS * self.fixture.force_resolution_n
        motion.on_poll = self._follow

    def expect(self, loading: Loading) -> None:
        self.guard.loading = loading

    @property
    def lag_s(self) -> float:
        return self._motion.lag.total_s

    @property
    def loaded(self) -> bool:
        return self.guard.is_loaded(self._motion.recent_poll().cell_n)

    def zero_force(self) -> None:
        self.check_return()
        zero_n, evidence = self._unloaded_n(), self._evidence
        resumed = self.guard.zeroed is None and evidence.zero_n is not None
        self.guard.zero(zero_n)
        shift_n = abs(zero_n - (evidence.zero_n or 0.0))
        if resumed and shift_n > _ZERO_KEPT * self.guard.limit_n:
            evidence.doubts.append(
                _(
                    "The load cell's zero has moved by {force:.3g} N since before the "
                    "interruption, so the earlier loads are in doubt.",
                    force=shift_n,
                )
            )
        evidence.zero_n = zero_n
        self.guard.zeroed = self._clear = self.polls[-1]
        self._was_loaded = False
        if self.guard.anchor and self.guard.is_loaded(self.guard.anchor.cell_n):
            self.guard.anchor = self.guard.zeroed

    def release(self) -> None:
        cell_n = self._motion.sensing.read_cell().value
        if not self.guard.is_loaded(cell_n):
            return
        self._motion.motors.await_pulley()
        self.guard.tolerate(_RELEASE_MARGIN * abs(cell_n))
        release(self, self.guard.loading)
        self.guard.tolerate(0.0)
        if self.loaded:
            raise BenchFault(_("The load could not be released."))

    def settled(
        self,
        force_band_n: float,
        span_band_mm: float,
        nudge: Callable[[Sample], bool] | None = None,
    ) -> Sample:
        window, lag = SteadyWindow(self.fixture, force_band_n, span_band_mm), self._motion.lag
        window.add(self.poll())
        steady_s = max(self.fixture.settle_s, lag.total_s if self.loaded else 0.0)
        deadline_s = window.samples[0].time_s + _MOST_WINDOWS * steady_s + PATIENCE_S
        lifeless: Role | None = None
        while window.samples[-1].time_s < deadline_s:
            window.add(self.poll())
            if window.steady_s < steady_s:
                continue
            if (lifeless := self._lifeless(len(window.samples))) is None:
                return window.mean()
            if nudge:
                if nudge(mean := window.mean()):
                    return mean
                raise no_life(lifeless)
            if self.fixture.has_axis and window.steady_s > steady_s + _WAIT_FOR_LIFE_S:
                if self._answers_a_nudge(lifeless, window.force_band_n):
                    return window.mean()
                window.samples.clear()
                window.add(self.poll())
        if lifeless and not self.fixture.has_axis and self._gauge_changed_s > self._stirred_s[0]:
            # Too quiet to tell. If it is frozen still, it will not follow the load coming off.
            return window.mean()
        if lifeless:
            raise no_life(lifeless)
        raise BenchFault(_("The readings do not settle. Look for vibration or a loose connection."))

    def before_prompt(self) -> None:
        """Nothing is polled while a person is awaited, so nothing may move."""
        self.stop_turning()
        self.check_return()

    def after_action(self) -> None:
        if self.polls:
            self._stirred_s = (self.polls[-1].time_s,) * 2
            self._handled_at_mm = self.polls[-1].axis_mm

    def finish(self) -> None:
        """A procedure that has not gone back to its zero is taken there, so that it is checked.

        If a person was the last to act, they may still be at the fixture, and nothing moves.
        """
        self.check_return()
        zeroed = self.guard.zeroed
        if not (self._was_loaded and zeroed and self.fixture.has_axis):
            return
        last, (low_mm, high_mm) = self._motion.recent_poll(), self.fixture.travel_mm
        if self.guard.force_n(last.cell_n) > self._noise_n and last.axis_mm != self._handled_at_mm:
            self.stop_turning()
            back_off(self, min(max(zeroed.gauge_mm, low_mm), high_mm))
            self.check_return()

    def check_return(self) -> None:
        """Once a load has come off, the cell and the gauge must be back where they were."""
        if not (self._was_loaded and self.guard.zeroed and self._is_back(self.guard.zeroed)):
            return
        self.check_zero()

    def check_zero(self) -> None:
        evidence, noise_n = self._evidence, self._noise_n
        if self.guard.force_n(self.polls[-1].cell_n) > noise_n:
            self._wait(self.lag_s + self.fixture.settle_s)  # A filter may have a long tail.
            if (shift_n := self.guard.force_n(self._unloaded_n())) > noise_n:
                evidence.zero_shift_n = max(evidence.zero_shift_n, shift_n)
        self._was_loaded = False
        evidence.slip_mm = max(evidence.slip_mm, self.guard.slip_mm(self.polls[-1]))

    def _follow(self, poll: Poll) -> None:
        before = self.polls[-2] if len(self.polls) > 1 else None
        if before is None or poll.gauge_mm != before.gauge_mm:
            self._gauge_changed_s = poll.time_s
        if poll.rpm:
            self._stirred_s = (
                self._stirred_s[0] if before and before.rpm else poll.time_s,
                poll.time_s,
            )
        if self.guard.zeroed is None:
            return
        force_n = self.guard.force_n(poll.cell_n)
        self._evidence.peak_n = max(self._evidence.peak_n, force_n)
        if self.guard.is_loaded(poll.cell_n):
            self._was_loaded = True
            self._stretched_mm += poll.gauge_mm - before.gauge_mm if before and poll.rpm else 0.0
        else:
            self._clear, self._stretched_mm = poll, 0.0

    def _is_back(self, zeroed: Poll) -> bool:
        if not self._motion.setup.has_frame or self._motion.motors.bound_for_mm is not None:
            return False
        if self.guard.loading.by_hand:
            return False
        now = self._motion.recent_poll()
        if not self.fixture.has_axis:
            return self.guard.force_n(now.cell_n) < _UNLOADED * self._evidence.peak_n
        towards_load = 1 if self.guard.loading.opens else -1
        return towards_load * (now.gauge_mm - zeroed.gauge_mm) <= _BACK_WITHIN_MM

    def _unloaded_n(self) -> float:
        """Of the cell alone, after a whole poll. A third reading outvotes a wild one."""
        self.poll()
        read_cell = self._motion.sensing.read_cell
        readings_n = [self.polls[-1].cell_n, read_cell().value]
        if max(readings_n) - min(readings_n) > self._noise_n:
            readings_n.append(read_cell().value)
        return median(readings_n)

    def _wait(self, seconds: float) -> None:
        until_s = self.poll().time_s + seconds
        while self.poll().time_s < until_s:
            pass

    def _lifeless(self, count: int) -> Role | None:
        """The instrument that could be frozen, for all that its last `count` readings show."""
        by_hand = self.guard.loading.by_hand
        if not (by_hand or (self._motion.setup.has_frame and self.loaded)):
            return None
        polls = list(islice(reversed(self.polls), count))
        if (self.fixture.has_axis or by_hand) and len({poll.cell_n for poll in polls}) == 1:
            return Role.FORCE
        if (
            len({poll.gauge_mm for poll in polls}) > 1
            or Role.DISPLACEMENT not in self.fixture.roles
        ):
            return None
        if by_hand:
            return Role.DISPLACEMENT
        if not self.fixture.has_axis:
            began_s, ended_s = self._stirred_s
            late_s = max((began_s + ended_s) / 2, ended_s - _LATE_IN_A_TURNING_S)
            return None if self._gauge_changed_s > late_s else Role.DISPLACEMENT
        # It is alive if it last changed with the axis where it is now.
        *_newer, first = takewhile(
            lambda poll: poll.gauge_mm == polls[0].gauge_mm, reversed(self.polls)
        )
        followed = abs(first.axis_mm - polls[0].axis_mm) <= 2 * self.fixture.span_resolution_mm
        return None if followed else Role.DISPLACEMENT

    def _answers_a_nudge(self, role: Role, band_n: float) -> bool:
        """A quiet instrument moves a little with the axis. One that has thawed jumps."""
        fixture, start = self.fixture, self.polls[-1]
        clear_mm, zeroed_mm = (
            (each or start).gauge_mm + self._stretched_mm
            for each in (self._clear, self.guard.zeroed)
        )
        least_mm, force_n = fixture.span_resolution_mm, self.guard.force_n(start.cell_n)
        # The load began somewhere between where it was zeroed and where it was first seen.
        stiffest_n_mm = force_n / max(abs(start.gauge_mm - clear_mm), least_mm)
        softest_n_mm = force_n / max(abs(start.gauge_mm - zeroed_mm), least_mm)
        nudge_n = _NUDGE_IN_STEPS * fixture.force_resolution_n
        step_mm = _NUDGE_IN_STEPS * least_mm
        if role is Role.FORCE:
            step_mm = max(step_mm, nudge_n / math.sqrt(stiffest_n_mm * softest_n_mm))
        backlash_mm = self._motion.setup.keys.fixture.backlash_mm
        most_mm = 2 * backlash_mm + step_mm + nudge_n / softest_n_mm
        step_mm *= 1 if self.guard.loading.opens else -1
        sample, moved_mm = self.poll(), 0.0
        while moved_mm < most_mm:  # The first few may go into the screw's backlash.
            sample, step_mm = self.move_to(sample.span_mm + step_mm), 2 * step_mm
            now = self.polls[-1]
            moved_mm = abs(now.axis_mm - start.axis_mm) + NOISE_IN_STEPS * least_mm
            moved_mm += self._motion.sensing.axis_step_mm
            if abs(now.gauge_mm - start.gauge_mm) > moved_mm:
                return False
            if abs(now.cell_n - start.cell_n) > band_n + 2 * stiffest_n_mm * moved_mm:
                return False
            if now.cell_n != start.cell_n and now.gauge_mm != start.gauge_mm:
                return True
        raise no_life(role)
