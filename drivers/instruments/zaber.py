"""Zaber controllers in their ASCII protocol, as a linear axis or a spindle."""

import math
import re
from dataclasses import dataclass
from itertools import cycle
from typing import NamedTuple

from drivers.driver import Driver, Variant, require_within
from drivers.errors import BadReply, MotorFault, NotReady, Refused
from drivers.links import LineSettings, Link
from drivers.roles import Identity, Reading, Role
from drivers.steppers import LinearSteps, RotarySteps
from drivers.wording import _

_SPEED_UNITS = 1.6384
"""To one microstep a second."""
_ACCELERATION_UNITS = _SPEED_UNITS / 10_000
_TIMED_OVER_S = 0.2
_LONGEST_BRAKING_S = 10.0
"""Allowed to a move whose speed is not known."""
_COUNTS = {"limit.min": 0, "limit.max": 2**31 - 1}
"""The position has 32 bits. These stand in where a device does not give its limits."""

_REPLY = re.compile(
    rb"@(?P<body>[0-9]{2} [0-9] [0-9]{2} (?P<outcome>OK|RJ) (?P<state>IDLE|BUSY) "
    rb"(?P<flag>--|[A-Z]{2}) (?P<data>[0-9A-Za-z ._-]{1,60}))(?::(?P<checksum>[0-9A-F]{2}))?\r\n"
)
_WHOLE_NUMBER = re.compile(r"-?[0-9]{1,18}")
_UNHOMED = ("WR", "WH")
_FAULTS = {
    "FF": _("a system error"),
    "FH": _("a hardware stop"),
    "FV": _("a supply fault"),
    "FO": _("that its driver is off"),
    "FD": _("that its driver is off"),
    "FM": _("a hot motor"),
    "FQ": _("an encoder error"),
    "FS": _("a stall"),
    "FE": _("a limit error"),
    "WL": _("an unexpected limit switch"),
    "NC": _("that it is under manual control"),
}


@dataclass(frozen=True, kw_only=True)
class _Settings:
    bus_address: int = 1
    """Its address on the line."""
    axis: int = 1
    """Its number on the controller."""

    def __post_init__(self) -> None:
        require_within("bus_address", self.bus_address, 1, 99)
        require_within("axis", self.axis, 1, 9)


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


class Reply(NamedTuple):
    busy: bool
    flag: str
    """Only the most serious one."""
    data: str

    def number(self) -> int:
        if not _WHOLE_NUMBER.fullmatch(self.data):
            raise BadReply(self.data.encode())
        return int(self.data)


def _checksum(body: bytes) -> bytes:
    return b"%02X" % (-sum(body) & 0xFF)


def parse_reply(received: bytes, opening: bytes) -> Reply:
    """Alerts, and late replies with other ids, may lie on either side of the one that is ours."""
    start = received.find(opening)
    match = _REPLY.match(received, start) if start >= 0 else None
    if not match or match["checksum"] not in (None, _checksum(match["body"])):
        raise BadReply(received)
    reply = Reply(match["state"] == b"BUSY", match["flag"].decode(), match["data"].decode())
    if match["outcome"] == b"OK":
        return reply
    _check_flag(reply.flag)
    if reply.flag in _UNHOMED and reply.data == "BADDATA":
        raise NotReady(_("The controller has no reference since it was switched on. Home it."))
    raise Refused(_("The controller rejects the command: {reason}.", reason=reply.data))


def _check_flag(flag: str) -> None:
    if flag in _FAULTS or flag.startswith("F"):
        fault = _FAULTS.get(flag, _("a fault"))
        raise MotorFault(_("The controller reports {fault} ({flag}).", fault=fault, flag=flag))


class _Controller:
    def __init__(self, link: Link, settings: _Settings, acceleration_steps_s2: float) -> None:
        self._link = link
        self._device = settings.bus_address
        self._axis = settings.axis
        self._acceleration = math.ceil(acceleration_steps_s2 * _ACCELERATION_UNITS)
        self._ids = cycle(range(100))
        self._speed: int | None = None
        self._fastest = 0
        self._braking_until_s = -math.inf

    def connect(self) -> Identity:
        try:
            model = self._command("get device.id", axis=0).number()
        except Refused:
            model = self._command("get deviceid", axis=0).number()  # Firmware 6.
        try:
            serial = self._command("get system.serial", axis=0).data
        except Refused:
            serial = ""
        return Identity(f"Zaber {model}", serial, self._command("get version", axis=0).data)

    def arm(self, watchdog_s: float) -> None:
        self._command("warnings clear")
        self._command(f"set accel {self._acceleration}")
        self._speed = None

    def read_watchdog(self) -> float | None:
        return None

    def stop(self) -> None:
        """A second Stop halts it dead, so that is sent only once the first has had its time."""
        clock = self._link.clock
        if clock.now() >= self._braking_until_s and self._command("stop").busy:
            braking_s = self._braking_s(self._fastest / _SPEED_UNITS) or _LONGEST_BRAKING_S
            self._braking_until_s = clock.now() + 1.25 * braking_s + _TIMED_OVER_S

    def is_moving(self) -> bool:
        return self._command("").busy

    def _braking_s(self, steps_s: float) -> float:
        return steps_s * _ACCELERATION_UNITS / self._acceleration

    def _move(self, words: str) -> None:
        self._braking_until_s = -math.inf
        self._command(words)

    def _limit_speed(self, steps_s: float) -> None:
        speed = max(1, round(steps_s * _SPEED_UNITS))
        self._fastest = max(self._fastest, speed)
        if speed != self._speed:
            self._speed = None
            self._command(f"set maxspeed {speed}")
            self._speed = speed

    def _command(self, words: str, axis: int | None = None) -> Reply:
        place = (self._device, self._axis if axis is None else axis, next(self._ids))
        body = (b"%d %d %02d %s" % (*place, words.encode())).rstrip()
        opening = b"@%02d %d %02d " % place
        return self._link.exchange(
            b"/%s:%s\n" % (body, _checksum(body)),
            lambda received: len(received) if b"\n" in received.partition(opening)[2] else None,
            lambda received: parse_reply(received, opening),
            urgent=words == "stop",
        )


