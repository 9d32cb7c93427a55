"""Imada DS2, DST, DSV, ZTS and ZTA force gauges."""

import re
from dataclasses import dataclass
from typing import Literal

from drivers.driver import Driver, Variant
from drivers.errors import BadReply, NotReady, Overloaded, Refused, WrongUnit
from drivers.links import LineSettings, Link, ending_with
from drivers.roles import Identity, Reading, Role
from drivers.units import displayed
from drivers.wording import _

_LINE = ending_with(b"\r")
_READING = re.compile(
    rb"(?P<number>[+-](?=[0-9.]{5}[A-Z])[0-9]+\.[0-9]*)(?P<unit>[NKO])(?P<mode>[TP])"
    rb"(?P<verdict>[LOHE])"
)


@dataclass(frozen=True)
class Settings:
    unit: Literal["N", "kN"] = "N"
    """What the display shows. Whether a large gauge sends its kN as N is not known."""


def parse_reading(reply: bytes, scale: float) -> Reading:
    line = reply.strip(b"\r\n")
    if line == b"E":
        raise Refused(_("The gauge does not know the command."))
    if not (match := _READING.fullmatch(line)):
        raise BadReply(reply)
    if match["verdict"] == b"E":
        raise Overloaded(_("The load cell is overloaded."))
    if match["unit"] != b"N":
        raise WrongUnit(_("The reading '{text}' is not in {unit}.", text=line.decode(), unit="N"))
    if match["mode"] == b"P":
        raise NotReady(_("The gauge shows a held peak. Switch its peak mode off."))
    return displayed(match["number"], scale)


class Imada:
    def __init__(self, link: Link, settings: Settings) -> None:
        self._link = link
        self._scale = 1000.0 if settings.unit == "kN" else 1.0

    def connect(self) -> Identity:
        """It has no identity to give. A reading shows that it is there, live and in newtons."""
        self._link.send(b"T\r")
        self._link.send(b"N\r")
        self.read_force()
        return Identity("Imada gauge")

    def read_force(self) -> Reading:
        return self._link.exchange(b"D\r", _LINE, lambda reply: parse_reading(reply, self._scale))


DRIVER = Driver({Role.FORCE: Variant(Imada, Settings)}, LineSettings(19200))
