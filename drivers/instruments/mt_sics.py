"""Mettler Toledo balances and terminals, and Ohaus indicators, in MT-SICS."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import TypeVar

from drivers.driver import Driver, Variant, require_within
from drivers.errors import BadReply, NoReading, NotReady, Overloaded, Refused, WrongUnit
from drivers.links import LineSettings, Link
from drivers.roles import Identity, Reading, Role
from drivers.units import NEWTONS_PER_KGF, displayed
from drivers.wording import _

T = TypeVar("T")

_XON_XOFF = b"\x11\x13"
_RESET_S = 2.0
_WEIGHT = re.compile(rb"[SDA] (?P<field>[ -~]{10}) (?P<unit>[!-~]{1,6})")
_NUMBER = re.compile(rb" *-? *[0-9]+(?:\.[0-9]+|\.[0-9]* )?")
"""Above its fine range, a scale sends a space for its last decimal."""
_FAULT = re.compile(rb"[SD] +Error (?P<code>[0-9]{1,3}[bt])")
_QUOTED = re.compile(rb'A "(?P<text>[ -~]*)"')
_KILOGRAMS_PER_UNIT = {b"mg": 1e-6, b"g": 1e-3, b"kg": 1.0, b"t": 1e3}
_ERRORS = {b"ES": _("unknown command"), b"EL": _("it cannot do that now")}
_LINE_ERROR = b"ET"


@dataclass(frozen=True)
class Settings:
    gravity_m_s2: float = NEWTONS_PER_KGF
    """Where the scale was adjusted with weights. It shows mass, and the bench needs force."""

    def __post_init__(self) -> None:
        require_within("gravity_m_s2", self.gravity_m_s2, 9.7, 9.9)


def _answer(received: bytes, name: bytes) -> bytes | None:
    """The whole line that bears this name, among any that the scale has sent unasked."""
    for line in received.translate(None, _XON_XOFF).split(b"\r\n")[:-1]:
        if line.startswith(name + b" ") or line in (*_ERRORS, _LINE_ERROR):
            return line
    return None


def parse_reply(received: bytes, name: bytes) -> bytes:
    """What follows the name."""
    line = _answer(received, name)
    if line is None or line == _LINE_ERROR:
        raise BadReply(received)
    if line in _ERRORS:
        raise Refused(_("Error {code}: {reason}.", code=line.decode(), reason=_ERRORS[line]))
    if sum(each.startswith(name + b" ") for each in received.split(b"\r\n")) > 1:
        raise BadReply(received)
    return line.removeprefix(name + b" ")


def parse_weight(reply: bytes, gravity_m_s2: float) -> Reading:
    if reply in (b"+", b"-"):
        raise Overloaded(_("The load is outside the scale's range."))
    if reply == b"I":
        raise NoReading(_("The scale is busy. Leave its menu."))
    if fault := _FAULT.fullmatch(reply):
        raise Refused(_("The scale reports hardware error {code}.", code=fault["code"].decode()))
    match = _WEIGHT.fullmatch(reply)
    if not match or not _NUMBER.fullmatch(match["field"]):
        raise BadReply(reply)
    if match["unit"] not in _KILOGRAMS_PER_UNIT:
        raise WrongUnit(
            _("The scale is set to '{unit}'. Set it to g or kg.", unit=match["unit"].decode())
        )
    number = match["field"].replace(b" ", b"")
    return displayed(number, _KILOGRAMS_PER_UNIT[match["unit"]] * gravity_m_s2)


def parse_text(reply: bytes) -> str:
    if match := _QUOTED.fullmatch(reply):
        return match["text"].decode().strip()
    if reply == b"I":
        raise NoReading(_("The scale is busy. Leave its menu."))
    raise BadReply(reply)


class MtSics:
    def __init__(self, link: Link, settings: Settings) -> None:
        self._link = link
        self._gravity_m_s2 = settings.gravity_m_s2

    def connect(self) -> Identity:
        # The reset ends a stream of readings, and does not zero the scale.
        serial = self._ask(b"@", b"I4", parse_text, _RESET_S)
        # Capacity and unit come last. The type before them may hold spaces.
        model = self._ask(b"I2", b"I2", parse_text).rsplit(maxsplit=2)[:1]
        # Readings are net, so a tare would hide a load. Some models keep it through a reset.
        with suppress(Refused):  # A scale without these commands has no tare.
            self._ask(b"TAC", b"TAC", bytes)
            if self._ask(b"TA", b"TA", self._parse_weight).value:
                raise NotReady(_("The scale keeps a tare. Clear it."))
        return Identity(" ".join(["MT-SICS", *model]), serial)

    def read_force(self) -> Reading:
        # Plain `S` would wait for a steady load.
        return self._ask(b"SI", b"S", self._parse_weight)

    def _parse_weight(self, reply: bytes) -> Reading:
        return parse_weight(reply, self._gravity_m_s2)

    def _ask(
        self, command: bytes, name: bytes, parse: Callable[[bytes], T], extra_s: float = 0.0
    ) -> T:
        return self._link.exchange(
            command + b"\r\n",
            lambda received: len(received) if _answer(received, name) else None,
            lambda received: parse(parse_reply(received, name)),
            extra_s=extra_s,
        )


DRIVER = Driver({Role.FORCE: Variant(MtSics, Settings)}, LineSettings(9600), timeout_s=0.5)