class ZaberAxis(_Controller):
    def __init__(self, link: Link, settings: AxisSettings) -> None:
        super().__init__(link, settings, settings.acceleration_mm_s2 * settings.steps_per_mm)
        self._steps_per_mm = settings.steps_per_mm

    def move_to(self, position_mm: float, speed_mm_s: float) -> None:
        self._limit_speed(speed_mm_s * self._steps_per_mm)
        self._move(f"move abs {round(position_mm * self._steps_per_mm)}")

    def read_position(self) -> Reading:
        steps = self._command("get pos").number()
        return Reading(steps / self._steps_per_mm, 1 / self._steps_per_mm)

    def check_faults(self) -> None:
        for flag in self._command("warnings").data.split()[1:]:
            _check_flag(flag)

    def start_homing(self, speed_mm_s: float) -> None:
        self._limit_speed(speed_mm_s * self._steps_per_mm)
        self._move("home")

    def is_homing(self) -> bool:
        reply = self._command("")
        _check_flag(reply.flag)
        if not reply.busy and reply.flag in _UNHOMED:
            raise MotorFault(_("The axis has stopped without finding its home switch."))
        return reply.busy


class ZaberSpindle(_Controller):
    """The controller has no watchdog, so it is never told to turn without end.

    It is sent as far as it would turn in the watchdog's time, and each reading sends it on.
    At the end of its count it comes to rest, and sets off again from the other end.
    """

    def __init__(self, link: Link, settings: SpindleSettings) -> None:
        self._steps_s_per_rpm = settings.steps_per_turn / 60
        super().__init__(link, settings, settings.acceleration_rpm_s * self._steps_s_per_rpm)
        self._watchdog_s: float | None = None
        self._lead_steps = 0
        self._lowest, self._highest = _COUNTS.values()
        self._sent_on_s = -math.inf
        self._reports_velocity = True

    def arm(self, watchdog_s: float) -> None:
        super().arm(watchdog_s)
        self._lowest, self._highest = map(self._read_limit, _COUNTS)
        self._watchdog_s = watchdog_s

    def read_watchdog(self) -> float | None:
        return self._watchdog_s or 0.0

    def run(self, rpm: float) -> None:
        if self._watchdog_s is None:
            raise NotReady(_("The spindle has not been armed."))
        steps_s = rpm * self._steps_s_per_rpm
        braking_s = self._braking_s(abs(steps_s))
        self._limit_speed(abs(steps_s))
        self._lead_steps = round(steps_s * (self._watchdog_s + braking_s / 2))
        self._send_on(self._command("get pos"))

    def stop(self) -> None:
        self._lead_steps = 0
        super().stop()

    def read_speed(self) -> float:
        position = self._command("get pos")
        _check_flag(position.flag)
        # Once it has come to rest for want of a word from us, it stays so.
        watched = self._link.clock.now() - self._sent_on_s < (self._watchdog_s or 0.0)
        if self._lead_steps and (position.busy or (watched and position.number() >= self._highest)):
            self._send_on(position)
        return abs(self._read_steps_s()) / self._steps_s_per_rpm

    def _send_on(self, position: Reply) -> None:
        count = position.number()
        if not position.busy and count + self._lead_steps > self._highest:
            count = self._lowest
            self._command(f"set pos {count}")
        self._sent_on_s = self._link.clock.now()
        self._move(f"move abs {min(count + self._lead_steps, self._highest)}")

    def _read_limit(self, name: str) -> int:
        try:
            return self._command(f"get {name}").number()
        except Refused:
            return _COUNTS[name]

    def _read_steps_s(self) -> float:
        if self._reports_velocity:
            try:
                return self._command("get vel").number() / _SPEED_UNITS
            except Refused:  # Not every device has the setting.
                self._reports_velocity = False
                self._command("")  # The exchange after a refusal is slow, so it is not timed.
        clock = self._link.clock
        first, began_s = self._command("get pos").number(), clock.now()
        clock.sleep(_TIMED_OVER_S)
        return (self._command("get pos").number() - first) / (clock.now() - began_s)


DRIVER = Driver(
    {
        Role.AXIS: Variant(ZaberAxis, AxisSettings),
        Role.SPINDLE: Variant(ZaberSpindle, SpindleSettings),
    },
    LineSettings(115200),
)
