"""Sylvac, Bowers and Käfer gauges on a duplex Opto-RS232 cable."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from drivers.driver import Driver, Variant
from drivers.errors import BadReply, NotReady, Overloaded, Refused, WrongUnit
from drivers.links import LineSettings, Link, ending_with
from drivers.roles import Identity, Reading, Role
from drivers.units import displayed
from drivers.wording import _

T = TypeVar("T")

_LINE = ending_with(b"\r")
_READING = re.compile(rb"(?P<number>[+\- ][0-9]{1,4}\.[0-9]{1,6})(?: ?[<=>])?")
_TEXT = re.compile(rb"[ -~]{1,40}")
_SENSOR_FAULT, _BAD_COMMAND, _PARITY, _OUT_OF_RANGE = b"ERR0", b"ERR1", b"ERR2", b"ERR3"
_STORED_MODES = ("MIN", "MAX", "DEL")
_LIVE_MODES = ("NOR", "REF", "TOL")
_FINEST_SURELY_MM = 0.001
"""More decimals than this could be inches."""

# No stream of readings, no frozen value, and no switching off in the middle of a test.
_SET_UP = (b"OUT0\r", b"STO0\r", b"AOFF 0\r")


@dataclass(frozen=True)
class Settings:
    pass


def _parse_line(reply: bytes) -> bytes:
    line = reply.strip(b"\r\n")
    if line == _SENSOR_FAULT:
        raise Refused(_("The gauge reports a sensor fault. It may have been moved too fast."))
    if line == _OUT_OF_RANGE:
        raise Overloaded(_("The gauge is outside its measuring range."))
    if line == _PARITY or not _TEXT.fullmatch(line):
        raise BadReply(reply)
    return line


def parse_reading(reply: bytes) -> Reading:
    line = _parse_line(reply)
    if line == _BAD_COMMAND:
        raise Refused(_("The gauge does not know the command."))
    if match := _READING.fullmatch(line):
        return displayed(match["number"])
    raise BadReply(reply)


def parse_answer(reply: bytes, openings: tuple[str, ...] = ("",)) -> str | None:
    """None if the model lacks the query. A simplex gauge answers every query with a reading."""
    line = _parse_line(reply)
    if line == _BAD_COMMAND or _READING.fullmatch(line):
        return None
    if not line.decode().startswith(openings):
        raise BadReply(reply)
    return line.decode()


class Sylvac:
    def __init__(self, link: Link, _settings: Settings) -> None:
        self._link = link
        self._resolution_mm: float | None = None

    def connect(self) -> Identity:
        for command in _SET_UP:  # Each is echoed, refused or met with silence, by model.
            self._link.send(command)
        model = self._ask(b"ID?", parse_answer)
        mode = self._ask(b"MOD?", lambda reply: parse_answer(reply, _LIVE_MODES + _STORED_MODES))
        if mode and mode.startswith(_STORED_MODES):
            raise NotReady(_("The gauge shows a stored {mode} value, not the position.", mode=mode))
        self._resolution_mm = None
        self.read_displacement()
        return Identity(f"Sylvac {model or 'Opto-RS232'}")

    def read_displacement(self) -> Reading:
        unasked = self._link.unasked
        reading = self._ask(b"?", parse_reading)
        if self._link.unasked != unasked:  # The gauge's own button freezes the next reading.
            reading = self._ask(b"?", parse_reading)
        # A reading carries no unit, but a change of unit moves its point.
        if reading.resolution != self._resolution_mm:
            self._check_unit(reading.resolution)
            self._resolution_mm = reading.resolution
        return reading

    def _check_unit(self, resolution: float) -> None:
        unit = self._ask(b"UNI?", lambda reply: parse_answer(reply, ("MM", "IN")))
        if unit != "MM" and (unit or resolution < _FINEST_SURELY_MM):
            raise WrongUnit(_("The gauge is set to inches. Set it to millimetres."))

    def _ask(self, query: bytes, parse: Callable[[bytes], T]) -> T:
        return self._link.exchange(query + b"\r", _LINE, parse)


# The cable draws its positive supply from DTR, and its negative one from RTS.
DRIVER = Driver(
    {Role.DISPLACEMENT: Variant(Sylvac, Settings)},
    LineSettings(4800, "7E2", rts=False),
    timeout_s=0.5,
)
