"""Weighing terminals that speak the Tenso-M protocol, such as the TV-003."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Literal, TypeVar

from drivers.driver import Driver, Variant, require_within
from drivers.errors import BadReply, NoReply, NotReady, Overloaded, Refused, WrongUnit
from drivers.links import LineSettings, Link
from drivers.roles import Identity, Reading, Role
from drivers.units import NEWTONS_PER_KGF
from drivers.wording import _

T = TypeVar("T")

_GROSS, _SERIAL, _END_STREAM, _UNSUPPORTED, _ERROR = 0xC3, 0xA1, 0xCF, 0xFD, 0xEE
_START, _END, _STUFFED = b"\xff", b"\xff\xff", b"\xff\xfe"
_MINUS, _OVERLOAD, _DECIMALS = 0x80, 0x08, 0x07
_DAMAGED_REQUEST = (b"\x05", b"\x06")
_KILOGRAMS_PER_UNIT = {"g": 0.001, "kg": 1.0, "t": 1000.0}


@dataclass(frozen=True)
class Settings:
    bus_address: int = 1
    """Its address on the line."""
    unit: Literal["g", "kg", "t"] = "kg"
    """The one that the terminal was adjusted in. It sends none."""

    def __post_init__(self) -> None:
        require_within("bus_address", self.bus_address, 1, 0x9F)


def _crc(data: bytes) -> int:
    """Zero for a whole body that is intact."""
    value = 0
    for byte in data:
        value ^= byte
        for _bit in range(8):
            value = (value << 1) ^ 0x169 if value & 0x80 else value << 1
    return value


def _frame(address: int, opcode: int, with_crc: bool) -> bytes:
    body = bytes((address, opcode))
    if with_crc:
        body += bytes((_crc(body),))
    return _START + body.replace(b"\xff", _STUFFED) + _END


def _frame_length(received: bytes) -> int | None:
    end = received.find(_END, len(received) - len(received.lstrip(_STUFFED)))
    return end + len(_END) if end >= 0 else None


def parse_frame(reply: bytes, address: int, opcode: int, with_crc: bool) -> bytes:
    """The data of a frame that answers this opcode."""
    stuffed = reply.lstrip(_STUFFED).removesuffix(_END)
    body = stuffed.replace(_STUFFED, b"\xff")
    framed = reply.startswith(_START) and reply.endswith(_END)
    if not framed or len(body) < 2 + with_crc or body[0] != address or (with_crc and _crc(body)):
        raise BadReply(reply)
    data = body[2:-1] if with_crc else body[2:]
    if body[1] == _UNSUPPORTED:
        raise Refused(_("The terminal does not know the command."))
    if body[1] == _ERROR and len(data) == 1 and data not in _DAMAGED_REQUEST:
        raise Refused(_("The terminal reports error {code}.", code=data.hex()))
    if body[1] != opcode:
        raise BadReply(reply)
    return data


def parse_weight(data: bytes) -> Reading:
    """In the terminal's own unit: three pairs of decimal digits, lowest first, then flags."""
    if len(data) != 4:
        raise BadReply(data)
    digits, flags = data[2::-1].hex(), data[3]
    if flags & _OVERLOAD:
        raise Overloaded(_("The load cell is overloaded."))
    if not digits.isdecimal():
        raise BadReply(data)
    counts = -int(digits) if flags & _MINUS else int(digits)
    per_unit = 10 ** (flags & _DECIMALS)
    return Reading(counts / per_unit, 1 / per_unit)


def _parse_serial(data: bytes) -> str:
    if len(data) != 3:
        raise BadReply(data)
    return str(int.from_bytes(data))


class TensoM:
    def __init__(self, link: Link, settings: Settings) -> None:
        self._link = link
        self._address = settings.bus_address
        self._unit_n = _KILOGRAMS_PER_UNIT[settings.unit] * NEWTONS_PER_KGF
        self._with_crc = True
        self._step: float | None = None

    def connect(self) -> Identity:
        # A terminal may be set to go without the CRC. Its weights are then a byte shorter, so
        # one kind is never taken for the other.
        try:
            self._step = self._probe(with_crc=True)
        except (NoReply, BadReply, Refused) as error:
            try:
                self._step = self._probe(with_crc=False)
            except (NoReply, BadReply, Refused):
                self._with_crc = True
                raise error from None
        with suppress(Refused):
            return Identity("Tenso-M", self._ask(_SERIAL, _parse_serial))
        return Identity("Tenso-M")

    def read_force(self) -> Reading:
        if self._step is None:
            raise NotReady(_("The instrument has not been connected."))
        # Gross, so that a tare keyed in cannot hide a load.
        weight, step = self._ask(_GROSS, parse_weight)
        if step != self._step:
            raise WrongUnit(_("The terminal's decimal point has moved. Check its unit and range."))
        return Reading(weight * self._unit_n, step * self._unit_n)

    def _probe(self, with_crc: bool) -> float:
        self._with_crc = with_crc
        self._link.send(_frame(self._address, _END_STREAM, with_crc))
        return self._ask(_GROSS, parse_weight).resolution

    def _ask(self, opcode: int, parse: Callable[[bytes], T]) -> T:
        return self._link.exchange(
            _frame(self._address, opcode, self._with_crc),
            _frame_length,
            lambda reply: parse(parse_frame(reply, self._address, opcode, self._with_crc)),
        )


DRIVER = Driver({Role.FORCE: Variant(TensoM, Settings)}, LineSettings(9600), timeout_s=0.7)
