import math
from collections.abc import Callable
from typing import NamedTuple

from simulators.clock import VirtualClock


class _Leg(NamedTuple):
    """A stretch of motion at one acceleration."""

    start_s: float
    position: float
    speed: float
    acceleration: float

    def at(self, time_s: float) -> tuple[float, float]:
        elapsed = time_s - self.start_s
        gained = self.acceleration * elapsed
        return self.position + (self.speed + gained / 2) * elapsed, self.speed + gained


class Motor:
    """Motion on ramps, solved exactly, so that a week costs no more to simulate than a second."""

    def __init__(
        self,
        clock: VirtualClock,
        acceleration: float,
        position: float = 0.0,
        lowest: float = -math.inf,
        highest: float = math.inf,
    ) -> None:
        """Limit switches at `lowest` and `highest` stop it dead."""
        self.acceleration = acceleration
        self.coasting: float | None = None
        """The deceleration with no power, if it is not that of its ramps."""
        self.lowest = lowest
        self.highest = highest
        self.before_change: Callable[[], object] = lambda: None
        """Lets the rig catch up while the motion so far is still known."""
        self.shown: Callable[[tuple[float, float]], tuple[float, float]] = lambda state: state
        """A fault may come between the motor and what its controller reports."""
        self.stalled = self.ignores_stop = False
        self.load_kw = 0.0
        """What a brake takes from it while it turns."""
        self.inputs = 1
        """Of its controller. The first is high while the guard is closed."""
        self._ends = (lowest, highest)
        self._clock = clock
        self._legs = [_Leg(clock.time_s, position, 0.0, 0.0)]
        self._stops_at_s = math.inf
        self._then_coasts = False

    def state(self) -> tuple[float, float]:
        """Position and speed, as its controller reports them."""
        return self.shown(self.actual())

    def actual(self) -> tuple[float, float]:
        if self._clock.time_s >= self._stops_at_s:
            time_s, self._stops_at_s = self._stops_at_s, math.inf
            self._legs = self._ramp(time_s, *self._state_at(time_s), 0.0, self._then_coasts)
        return self._state_at(self._clock.time_s)

    def stop_after(self, seconds: float | None, coasts: bool = False) -> None:
        """A watchdog: come to rest then, unless this is called again first."""
        if self._clock.time_s >= self._stops_at_s:
            self.actual()
        self._stops_at_s = math.inf if seconds is None else self._clock.time_s + seconds
        self._then_coasts = coasts

    def run(self, speed: float) -> None:
        if not self.stalled and (speed or not self.ignores_stop):
            self._head_for(speed)

    def cut_power(self) -> None:
        self._head_for(0.0, coasts=True)

    def place(self, position: float) -> None:
        self._legs = [_Leg(self._clock.time_s, position, 0.0, 0.0)]

    def stall(self, stalled: bool) -> None:
        self.before_change()
        self.stalled = stalled
        self.place(self.actual()[0])

    def press_switches(self, pressed: bool) -> None:
        self.stall(False)
        here = self.actual()[0]
        self.lowest, self.highest = (here, here) if pressed else self._ends

    def _head_for(self, speed: float, coasts: bool = False) -> None:
        self.before_change()
        self._legs = self._ramp(self._clock.time_s, *self.actual(), speed, coasts)

    def move_to(self, target: float, top_speed: float) -> None:
        if self.stalled:
            return
        self.before_change()
        time_s, rate = self._clock.time_s, self.acceleration
        position, speed = self.actual()
        # The direction is the one that remains after braking, which may carry it past the target.
        sign = math.copysign(1, target - position - speed * abs(speed) / (2 * rate))
        peak = min(top_speed, math.sqrt(max(0, rate * sign * (target - position) + speed**2 / 2)))
        ramp, cruise = self._ramp(time_s, position, speed, sign * peak)
        brakes_at = target - sign * peak**2 / (2 * rate)
        braking_s = cruise.start_s + (abs(brakes_at - cruise.position) / peak if peak else 0)
        self._legs = [
            ramp,
            cruise,
            _Leg(braking_s, brakes_at, sign * peak, -sign * rate),
            _Leg(braking_s + peak / rate, target, 0.0, 0.0),
        ]

    def _ramp(
        self, time_s: float, position: float, speed: float, new_speed: float, coasts: bool = False
    ) -> list[_Leg]:
        rate = (coasts and self.coasting) or self.acceleration
        ramp = _Leg(time_s, position, speed, math.copysign(rate, new_speed - speed))
        end_s = time_s + abs(new_speed - speed) / rate
        return [ramp, _Leg(end_s, ramp.at(end_s)[0], new_speed, 0.0)]

    def _state_at(self, time_s: float) -> tuple[float, float]:
        legs = self._legs
        while len(legs) > 1 and legs[1].start_s <= time_s:
            del legs[0]
        position, speed = legs[0].at(time_s)
        if not self.lowest <= position <= self.highest:
            position, speed = min(max(position, self.lowest), self.highest), 0.0
            self._legs = [_Leg(time_s, position, 0.0, 0.0)]
        return position, speed
