"""How far the axis may be sent into a load, were nothing ever heard from any instrument again."""

import math

from acceptance.wording import _
from bench.runner.cell_lag import CellLag
from bench.runner.guard import Guard
from bench.runner.sensing import Poll, deflection_mm
from bench.station.setup import Mechanics
from procedures import BenchFault, Fixture

# Shares of the force that is left.
_PER_STEP = 0.85
_PER_BLIND_STEP = 0.4

_LEAST_HEADROOM = 0.02
"""Of the force limit."""
_LEAST_GIVE_MM = 0.1
"""No screw and load cell yield less than this at the force limit."""
_NOISE_IN_STEPS = 3
_LEAST_DEAD_S = 0.15
"""Of an untried cell, whatever its station file says."""


class BoundedSteps:
    """Of one move, which begins with the cell caught up."""

    def __init__(
        self, guard: Guard, lag: CellLag, fixture: Fixture, mechanics: Mechanics, sign: float
    ) -> None:
        self._guard = guard
        self._lag = lag
        self._fixture = fixture
        self._mechanics = mechanics
        self._sign = sign
        self._passed: list[Poll] = []

    def furthest_mm(self, poll: Poll, least_step_mm: float) -> float:
        """The reading tells of the load at places that the axis has since left.

        It tells most of those left longest ago, so each gives a bound, and the best is taken.
        """
        guard, sign = self._guard, self._sign
        force_n, headroom_n = guard.force_n(poll.cell_n), guard.headroom_n(poll)
        if headroom_n < _LEAST_HEADROOM * guard.limit_n:
            raise BenchFault(
                _(
                    "To go on would pass the force limit of {limit:.4g} N. Is this the wrong part?",
                    limit=guard.limit_n,
                )
            )
        if not guard.loading.stiffest_n_mm:
            return sign * math.inf
        self._passed.append(poll)
        formed_s = self._lag.formed_s(guard.is_loaded(poll.cell_n))
        dead_s = self._lag.dead_s
        if self._lag.is_known:  # Once it has been watched, its lag includes the time on the wire.
            dead_s = max(0.0, dead_s - poll.wire_s)
        else:
            formed_s -= poll.wire_s
            # A steel block winds the screw up, which the gauge shows. So the creep is spared it.
            is_witnessed = guard.loading.stiffest_n_mm == math.inf and not guard.axis_is_gauge
            dead_s = 0.0 if is_witnessed else max(dead_s, _LEAST_DEAD_S)
        shown_n = force_n + _NOISE_IN_STEPS * self._fixture.force_resolution_n
        best_mm, place_mm = -math.inf, math.inf
        for then in reversed(self._passed):
            place_mm = min(place_mm, sign * then.axis_mm)
            share = self._lag.share_shown(formed_s - then.began_s, dead_s)
            share = 1.0 if then is self._passed[0] else share
            if share * (force_n + headroom_n) <= shown_n and share < 1:
                continue
            unseen_n = shown_n / share - force_n if share < 1 else 0.0
            step_mm = self._step_mm(force_n + unseen_n, headroom_n - unseen_n)
            reach_mm = place_mm + (step_mm if share < 1 else max(step_mm, least_step_mm))
            best_mm = max(best_mm, reach_mm)
            if share == 1 or reach_mm < best_mm:
                break
        return sign * best_mm

    def _step_mm(self, force_n: float, headroom_n: float) -> float:
        step_n = headroom_n * (_PER_STEP if self._guard.cell_is_live else _PER_BLIND_STEP)
        frame_mm = deflection_mm(self._mechanics, force_n + step_n)
        frame_mm -= deflection_mm(self._mechanics, force_n)
        least_mm = _LEAST_GIVE_MM * step_n / self._fixture.force_limit_n
        return step_n / self._guard.loading.stiffest_n_mm + max(frame_mm, least_mm)
