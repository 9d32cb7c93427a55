"""The only way by which a test reaches the motors."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

from acceptance.wording import _
from bench.runner.calls import PATIENCE_S, Calls
from bench.runner.stop_request import StopRequest
from bench.station.station import Attached, Station
from drivers.errors import InstrumentError
from drivers.roles import Motor, Role
from procedures import BenchFault

_CONFIRM_EVERY_S = 0.02


class Motors:
    def __init__(self, station: Station, calls: Calls, stop: StopRequest) -> None:
        self._station = station
        self._calls = calls
        self._stop = stop
        self._latched = False
        self._doubted: set[Role] = set()
        self._started: set[Role] = set()
        self.sent_to_mm: float | None = None
        """The move that the axis is making, unless it has been halted."""
        self.bound_for_mm: float | None = None
        """The last place it was sent to, until it is known to be at rest."""
        self.rpm = 0.0
        self.turning = False
        self.when_guard_is_open: Callable[[], None] = lambda: None
        """Gives the operator one chance to close it, while nothing is moving."""
        calls.before_retry = self.halt_axis

    def send_axis(self, position_mm: float, speed_mm_s: float) -> None:
        axis = self._ready(Role.AXIS)
        self.bound_for_mm = position_mm
        glitches = self._calls.glitches
        self._calls.make(axis, lambda it: it.move_to(axis.setup.sign * position_mm, speed_mm_s))
        self.sent_to_mm = position_mm if glitches == self._calls.glitches else None

    def start_homing(self, speed_mm_s: float) -> None:
        axis = self._ready(Role.AXIS)
        self.sent_to_mm = self.bound_for_mm = 0.0
        self._calls.make(axis, lambda it: it.start_homing(speed_mm_s))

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
        spindle = self._ready(Role.SPINDLE)
        self.rpm, self.turning = rpm, True
        self._calls.make(spindle, lambda it: it.run(rpm))

    def brake(self, role: Role) -> None:
        if role is Role.SPINDLE:
            self.rpm = 0.0
        else:
            self.sent_to_mm = None
        self._calls.make(self._station.attached[role], lambda it: it.stop())

    def is_moving(self, role: Role) -> bool:
        return bool(self._calls.make(self._station.attached[role], lambda it: it.is_moving()))

    def doubt(self, role: Role) -> None:
        """A motor that showed no speed when told to run proves nothing by showing none now."""
        self._doubted.add(role)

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
        """Stop every motor for good, and read back that it has. Gives an alarm for each doubt.

        Nothing that one motor does can keep another from being told.
        """
        self._latched = True
        clock = self._station.clock
        began_s = clock.now()
        motors = self._station.motors
        causes = {motor.title: _attempt_stop(motor) for motor in motors}
        heard_s = dict.fromkeys(causes, began_s)
        waiting = [motor for motor in motors if motor.setup.role in self._started]
        doubted = [motor for motor in motors if motor.setup.role in self._doubted]
        alarms = [_alarm(motor, _("Its speed reading cannot be trusted.")) for motor in doubted]
        while waiting:
            for motor in list(waiting):
                at_rest, cause = _read_back(motor)
                if cause is None:
                    heard_s[motor.title] = clock.now()
                overdue = clock.now() - began_s > self._station.setup.keys.limits.stop_s
                if at_rest and causes[motor.title] is None:
                    waiting.remove(motor)
                elif overdue or clock.now() - heard_s[motor.title] > PATIENCE_S:
                    waiting.remove(motor)
                    alarms.append(_alarm(motor, cause or causes[motor.title]))
                else:
                    causes[motor.title] = _attempt_stop(motor)
            if waiting:
                clock.sleep(_CONFIRM_EVERY_S)
        return alarms

    def _ready(self, role: Role) -> Attached[Any]:
        self._stop.check()
        if self._latched:
            raise BenchFault(_("The bench has been stopped, and will not move again."))
        if role not in self._station.attached:
            raise BenchFault(_("The station has no {role}.", role=role))
        if not self._under_way and self._guard_is_open():
            self.when_guard_is_open()
            if self._guard_is_open():
                raise BenchFault(_("The guard is open, so nothing may move."))
        motor = self._station.attached[role]
        # A spindle is armed for every start: its watchdog may have run out while it stood.
        if role not in self._started or (role is Role.SPINDLE and not self.turning):
            self._calls.make(motor, lambda it: it.arm(self._calls.watchdog_s))
            self._started.add(role)
        return motor


def _attempt_stop(motor: Attached[Motor]) -> Exception | None:
    try:
        motor.instrument.stop()
    except Exception as error:  # noqa: BLE001 - Even a driver's bug must not skip the next motor.
        return error
    return None


def _read_back(motor: Attached[Motor]) -> tuple[bool, Exception | None]:
    try:
        return not motor.instrument.is_moving(), None
    except Exception as error:  # noqa: BLE001 - As above.
        return False, error


def _alarm(motor: Attached[Motor], cause: object) -> str:
    return _(
        "{name} MAY STILL BE RUNNING. Press the emergency stop. {cause}",
        name=motor.title,
        cause=cause or _("It took the stop command and went on moving."),
    )
