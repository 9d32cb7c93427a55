"""Grbl 1.1 as a linear axis. It moves only by jogs, since no other move can be cancelled."""

import math
import re
from contextlib import suppress
from dataclasses import dataclass
from typing import Literal, NamedTuple

from drivers.driver import Driver, Variant, require_within
from drivers.errors import BadReply, MotorFault, NoReply, NotReady, Refused, WrongUnit
from drivers.links import LineSettings, Link
from drivers.roles import Identity, Reading, Role
from drivers.wording import _

_CANCEL_JOG = b"\x85"
"""Never the feed hold: a jog that is sent during one starts by itself later."""
_NUMBER = rb"-?[0-9]{1,6}\.[0-9]{3,4}"
_STATUS = re.compile(
    rb"<(?P<state>[A-Z][a-z]{2,4})(?::[0-9])?\|(?P<origin>[MW])Pos:"
    rb"(?P<X>%s),(?P<Y>%s),(?P<Z>%s)(?:\|[A-Za-z]{1,3}:[-0-9A-Z.,]{1,40})*>\r\n" % ((_NUMBER,) * 3)
)
_ANSWER = re.compile(rb"^(?:ok|error:(?P<code>[0-9]{1,2}))\r\n", re.MULTILINE)
_VERSION = re.compile(rb"\[VER:(?P<version>1\.1[ -9;-Z_-z]*):")
_SETTING = re.compile(rb"^\$([0-9]{1,3})=([0-9]{1,9}(?:\.[0-9]{1,3})?)\r$", re.MULTILINE)
_IDLE_DELAY, _REPORT, _INCHES, _STEPS_PER_MM = 1, 10, 13, 100
_HOLDS_FOR_EVER = 255
_AT_REST = ("Idle", "Alarm", "Sleep", "Check")
_FINEST_MM = 0.002
_BRAKING_S = 5.0
_FRESH_S = 0.5


@dataclass(frozen=True)
class Settings:
    axis: Literal["X", "Y", "Z"] = "X"
    """The one that drives the screw."""
    interval_s: float = 0.2
    """Between status reports. Its authors ask for no more than five a second."""

    def __post_init__(self) -> None:
        require_within("interval_s", self.interval_s, 0.02, 1)


class Status(NamedTuple):
    state: str
    position_mm: float


def parse_status(reply: bytes, axis: str) -> Status:
    """Messages and a late `ok` may lie on either side of it."""
    match = _STATUS.search(reply)
    if not match or reply.count(b"<") > 1:
        raise BadReply(reply)
    if match["origin"] == b"W":
        raise _needs(_REPORT, 1, _("report its machine position"))
    if len(match[axis].partition(b".")[2]) != 3:
        raise WrongUnit(_("The controller reports inches. Set $13=0."))
    return Status(match["state"].decode(), float(match[axis]))


def parse_answer(reply: bytes) -> bytes:
    """The lines before `ok`."""
    if not (match := _ANSWER.search(reply)):
        raise BadReply(reply)
    if match["code"]:
        raise Refused(
            _("The controller rejects the command: {reason}.", reason=match[0].decode().strip())
        )
    return reply[: match.start()]


def _needs(number: int, value: int, purpose: str) -> NotReady:
    return NotReady(
        _(
            "Set ${number}={value}, for it to {purpose}.",
            number=number,
            value=value,
            purpose=purpose,
        )
    )


def _status_length(received: bytes) -> int | None:
    return len(received) if b">\r\n" in received else None


def _answer_length(received: bytes) -> int | None:
    return len(received) if _ANSWER.search(received) else None


class Grbl:
    def __init__(self, link: Link, settings: Settings) -> None:
        self._link = link
        self._settings = settings
        self._step_mm = _FINEST_MM
        self._asked_s = self._idle_s = -math.inf

    def connect(self) -> Identity:
        with suppress(NoReply):  # Opening the port restarts most boards.
            self._status()
        reply = self._command(b"$I")
        if not (match := _VERSION.search(reply)):
            raise BadReply(reply)
        self._read_settings()
        return Identity("Grbl", firmware=match["version"].decode())

    def arm(self, watchdog_s: float) -> None:
        """Every jog has an end, so it can do without a watchdog."""
        self._come_to_rest()
        if self._read_settings().get(_IDLE_DELAY) != _HOLDS_FOR_EVER:
            raise _needs(_IDLE_DELAY, _HOLDS_FOR_EVER, _("hold the load between moves"))

    def read_watchdog(self) -> float | None:
        return None

    def move_to(self, position_mm: float, speed_mm_s: float) -> None:
        # A second jog would be queued behind the first.
        if self._link.clock.now() - self._idle_s > _FRESH_S:
            self._come_to_rest()
        self._idle_s = -math.inf
        feed = max(1, round(60 * speed_mm_s))
        self._command(f"$J=G53G21{self._settings.axis}{position_mm:z.3f}F{feed}".encode())

    def stop(self) -> None:
        # Not a line, which would be answered: the report shows that it has been heard.
        self._status(_CANCEL_JOG)

    def is_moving(self) -> bool:
        return self._status().state not in _AT_REST

    def read_position(self) -> Reading:
        return Reading(self._status().position_mm, self._step_mm)

    def check_faults(self) -> None:
        self._require_state("Idle", "Jog")

    def _require_state(self, *states: str) -> str:
        if (state := self._status().state) not in states:
            raise MotorFault(_("The controller is in the state {state}. Reset it.", state=state))
        return state

    def _come_to_rest(self) -> None:
        clock = self._link.clock
        deadline_s = clock.now() + _BRAKING_S
        self.stop()
        while self._idle_s < 0 and self._require_state("Idle", "Jog") != "Idle":
            if clock.now() > deadline_s:
                raise MotorFault(_("The axis takes Stop and goes on moving."))

    def _read_settings(self) -> dict[int, float]:
        reply = self._command(b"$$")
        settings = {int(number): float(value) for number, value in _SETTING.findall(reply)}
        if not (steps := settings.get(_STEPS_PER_MM + "XYZ".index(self._settings.axis))):
            raise BadReply(reply)
        if settings.get(_INCHES):
            raise WrongUnit(_("The controller reports inches. Set $13=0."))
        self._step_mm = max(1 / steps, _FINEST_MM)
        return settings

    def _status(self, first: bytes = b"") -> Status:
        clock, axis = self._link.clock, self._settings.axis
        if not first:
            clock.sleep(self._asked_s + self._settings.interval_s - clock.now())
        self._asked_s, self._idle_s = clock.now(), -math.inf
        status = self._link.exchange(
            first + b"?",
            _status_length,
            lambda reply: parse_status(reply, axis),
            urgent=bool(first),
        )
        if status.state == "Idle":
            self._idle_s = self._asked_s
        return status

    def _command(self, line: bytes) -> bytes:
        # CR LF would count as two lines.
        return self._link.exchange(line + b"\n", _answer_length, parse_answer)


DRIVER = Driver(
    {Role.AXIS: Variant(Grbl, Settings)}, LineSettings(115200), timeout_s=1.0, replaces_moves=False
)
