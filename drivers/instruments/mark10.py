"""Mark-10 M5I indicators and Series 5 gauges, in their GCL2 language."""

import re
from dataclasses import dataclass
from typing import Literal

from drivers.driver import Driver, Variant
from drivers.errors import BadReply, NotReady, Overloaded, Refused, WrongUnit
from drivers.links import LineSettings, Link, ending_with
from drivers.roles import Identity, Reading, Role
from drivers.units import NEWTONS_PER_KGF, NEWTONS_PER_LBF, displayed
from drivers.wording import _

_LINE = ending_with(b"\r\n")
_READING = re.compile(rb"(?P<number>-?[0-9]{1,7}(?:\.[0-9]{1,6})?)(?: (?P<unit>[A-Za-z]{1,6}))?")
_TEXT = re.compile(rb"[ -~]+")
_ERRORS = {
    b"*10": _("illegal command"),
    b"*11": _("not applicable"),
    b"*12": _("invalid specifier"),
    b"*21": _("invalid specifier"),
    b"*22": _("value too large"),
    b"*51": _("command too long"),
}
_UNITS = {
    "N": (b"N", 1.0),
    "kN": (b"KN", 1000.0),
    "mN": (b"MN", 0.001),
    "kgF": (b"KG", NEWTONS_PER_KGF),
    "gF": (b"G", NEWTONS_PER_KGF / 1000),
    "lbF": (b"LB", NEWTONS_PER_LBF),
    "ozF": (b"OZ", NEWTONS_PER_LBF / 16),
}
"""As each is written in a reading: the command that selects it, and its size in newtons."""

# Readings with their unit and usual sign, and no switching off in the middle of a test.
_SIGN = (b"IPOL0", b"OPOL0")
_WANTED = (b"FULL", *_SIGN, b"AOFF0")


@dataclass(frozen=True)
class Settings:
    unit: Literal["N", "kN", "mN", "kgF", "gF", "lbF", "ozF"] = "N"
    """Not every sensor offers every unit."""


def parse_text(reply: bytes) -> bytes:
    line = reply.strip(b"\r\n")
    if line in _ERRORS:
        raise Refused(_("Error {code}: {reason}.", code=line.decode(), reason=_ERRORS[line]))
    if not _TEXT.fullmatch(line):
        raise BadReply(reply)
    return line


def parse_reading(reply: bytes, unit: str) -> Reading:
    line = parse_text(reply)
    if b"OVER" in line.upper():  # What the display shows; the port's wording is not documented.
        raise Overloaded(_("The load cell is overloaded."))
    match = _READING.fullmatch(line)
    if not match:
        raise BadReply(reply)
    if match["unit"] != unit.encode():
        raise WrongUnit(_("The reading '{text}' is not in {unit}.", text=line.decode(), unit=unit))
    return displayed(match["number"], _UNITS[unit][1])


class Mark10:
    def __init__(self, link: Link, settings: Settings) -> None:
        self._link = link
        self._unit = settings.unit

    def connect(self) -> Identity:
        self.set_up()
        return self.identify()

    def set_up(self) -> None:
        # Streamed readings look like replies, so the stream is ended before anything is asked.
        self._link.send(b"AOUT0\r")
        if missing := self._missing_settings():
            for command in missing:
                self._link.send(command + b"\r")
            if refused := self._missing_settings():  # Settings are not acknowledged.
                raise NotReady(
                    _("The gauge did not take the setting {name}.", name=refused[0].decode())
                )
        self._link.send(_UNITS[self._unit][0] + b"\r")

    def identify(self) -> Identity:
        model, serial, firmware = (self._ask(query).decode() for query in (b"RM", b"RS", b"RV"))
        return Identity(f"Mark-10 {model}", serial, firmware)

    def _missing_settings(self) -> list[bytes]:
        """The list's fields vary, so they are found by name. A Series 5 has none for its sign."""
        listed = self._ask(b"LIST")
        if b";" not in listed:
            raise BadReply(listed)
        settings = listed.split(b";")
        lacked = [each for each in _SIGN if each[:-1] not in listed]
        return [wanted for wanted in _WANTED if wanted not in settings + lacked]

    def read_force(self) -> Reading:
        # Plain `?` would give a held peak if the display were in a peak mode.
        return self._link.exchange(b"?C\r", _LINE, lambda reply: parse_reading(reply, self._unit))

    def _ask(self, query: bytes) -> bytes:
        return self._link.exchange(query + b"\r", _LINE, parse_text)


DRIVER = Driver({Role.FORCE: Variant(Mark10, Settings)}, LineSettings(115200))
