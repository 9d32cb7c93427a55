"""The only way by which a test reaches the motors."""

from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

from acceptance.wording import _
from bench.runner.calls import Calls
from bench.runner.stop_request import StopRequest
from bench.runner.stopping import (
    Stop,
    bring_to_rest,
    coasts_for_s,
    gauge_moves,
    shows_speed,
    stop_alone,
)
from bench.station.station import Attached, Station
from drivers.errors import InstrumentError
from drivers.roles import Axis, Coasting, Motor, Role
from procedures import BenchFault

M = TypeVar("M", bound=Motor)

_MOST_LOST_MOVES = 5


class Motors:
    def __init__(
        self, station: Station, calls: Calls, stop: StopRequest, warn: Callable[[str], None]
    ) -> None:
        self._station = station
        self._calls = calls
        self._stop = stop
        self._warn = warn
        self._latched = False
        self._unproven: set[Role] = set()
        """Those whose read-back has shown no motion since they were started."""
        self._armed: dict[Role, int] = {}
        """The motors that have been started, each with the count of glitches at its arming."""
        self._lost_moves = 0
        self.sent_to_mm: float | None = None
        """The move that the axis is making, unless it has been halted."""
        self.bound_for_mm: float | None = None
        """The last place it was sent to, until it is known to be at rest."""
        self.rpm = 0.0
        self.turning = False
        self.when_guard_is_open: Callable[[], None] = lambda: None
        """Gives the operator one chance to close it, while nothing is moving."""
        calls.before_retry = self.halt_axis

    @property
    def replaces_moves(self) -> bool:
        return self._station.attached[Role.AXIS].setup.driver.replaces_moves

    def coasts_for_s(self, role: Role) -> float:
        return coasts_for_s(self._station.attached[role])

    def send_axis(self, position_mm: float, speed_mm_s: float) -> None:
        """A move that meets a glitch is dropped, for the caller to aim anew after a poll.

        The glitch may have been a power cut, and a controller then counts from a new zero.
        """
        glitches = self._calls.glitches
        axis = self._ready(self._station.axis, Role.AXIS)
        self.bound_for_mm = position_mm

        def send(instrument: Axis) -> None:
            if self._calls.glitches == glitches:
                instrument.move_to(axis.setup.sign * position_mm, speed_mm_s)
            else:
                instrument.stop()

        self._calls.make(axis, send)
        sent = self._calls.glitches == glitches
        self.sent_to_mm = position_mm if sent else None
        self._lost_moves = 0 if sent else self._lost_moves + 1
        if self._lost_moves > _MOST_LOST_MOVES:
            raise BenchFault(_("The axis does not move."))

    def start_homing(self, speed_mm_s: float) -> None:
        self._ready(self._station.axis, Role.AXIS)
        self.sent_to_mm = self.bound_for_mm = 0.0
        self._calls.make(self._station.attached[Role.AXIS], lambda it: it.start_homing(speed_mm_s))

    def is_homing(self) -> bool:
        return bool(self._calls.make(self._station.attached[Role.AXIS], lambda it: it.is_homing()))

    def halt_axis(self) -> None:
        """One attempt, at once. If it fails, the move still ends where it was safe to send it."""
        if self.bound_for_mm is not None:
            self.sent_to_mm = None
            with suppress(InstrumentError):
                self._station.attached[Role.AXIS].instrument.stop()

    def axis_arrived(self) -> None:
        self.sent_to_mm = self.bound_for_mm = None

    def check_axis(self) -> None:
        if axis := self._station.axis:
            self._calls.make(axis, lambda it: it.check_faults())

    def turn(self, rpm: float) -> None:
        spindle = self._ready(self._station.spindle, Role.SPINDLE)
        if rpm and not self.turning:
            self._unproven.add(Role.SPINDLE)
        self.rpm, self.turning = rpm, True
        self._calls.make(spindle, lambda it: it.run(rpm))

    def brake(self, role: Role) -> None:
        if role is Role.SPINDLE:
            self.rpm = 0.0
        else:
            self.sent_to_mm = None
        self._calls.make(self._station.attached[role], lambda it: it.stop())

    def is_moving(self, role: Role) -> bool:
        """Of a motor that has been told to stop."""
        moving = bool(self._calls.make(self._station.attached[role], lambda it: it.is_moving()))
        if moving and not self.coasts_for_s(role):
            self._unproven.discard(role)
        return moving or role in self._unproven

    def saw_speed(self, rpm: float) -> None:
        """A spindle that showed no speed when told to run proves nothing by showing none now."""
        if rpm:
            self._unproven.discard(Role.SPINDLE)

    def await_pulley(self) -> None:
        """Before a belt is slackened that another program, since killed, may have been running."""
        station, spindle = self._station, self._station.spindle
        if self.turning or not (spindle and isinstance(spindle.instrument, Coasting)):
            return
        spindle.instrument.allow_for_coasting()
        stop_alone(spindle, station, self._warn)

    def check_guard(self) -> None:
        """While anything moves."""
        if self._under_way and self._guard_is_open():
            raise BenchFault(_("The guard was opened while the bench was moving."))

    @property
    def _under_way(self) -> bool:
        return self.turning or self.bound_for_mm is not None

    def _guard_is_open(self) -> bool:
        controller, switch = self._station.guard, self._station.setup.keys.guard
        if controller is None or switch is None:
            return False
        return (
            self._calls.make(controller, lambda it: it.read_input(switch.input))
            != switch.closed_when
        )

    def stop_all(self) -> list[str]:
        """Stop every motor for good. Gives an alarm for each that may still be running."""
        self._latched = True
        station, within_s = self._station, self._station.setup.keys.limits.stop_s
        witnesses = {
            Role.SPINDLE: lambda: self.turning and shows_speed(station),
            Role.AXIS: lambda: self.bound_for_mm is not None and gauge_moves(station),
        }
        stops = [
            Stop(
                motor,
                station.clock,
                witnesses[motor.setup.role],
                motor.setup.role in self._unproven,
            )
            for motor in station.motors
        ]
        return bring_to_rest(stops, self._armed, station.clock, within_s, self._warn)

    def _ready(self, motor: Attached[M] | None, role: Role) -> Attached[M]:
        self._stop.check()
        if self._latched:
            raise BenchFault(_("The bench has been stopped, and will not move again."))
        if motor is None:
            raise BenchFault(_("The station has no {role}.", role=role))
        if not self._under_way and self._guard_is_open():
            self.when_guard_is_open()
            if self._guard_is_open():
                raise BenchFault(_("The guard is open, so nothing may move."))
        if self._needs_arming(role):
            self._calls.make(motor, lambda it: it.arm(self._calls.watchdog_s))
            self._armed[role] = self._calls.glitches
        return motor

    def _needs_arming(self, role: Role) -> bool:
        if role is Role.SPINDLE:  # Its watchdog may have run out while it stood.
            return not self.turning
        # Any glitch may have been a power cut, which brings back factory speeds and ramps.
        return self._armed.get(role) != self._calls.glitches
