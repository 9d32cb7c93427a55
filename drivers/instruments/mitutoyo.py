"""Mitutoyo Digimatic gauges, through an input tool or one channel of a multiplexer."""

import re
from dataclasses import dataclass

from drivers.driver import Driver, Variant, require_within
from drivers.errors import BadReply, NoReply, NotReady, Refused, WrongUnit
from drivers.links import LineSettings, Link, ending_with
from drivers.roles import Identity, Reading, Role
from drivers.units import displayed
from drivers.wording import _

_LINE = ending_with(b"\r")
_READING = re.compile(rb"0(?P<channel>[1-9])A(?P<number>[+-](?=.{8,9}\r)[0-9]+\.[0-9]+)\r")
_ERROR = re.compile(rb"9(?P<channel>[1-9])(?P<code>[0-9])\r")
_NO_GAUGE, _GARBLED = b"1", b"2"


@dataclass(frozen=True)
class Settings:
    channel: int = 1
    """Of a multiplexer."""
    decimals: int = 3
    """What the gauge shows in millimetres. No unit is sent, so this is how inches are caught."""
    interval_s: float = 1.0
    """Between requests. The IT-007R needs a second."""

    def __post_init__(self) -> None:
        require_within("channel", self.channel, 1, 9)
        require_within("decimals", self.decimals, 1, 4)
        require_within("interval_s", self.interval_s, 0, 1.5)


def parse_number(reply: bytes, channel: int, decimals: int) -> bytes:
    line = reply.lstrip(b"\r\n")
    match = _READING.fullmatch(line) or _ERROR.fullmatch(line)
    if not match or int(match["channel"]) != channel:
        raise BadReply(reply)
    if match.re is _ERROR:
        if match["code"] == _NO_GAUGE:
            raise NotReady(
                _("No gauge answers on channel {channel}. Switch it on.", channel=channel)
            )
        if match["code"] == _GARBLED:
            raise BadReply(reply)
        raise Refused(_("The input tool reports error {code}.", code=match["code"].decode()))
    if (shown := len(match["number"].partition(b".")[2])) != decimals:
        raise WrongUnit(
            _(
                "The gauge shows {shown} decimals, not {wanted}. Set it to millimetres, "
                "or correct 'decimals'.",
                shown=shown,
                wanted=decimals,
            )
        )
    return match["number"]


class Mitutoyo:
    def __init__(self, link: Link, settings: Settings) -> None:
        self._link = link
        self._settings = settings
        self._width: int | None = None

    def connect(self) -> Identity:
        """A gauge has no identity to give, so a reading shows that it is there."""
        self._width = None
        try:
            self._width = len(self._ask())
        except NoReply:  # The last program to use the port may have asked within the interval.
            self._width = len(self._ask())
        return Identity(f"Mitutoyo Digimatic, channel {self._settings.channel}")

    def read_displacement(self) -> Reading:
        return displayed(self._ask())

    def _ask(self) -> bytes:
        request = b"%d\r" % self._settings.channel
        return self._link.exchange(request, _LINE, self._parse, rest_s=self._settings.interval_s)

    def _parse(self, reply: bytes) -> bytes:
        number = parse_number(reply, self._settings.channel, self._settings.decimals)
        # Tools differ in the width of the number. From one tool, a change is a digit lost.
        if self._width not in (None, len(number)):
            raise BadReply(reply)
        return number


DRIVER = Driver({Role.DISPLACEMENT: Variant(Mitutoyo, Settings)}, LineSettings(2400), timeout_s=0.7)
