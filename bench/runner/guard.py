"""Says what is wrong with a poll: a limit passed, or instruments that contradict each other."""

import math
from collections.abc import Callable

from acceptance.wording import _
from bench.runner.cell_lag import CellLag
from bench.runner.sensing import Poll, deflection_mm
from bench.station.setup import Setup
from drivers.roles import Role
from procedures import BenchFault, Fixture, Loading, Sample

_OVERSPEED = 1.1
_SCREW_PITCH_ERROR = 0.002
# Shares of the force limit.
_LOADED = 0.02
_SMALL_JUMP = 0.02
_LARGE_JUMP = 0.25
_FROZEN_STEPS = 50
_OVERRUN_S = 0.25
"""At full speed, as far as an axis is taken to run past its goal between two polls."""


class Guard:
    def __init__(
        self,
        setup: Setup,
        fixture: Fixture,
        lag: CellLag,
        correction: Callable[[float], float] | None = None,
    ) -> None:
        self._lag = lag
        self._correction = correction
        self._setup = setup
        self.axis_is_gauge = setup.is_one_instrument(Role.AXIS, Role.DISPLACEMENT)
        self._fixture = fixture
        self._limits = setup.keys.limits
        self._mechanics = setup.keys.fixture
        self._backlash_mm = max(self._mechanics.backlash_mm, 2 * fixture.span_resolution_mm)
        self.loading = Loading(opens=True, ceiling_n=math.inf, stiffest_n_mm=math.inf)
        self._force_limit_n, self._capacity_n = fixture.force_limit_n, setup.capacity_n
        self.zero_n: float | None = None
        self.anchor: Poll | None = None
        """Where axis and gauge were known to agree. It lasts from one part to the next."""
        self.zeroed: Poll | None = None
        """Where the force was last zeroed."""
        self.parted = False
        """Whether the gauge has left a count that showed no fault of its own."""
        self.last: Poll | None = None
        # The first polls to repeat a reading. One earlier, the axis may still have been arriving.
        self._gauge_repeats: Poll | None = None
        self._cell_repeats: Poll | None = None
        self._cell_due_s = math.inf
        """By when even a slow cell must show that the axis has moved."""

    @property
    def limit_n(self) -> float:
        """A cell's own offset may well be above a small test's ceiling, until it is zeroed."""
        ceiling_n = math.inf if self.zero_n is None else self.loading.ceiling_n
        return min(self._force_limit_n, ceiling_n)

    def tolerate(self, force_n: float) -> None:
        """An overload that is already there must not prevent its own release."""
        self._force_limit_n = max(self._fixture.force_limit_n, force_n)
        self._capacity_n = max(self._setup.capacity_n, force_n)

    def zero(self, cell_n: float) -> None:
        if abs(cell_n) > self._setup.zero_range_n:
            raise BenchFault(
                _(
                    "The load cell shows {force:.4g} N where there should be no load: the part is "
                    "the wrong one, or the fixture has not been released.",
                    force=abs(cell_n),
                )
            )
        self.zero_n = cell_n

    def force_n(self, cell_n: float) -> float:
        force_n = abs(cell_n - (self.zero_n or 0.0))
        return self._correction(force_n) if self._correction else force_n

    def is_loaded(self, cell_n: float) -> bool:
        if self.zero_n is None:
            return abs(cell_n) > self._setup.zero_range_n
        least_n = max(_LOADED * self.limit_n, 10 * self._fixture.force_resolution_n)
        return self.force_n(cell_n) > least_n

    def is_overload(self, cell_n: float) -> bool:
        return self.force_n(cell_n) > self.limit_n or abs(cell_n) > self._capacity_n

    def sample(self, poll: Poll, time_s: float, turns: float) -> Sample:
        force_n = self.force_n(poll.cell_n)
        give_mm = deflection_mm(self._mechanics, force_n)
        span_mm = poll.gauge_mm + (-give_mm if self.loading.opens else give_mm)
        return Sample(time_s, force_n, span_mm, poll.rpm, turns)

    def objection(self, poll: Poll, bound_for_mm: float | None) -> str | None:
        """`bound_for_mm` is where the axis may have got to since its count was read."""
        if self.is_overload(poll.cell_n):
            return _(
                "Overload: {force:.4g} N, where {limit:.4g} N is allowed.",
                force=self.force_n(poll.cell_n),
                limit=self.limit_n,
            )
        if poll.rpm > _OVERSPEED * (self._fixture.rpm or math.inf):
            return _("The spindle turns at {rpm:.0f} rpm, over the station's limit.", rpm=poll.rpm)
        if not self._fixture.has_axis:
            return None
        return (
            self._frozen_gauge(poll)
            or self._frozen_cell(poll)
            or self._astray(poll, bound_for_mm)
            or self._leapt(poll)
        )

    def is_gauge_behind(self, poll: Poll, bound_for_mm: float | None) -> bool:
        """Whether a gauge that is merely late would explain the objection."""
        if not self._fixture.has_axis or self.is_overload(poll.cell_n):
            return False
        return bool(self._frozen_gauge(poll) or self._astray(poll, bound_for_mm))

    def _leapt(self, poll: Poll) -> str | None:
        """All that can be held against a gauge that is the axis's own encoder."""
        if not (self.last and self.axis_is_gauge):
            return None
        reach_mm = (
            _OVERSPEED * (self._fixture.speed_mm_s or 0.0) * (poll.time_s - self.last.began_s)
        )
        if abs(poll.axis_mm - self.last.axis_mm) <= reach_mm + self._limits.lag_mm:
            return None
        return _("The travel has changed faster than the axis can move.")

    def is_surprising(self, poll: Poll) -> bool:
        """Whether a reading has jumped, and should be taken again before it is believed."""
        return self.last is not None and self._has_jumped(self.last, poll)

    def was_spike(self, poll: Poll, again: Poll) -> bool:
        """Whether the reading that was taken again went back on the surprising one."""
        last = self.last
        return bool(last and self._has_jumped(poll, again) and not self._has_jumped(last, again))

    def _has_jumped(self, last: Poll, poll: Poll) -> bool:
        moved_mm = abs(poll.gauge_mm - last.gauge_mm)
        if not self._fixture.has_axis and moved_mm > self._limits.lag_mm:
            return True
        explained_n = min(
            _LARGE_JUMP * self.limit_n, self.loading.stiffest_n_mm * (moved_mm or 1e-9)
        )
        return abs(poll.cell_n - last.cell_n) > _SMALL_JUMP * self.limit_n + explained_n

    def accept(self, poll: Poll) -> None:
        last, self.last = self.last, poll
        self._lag.follow(poll.time_s, poll.cell_n)
        self.anchor = self.anchor or poll
        if last:
            gauge_repeats, cell_repeats = poll.gauge_mm == last.gauge_mm, poll.cell_n == last.cell_n
            self._gauge_repeats = (self._gauge_repeats or poll) if gauge_repeats else None
            self._cell_repeats = (self._cell_repeats or poll) if cell_repeats else None
            self._cell_due_s = self._cell_due_s if cell_repeats else math.inf

    @property
    def cell_is_live(self) -> bool:
        """Whether the cell has just shown that it is not frozen."""
        return self._cell_repeats is None

    def may_be_blind(self, poll: Poll) -> bool:
        """Whether a steel block could be met unseen. One encoder shows no wind-up of the screw."""
        return (
            self.axis_is_gauge
            and self.loading.stiffest_n_mm == math.inf
            and not (self.cell_is_live or self._lag.is_quiet or self.is_loaded(poll.cell_n))
        )

    def headroom_n(self, poll: Poll) -> float:
        return min(self.limit_n - self.force_n(poll.cell_n), self._capacity_n - abs(poll.cell_n))

    def slip_mm(self, poll: Poll) -> float:
        """Of the gauge against the axis, with no load, if it is more than the screw's play."""
        anchor = self.anchor
        if anchor is None or not self._fixture.has_axis or self.is_loaded(anchor.cell_n):
            return 0.0
        travelled_mm = poll.axis_mm - anchor.axis_mm
        apart_mm = abs(poll.gauge_mm - anchor.gauge_mm - travelled_mm)
        play_mm = self._backlash_mm + _SCREW_PITCH_ERROR * abs(travelled_mm)
        return apart_mm if apart_mm > play_mm else 0.0

    def _frozen_gauge(self, poll: Poll) -> str | None:
        gauge = self._gauge_repeats
        unseen_mm = abs(self._come_from_mm(poll) - gauge.axis_mm) if gauge else 0.0
        if gauge and poll.gauge_mm == gauge.gauge_mm and unseen_mm > self._backlash_mm:
            return _("The gauge does not change while the axis moves: one of them is stuck.")
        return None

    def _frozen_cell(self, poll: Poll) -> str | None:
        cell = self._cell_repeats
        if cell and poll.cell_n == cell.cell_n and self.is_loaded(poll.cell_n):
            # Even a part too soft to test changes the reading over this share of the travel.
            share = _FROZEN_STEPS * self._fixture.force_resolution_n / self.limit_n
            low_mm, high_mm = self._setup.keys.limits.travel_mm
            if abs(poll.gauge_mm - cell.gauge_mm) > max(
                self._backlash_mm, share * (high_mm - low_mm)
            ):
                due_s = poll.time_s + self._lag.dead_s + self._lag.patience_s
                self._cell_due_s = min(self._cell_due_s, due_s)
            if poll.time_s > self._cell_due_s:
                return _("The load cell does not change while the axis moves. It may be frozen.")
        return None

    def _astray(self, poll: Poll, bound_for_mm: float | None) -> str | None:
        if self.anchor is None:
            return None
        leapt = bound_for_mm is not None and self._has_leapt_back(poll, bound_for_mm)
        ends_mm = [poll.axis_mm]
        if bound_for_mm is not None and not leapt:
            ends_mm += bound_for_mm, self._come_from_mm(poll)
        self.parted = False
        # The nearer place leaves less to the screw's pitch, so it shows an unseen load sooner.
        for agreed in filter(None, (self.anchor, self.zeroed)):
            expected_mm = poll.gauge_mm - agreed.gauge_mm + agreed.axis_mm
            apart_mm = max(min(ends_mm) - expected_mm, expected_mm - max(ends_mm))
            pitch_mm = _SCREW_PITCH_ERROR * abs(poll.axis_mm - agreed.axis_mm)
            if apart_mm > self._lag_mm(poll) + pitch_mm:
                break
        else:
            return None
        self.parted = not leapt
        return _(
            "The gauge and the axis disagree by {distance:.2f} mm. The gauge has slipped, the "
            "motor has stalled, an instrument is frozen, or one of them needs 'reversed' in the "
            "station file. If the gauge has slipped, run 'qcbench setup datum'.",
            distance=apart_mm,
        )

    def _come_from_mm(self, poll: Poll) -> float:
        """Where the axis may still have been, if the gauge was read a moment before it."""
        reach_mm = poll.skew_s * (self._fixture.speed_mm_s or 0.0)
        last_mm = (self.last or poll).axis_mm
        return min(max(last_mm, poll.axis_mm - reach_mm), poll.axis_mm + reach_mm)

    def _has_leapt_back(self, poll: Poll, bound_for_mm: float) -> bool:
        """As a count does that a power cut has reset. The gauge would still seem on its way."""
        if self.last is None:
            return False
        lost_mm = abs(bound_for_mm - poll.axis_mm) - abs(bound_for_mm - self.last.axis_mm)
        return lost_mm > self._limits.lag_mm + _OVERRUN_S * (self._fixture.speed_mm_s or 0.0)

    def _lag_mm(self, poll: Poll) -> float:
        """The screw winds up under load. More than the cell accounts for is a load unseen."""
        loads_n = [self.force_n(each.cell_n) for each in (poll, self.anchor) if each]
        return self._limits.lag_mm * (1 + 2 * max(loads_n) / self._fixture.force_limit_n)
