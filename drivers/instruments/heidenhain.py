"""Heidenhain ND 281 B and ND 287 readouts."""

import math
import re
from contextlib import suppress
from dataclasses import dataclass

from drivers.driver import Driver, Variant, require_within
from drivers.errors import BadReply, NoReply, NotReady, Refused, WrongUnit
from drivers.links import Framing, LineSettings, Link, ending_with, of_length
from drivers.roles import Identity, Reading, Role
from drivers.units import displayed
from drivers.wording import _

_STX, _NAK = b"\x02", b"\x15"
_IDENTIFY, _DISPLAY, _INDICATORS = b"\x1bA0000\r", b"\x1bA0100\r", b"\x1bA0900\r"

_DIGITS = rb" *(?P<digits>[0-9]{1,9}\.[0-9]{1,8})"
_VALUE = re.compile(
    rb"(?P<sign>[+-])" + _DIGITS + rb' (?P<unit>[ "?])[<=>? ](?P<series>[SAGD ])\r\n'
)
_SHOWN = re.compile(_STX + rb" *(?P<sign>[+-]?)" + _DIGITS + rb" *\r\n")
_MESSAGE = re.compile(_STX + rb"(?P<text>[ -~]{10,13})\r\n")
_IDENTITY = re.compile(_STX + rb"([ -~]{10})\r\n([ -~]{10})\r\n([ -~]{10})\r\n")
_LAMPS = re.compile(_STX + rb"(?P<lamps>[012]{14})\r\n")
_VALUE_LENGTH = 17
_MOST_DECIMALS = 4
"""In millimetres. Inches have five."""
_REF, _INCH, _MIN, _MAX, _DIFF = 0, 6, 10, 12, 13


@dataclass(frozen=True)
class Settings:
    needs_reference: bool = True
    """Off for an absolute scale, which has no reference mark to cross."""
    decimals: int | None = None
    """What an ND 287 shows in millimetres. It sends no unit, so this is how inches are caught."""

    def __post_init__(self) -> None:
        if self.decimals is not None:
            require_within("decimals", self.decimals, 1, 8)


def _or_nak(framing: Framing) -> Framing:
    """A refusal is one byte with no terminator."""
    return lambda received: 1 if received.startswith(_NAK) else framing(received)


_LINE = _or_nak(ending_with(b"\r\n"))


def _matched(pattern: re.Pattern[bytes], reply: bytes) -> re.Match[bytes]:
    if reply == _NAK:
        raise Refused(_("The readout does not know the command."))
    if match := pattern.fullmatch(reply.lstrip(b"\r\n")):
        return match
    raise BadReply(reply)


def _in_inches() -> WrongUnit:
    return WrongUnit(_("The readout is set to inches. Set it to millimetres."))


def _not_live() -> NotReady:
    return NotReady(_("The readout shows a stored MIN, MAX or DIFF value, not the position."))


def parse_value(reply: bytes) -> Reading:
    """The ND 281 B's answer to STX."""
    match = _matched(_VALUE, reply)
    if len(match[0]) != _VALUE_LENGTH:
        raise BadReply(reply)
    if match["unit"] == b"?":
        raise Refused(_("The readout reports a fault. Read its display."))
    if match["unit"] == b'"':
        raise _in_inches()
    if match["series"] not in b" A":
        raise _not_live()
    return displayed(match["sign"] + match["digits"])


def parse_display(reply: bytes) -> Reading:
    text = _matched(_MESSAGE, reply)["text"].decode().strip()
    if match := _SHOWN.fullmatch(reply.lstrip(b"\r\n")):
        return displayed(match["sign"] + match["digits"])
    raise Refused(_("The readout shows '{text}' instead of a position.", text=text))


def parse_identity(reply: bytes) -> Identity:
    model, software, version = (
        line.decode().strip() for line in _matched(_IDENTITY, reply).groups()
    )
    return Identity(f"Heidenhain {model}", firmware=f"{software} {version}")


class Heidenhain:
    def __init__(self, link: Link, settings: Settings) -> None:
        self._link = link
        self._needs_reference = settings.needs_reference
        self._answers_stx = True
        self._decimals = settings.decimals

    def connect(self) -> Identity:
        identity = self._link.exchange(_IDENTIFY, _or_nak(of_length(37)), parse_identity)
        self._answers_stx = "287" not in identity.model  # The ND 287's answer is not documented.
        if self._answers_stx:
            self._check_lamps()
        else:  # Nor is its status, which counts only if it comes as the ND 281 B's does.
            with suppress(Refused, NoReply, BadReply):
                self._check_lamps()
        return identity

    def read_displacement(self) -> Reading:
        if self._answers_stx:
            return self._link.exchange(_STX, _LINE, parse_value)
        # The display carries no unit, but a change of unit moves its point.
        reading = self._link.exchange(_DISPLAY, _LINE, parse_display)
        shown = round(-math.log10(reading.resolution))
        if shown != (self._decimals or min(shown, _MOST_DECIMALS)):
            raise WrongUnit(
                _(
                    "It shows {count} decimals. Set it to millimetres, or give 'decimals'.",
                    count=shown,
                )
            )
        self._decimals = shown
        return reading

    def _check_lamps(self) -> None:
        lamps = self._link.exchange(_INDICATORS, _LINE, lambda reply: _matched(_LAMPS, reply))
        lit = [lamp == ord("1") for lamp in lamps["lamps"]]
        if lit[_INCH]:
            raise _in_inches()
        if lit[_MIN] or lit[_MAX] or lit[_DIFF]:
            raise _not_live()
        if self._needs_reference and not lit[_REF]:
            raise NotReady(
                _("The readout has no reference since it was switched on. Cross the scale's mark.")
            )


DRIVER = Driver({Role.DISPLACEMENT: Variant(Heidenhain, Settings)}, LineSettings(9600, "7E2"))
