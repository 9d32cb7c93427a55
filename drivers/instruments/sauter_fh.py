"""Sauter FH and FL force gauges. A reply has no unit, status, checksum or terminator."""

import re
from dataclasses import dataclass
from typing import Literal

from drivers.driver import Driver, Variant, require_within
from drivers.errors import BadReply, WrongUnit
from drivers.links import LineSettings, Link, of_length
from drivers.roles import Identity, Reading, Role
from drivers.units import NEWTONS_PER_KGF, NEWTONS_PER_LBF, displayed
from drivers.wording import _

_READ, _LIVE_MODE = b"9", b"6"
_FRAME = of_length(7)
_READING = re.compile(rb"(?P<pulled>[01])(?=.{6}$)(?P<number>[0-9]+\.?[0-9]*)")
_UNITS = {"N": 1.0, "kN": 1000.0, "kgf": NEWTONS_PER_KGF, "lbf": NEWTONS_PER_LBF}
_INTERVAL_S = 0.1


@dataclass(frozen=True)
class Settings:
    unit: Literal["N", "kN", "kgf", "lbf"] = "N"
    """As the display shows it. No unit is sent."""
    decimals: int | None = None
    """As the display shows them. Only a moved point tells of another unit."""

    def __post_init__(self) -> None:
        if self.decimals is not None:
            require_within("decimals", self.decimals, 0, 4)


def parse_number(reply: bytes) -> bytes:
    """Compression is positive."""
    if match := _READING.fullmatch(reply):
        return (b"-" if match["pulled"] == b"1" else b"") + match["number"]
    raise BadReply(reply)


class SauterFh:
    def __init__(self, link: Link, settings: Settings) -> None:
        self._link = link
        self._unit = settings.unit
        self._decimals = settings.decimals

    def connect(self) -> Identity:
        self._link.send(_LIVE_MODE)  # A held peak looks like any reading.
        self.read_force()
        return Identity("Sauter gauge")

    def read_force(self) -> Reading:
        number = self._link.exchange(_READ, _FRAME, parse_number, rest_s=_INTERVAL_S)
        shown = len(number.partition(b".")[2])
        if self._decimals not in (None, shown):
            raise WrongUnit(
                _("The reading '{text}' is not in {unit}.", text=number.decode(), unit=self._unit)
            )
        self._decimals = shown
        return displayed(number, _UNITS[self._unit])


DRIVER = Driver({Role.FORCE: Variant(SauterFh, Settings)}, LineSettings(9600))
