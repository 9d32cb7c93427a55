"""Trinamic TMCL modules such as the TMCM-1260, as a linear axis or a spindle."""

import re
import struct
from dataclasses import dataclass

from drivers.driver import Driver, Variant, require_within
from drivers.errors import BadReply, MotorFault, NotReady, Refused
from drivers.links import LineSettings, Link, of_length
from drivers.roles import Identity, Reading, Role
from drivers.steppers import LinearSteps, RotarySteps
from drivers.wording import _

_ROR, _MST, _MVP, _SAP, _GAP, _SGP, _GGP, _VERSION = 1, 3, 4, 5, 6, 9, 10, 136
_POSITION, _SPEED, _MOVE_SPEED, _ACCELERATION, _DECELERATION = 1, 3, 4, 5, 17
_HOME_SWITCH, _RIGHT_SWITCH, _LEFT_SWITCH, _STOP_CAUSE = 9, 10, 11, 207
_RFS, _START, _ABORT, _STATE = 13, 0, 1, 2
_SEARCH_SPEED, _SWITCH_SPEED = 194, 195
_HEARTBEAT, _LONGEST_HEARTBEAT_MS = 68, 65535

_FRAME = of_length(9)
_FIELDS = struct.Struct(">BBBBi")
_DONE, _DAMAGED = 100, 1
_REASONS = {
    2: _("unknown command"),
    3: _("unknown parameter"),
    4: _("the value is not allowed"),
    5: _("its memory is locked"),
    6: _("the command is not available"),
}
_VERSION_TEXT = re.compile(rb"(?P<model>[0-9A-Z]{4})V(?P<firmware>[0-9.]{3})")


@dataclass(frozen=True, kw_only=True)
class _Settings:
    bus_address: int = 1
    """Its address on the line."""
    motor: int = 0
    """Its number on the module."""

    def __post_init__(self) -> None:
        require_within("bus_address", self.bus_address, 1, 255)
        require_within("motor", self.motor, 0, 5)


@dataclass(frozen=True, kw_only=True)
class AxisSettings(LinearSteps, _Settings):
    def __post_init__(self) -> None:
        _Settings.__post_init__(self)
        super().__post_init__()


@dataclass(frozen=True, kw_only=True)
class SpindleSettings(RotarySteps, _Settings):
    def __post_init__(self) -> None:
        _Settings.__post_init__(self)
        super().__post_init__()


def parse_reply(reply: bytes, module: int, command: int) -> int:
    if len(reply) != 9 or sum(reply[:8]) & 0xFF != reply[8]:
        raise BadReply(reply)
    _host, sender, status, answered, value = _FIELDS.unpack_from(reply)
    if sender != module or answered != command or status == _DAMAGED:
        raise BadReply(reply)
    if status != _DONE:
        reason = _REASONS.get(status, _("no reason is known"))
        raise Refused(_("TMCL status {code}: {reason}.", code=status, reason=reason))
    return int(value)


def parse_version(reply: bytes) -> Identity:
    """The host's address and eight characters, with no checksum."""
    if match := _VERSION_TEXT.fullmatch(reply, 1):
        return Identity(f"TMCM-{match['model'].decode()}", firmware=match["firmware"].decode())
    raise BadReply(reply)


class _Module:
    def __init__(self, link: Link, settings: _Settings, acceleration_steps_s2: float) -> None:
        self._link = link
        self._module = settings.bus_address
        self._motor = settings.motor
        self._acceleration = max(1, round(acceleration_steps_s2))

    def connect(self) -> Identity:
        return self._link.exchange(self._request(_VERSION, 0, 0, 0), _FRAME, parse_version)

    def read_watchdog(self) -> float | None:
        try:
            return self._command(_GGP, _HEARTBEAT) / 1000
        except Refused:
            return None

    def stop(self) -> None:
        self._command(_MST)

    def is_moving(self) -> bool:
        # After MST the "target reached" flag need never be set.
        return self._command(_GAP, _SPEED) != 0

    def read_input(self, number: int) -> bool:
        if number != 0:
            raise NotReady(_("Only input 0, the home switch, can be read."))
        return bool(self._command(_GAP, _HOME_SWITCH))

    def _arm(self, watchdog_s: float) -> bool:
        """Whether the module has a heartbeat. Some firmware has none."""
        self._command(_SAP, _ACCELERATION, self._acceleration)
        self._command(_SAP, _DECELERATION, self._acceleration)
        wanted_ms = min(round(watchdog_s * 1000), _LONGEST_HEARTBEAT_MS)
        try:
            if self._command(_GGP, _HEARTBEAT) == wanted_ms:  # Each write wears the EEPROM.
                return True
            self._command(_SGP, _HEARTBEAT, wanted_ms)
            return self._command(_GGP, _HEARTBEAT) == wanted_ms
        except Refused:
            return False

    def _check_stall(self) -> None:
        if cause := self._command(_GAP, _STOP_CAUSE):
            raise MotorFault(
                _("The motor stalled.") if cause == 1 else _("The motor lost its position.")
            )

    def _command(self, command: int, kind: int = 0, value: int = 0) -> int:
        bank = 0 if command in (_SGP, _GGP) else self._motor
        return self._link.exchange(
            self._request(command, kind, bank, value),
            _FRAME,
            lambda reply: parse_reply(reply, self._module, command),
            urgent=command == _MST or (command, kind) == (_RFS, _ABORT),
        )

    def _request(self, command: int, kind: int, bank: int, value: int) -> bytes:
        if not -(2**31) <= value < 2**31:
            raise NotReady(_("{value} steps is beyond the module's range.", value=value))
        body = _FIELDS.pack(self._module, command, kind, bank, value)
        return body + bytes((sum(body) & 0xFF,))


