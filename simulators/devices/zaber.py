"""A Zaber controller with one axis, in the ASCII protocol. It has no watchdog."""

import math
import re
from dataclasses import dataclass, field

from simulators.devices.device import LineBuffer
from simulators.physics.motor import Motor

_COMMAND = re.compile(
    r"/(?P<body>(?:(?P<device>\d+) ?)?(?:(?P<axis>\d+) ?)?(?:(?P<id>\d\d?)(?: |\b))?"
    r"(?P<words>[^:]*))(?::(?P<checksum>[0-9A-Fa-f]{2}))?",
    re.ASCII,
)
_SPEED_SCALE = 1.6384
_COUNTS = range(-(2**31), 2**31)
_SERIOUS_FIRST = "FWN"


class _Rejection(Exception):
    pass


def _checksum(text: str) -> int:
    return (256 - sum(text.encode("latin-1"))) % 256


def _number(words: list[str]) -> int:
    if len(words) != 1 or not re.fullmatch(r"-?[0-9]{1,18}", words[0]):
        raise _Rejection("BADDATA")
    return int(words[0])


@dataclass
class Zaber:
    motor: Motor
    """Its unit is the millimetre on an axis, and the turn on a spindle."""
    steps_per_unit: float
    address: int = 1
    firmware: str = "7.38"
    checksums: bool = False
    alerts: bool = False
    reports_velocity: bool = True
    flags: set[str] = field(default_factory=set)
    """`WR` until it is homed, if it has just been switched on."""
    byte_s: float = 10 / 115200
    latency_s: float = 0.001

    def __post_init__(self) -> None:
        self._requests = LineBuffer(b"\r")
        self._origin = self.motor.lowest if math.isfinite(self.motor.lowest) else 0.0
        self._settings = {"maxspeed": 153600, "accel": 205}
        self._under_way = self._homing = self._braking = False
        self.dead_stops = 0

    def receive(self, data: bytes) -> bytes:
        lines = self._requests.lines(data.replace(b"\n", b"\r"))
        return "".join(self._answer(line.decode("latin-1")) for line in lines).encode()

    def _answer(self, line: str) -> str:
        match = _COMMAND.fullmatch(line)
        if not match or int(match["device"] or 0) not in (0, self.address):
            return ""
        if match["checksum"] and int(match["checksum"], 16) != _checksum(match["body"]):
            return ""
        alert = self._notice_arrival()
        axis = int(match["axis"] or 0)
        try:
            if axis > 1:
                raise _Rejection("BADAXIS")
            outcome, data = "OK", self._obey(match["words"].split())
        except _Rejection as rejection:
            outcome, data = "RJ", rejection.args[0]
        message_id = f" {int(match['id']):02}" if match["id"] else ""
        state = "BUSY" if self._under_way or self.motor.state()[1] else "IDLE"
        return alert + self._packet(
            "@", f"{axis}{message_id} {outcome} {state} {self._flag} {data}"
        )

    def _packet(self, kind: str, text: str) -> str:
        body = f"{self.address:02} {text}"
        return f"{kind}{body}:{_checksum(body):02X}\r\n" if self.checksums else f"{kind}{body}\r\n"

    @property
    def _flag(self) -> str:
        return min(self.flags, key=lambda flag: (_SERIOUS_FIRST.index(flag[0]), flag), default="--")

    def _notice_arrival(self) -> str:
        position, speed = self.motor.state()
        if speed or not self._under_way:
            return ""
        if self.motor.stalled:
            self.flags.add("FS")
        if self._homing and position <= self._origin + 1 / self.steps_per_unit:
            self.flags -= {"WR", "WH"}
        self._under_way = self._homing = False
        return self._packet("!", f"1 IDLE {self._flag}") if self.alerts else ""

    def _obey(self, words: list[str]) -> str:
        match words:
            case []:
                pass
            case ["get", name]:
                return str(self._get(name))
            case ["set", name, *value] if name in self._settings:
                self._set(name, _number(value))
            case ["move", ("abs" | "rel" | "vel") as kind, *value]:
                self._move(kind, _number(value))
            case ["home"]:
                self._go_to(self._origin)
                self._homing = True
            case ["set", "pos", *value]:
                self._set_position(_number(value))
            case ["stop" | "estop"]:
                self._stop(at_once=self._braking or words == ["estop"])
            case ["warnings"] | ["warnings", "clear"]:
                listed = " ".join([f"{len(self.flags):02}", *sorted(self.flags)])
                if "clear" in words:
                    self.flags &= {"WR", "WH"}
                return listed
            case _:
                raise _Rejection("BADCOMMAND")
        return "0"

    def _get(self, name: str) -> object:
        position, speed = self.motor.state()
        known: dict[str, object] = {
            "deviceid" if self.firmware.startswith("6") else "device.id": 50081,
            "version": self.firmware,
            "system.serial": 71342,
            "system.axiscount": 1,
            "pos": round((position - self._origin) * self.steps_per_unit),
            "limit.min": _COUNTS[0],
            "limit.max": _COUNTS[-1],
            **self._settings,
        }
        if self.reports_velocity:
            known["vel"] = round(speed * self.steps_per_unit * _SPEED_SCALE)
        if name not in known:
            raise _Rejection("BADCOMMAND")
        return known[name]

    def _set(self, name: str, value: int) -> None:
        if value <= 0:
            raise _Rejection("BADDATA")
        self._settings[name] = value
        if name == "accel":
            self.motor.acceleration = value * 10_000 / _SPEED_SCALE / self.steps_per_unit

    def _set_position(self, count: int) -> None:
        position, speed = self.motor.state()
        if speed or count not in _COUNTS:
            raise _Rejection("STATUSBUSY" if speed else "BADDATA")
        self._origin = position - count / self.steps_per_unit

    def _stop(self, at_once: bool) -> None:
        self.motor.run(0)
        if at_once and self.motor.actual()[1] and not self.motor.ignores_stop:
            self.dead_stops += 1
            self.motor.place(self.motor.actual()[0])
        self._braking, self._homing = True, False

    def _move(self, kind: str, value: int) -> None:
        if value not in _COUNTS:
            raise _Rejection("BADDATA")
        self._braking = False
        if kind == "vel":
            self.motor.run(value / _SPEED_SCALE / self.steps_per_unit)
            self._under_way = True
            return
        start = self._origin if kind == "abs" else self.motor.state()[0]
        target = start + value / self.steps_per_unit
        if "WR" in self.flags or not self.motor.lowest <= target <= self.motor.highest:
            raise _Rejection("BADDATA")
        self._go_to(target)

    def _go_to(self, target: float) -> None:
        self.motor.move_to(target, self._settings["maxspeed"] / _SPEED_SCALE / self.steps_per_unit)
        self._under_way, self._homing, self._braking = True, False, False