class TmclAxis(_Module):
    def __init__(self, link: Link, settings: AxisSettings) -> None:
        super().__init__(link, settings, settings.acceleration_mm_s2 * settings.steps_per_mm)
        self._steps_per_mm = settings.steps_per_mm
        self._speed: int | None = None
        self._searching = False

    def arm(self, watchdog_s: float) -> None:
        # Every move has an end, so an axis can do without a heartbeat.
        self._arm(watchdog_s)
        self._command(_GAP, _STOP_CAUSE)  # Reading clears an earlier stall.
        self._speed = None

    def move_to(self, position_mm: float, speed_mm_s: float) -> None:
        speed = max(1, round(speed_mm_s * self._steps_per_mm))
        if speed != self._speed:
            self._speed = None
            self._command(_SAP, _MOVE_SPEED, speed)
            self._speed = speed
        self._command(_MVP, 0, round(position_mm * self._steps_per_mm))

    def read_position(self) -> Reading:
        return Reading(self._command(_GAP, _POSITION) / self._steps_per_mm, 1 / self._steps_per_mm)

    def check_faults(self) -> None:
        self._check_stall()
        if self._command(_GAP, _RIGHT_SWITCH) or self._command(_GAP, _LEFT_SWITCH):
            raise MotorFault(_("The axis has run into a limit switch."))

    def start_homing(self, speed_mm_s: float) -> None:
        """Which switch it seeks is the module's own setting (parameter 193)."""
        speed = max(1, round(speed_mm_s * self._steps_per_mm))
        self._command(_SAP, _SEARCH_SPEED, speed)
        self._command(_SAP, _SWITCH_SPEED, max(1, speed // 10))
        self._speed, self._searching = None, True
        self._command(_RFS, _START)

    def is_homing(self) -> bool:
        self._check_stall()
        self._searching = self._command(_RFS, _STATE) != 0
        return self._searching

    def stop(self) -> None:
        # Whether MST ends a search is not documented.
        try:
            if self._searching:
                self._command(_RFS, _ABORT)
                self._searching = False
        finally:
            super().stop()


class TmclSpindle(_Module):
    def __init__(self, link: Link, settings: SpindleSettings) -> None:
        self._steps_s_per_rpm = settings.steps_per_turn / 60
        super().__init__(link, settings, settings.acceleration_rpm_s * self._steps_s_per_rpm)
        self._armed = False

    def arm(self, watchdog_s: float) -> None:
        self._armed = self._arm(watchdog_s)
        self._command(_GAP, _STOP_CAUSE)  # Reading clears an earlier stall.
        self._require_heartbeat()

    def run(self, rpm: float) -> None:
        self._require_heartbeat()
        self._command(_ROR, 0, round(rpm * self._steps_s_per_rpm))

    def read_speed(self) -> float:
        speed = self._command(_GAP, _SPEED)
        if not speed:
            self._check_stall()
        return abs(speed) / self._steps_s_per_rpm

    def _require_heartbeat(self) -> None:
        if not self._armed:
            raise NotReady(
                _("The module has no heartbeat (parameter 68) armed, so it could run on for ever.")
            )


DRIVER = Driver(
    {
        Role.AXIS: Variant(TmclAxis, AxisSettings),
        Role.SPINDLE: Variant(TmclSpindle, SpindleSettings),
    },
    LineSettings(9600),
)
