"""Modbus RTU and TCP: functions 01 to 06. A write is sent once and its answer is checked."""

import struct
from functools import lru_cache
from itertools import cycle

from drivers.errors import BadReply, Refused
from drivers.links.link import Link
from drivers.wording import _

COILS, DISCRETE_INPUTS, _READ, _READ_INPUTS, _WRITE_COIL, _WRITE_ONE = range(1, 7)
_TCP_HEADER = struct.Struct(">HHH")
"""The transaction, a zero, and the count of the bytes that follow."""
_EXCEPTION = 0x80
_REASONS = {
    1: _("it has no such function"),
    2: _("it has no such register"),
    3: _("the value is not allowed"),
    4: _("it cannot do that now"),
}


def _crc_of_byte(crc: int) -> int:
    for _bit in range(8):
        crc = (crc >> 1) ^ 0xA001 if crc & 1 else crc >> 1
    return crc


_CRC_TABLE = tuple(map(_crc_of_byte, range(256)))


def crc(data: bytes) -> int:
    """Zero for a whole frame that is intact."""
    value = 0xFFFF
    for byte in data:
        value = (value >> 8) ^ _CRC_TABLE[(value ^ byte) & 0xFF]
    return value


@lru_cache(maxsize=256)
def _frame(unit: int, function: int, register: int, word: int) -> bytes:
    body = struct.pack(">BBHH", unit, function, register, word)
    return body + crc(body).to_bytes(2, "little")


def _reply_length(received: bytes) -> int | None:
    if len(received) < 3:
        return None
    if received[1] & _EXCEPTION:
        return 5
    return 5 + received[2] if received[1] < _WRITE_COIL else 8


def parse_reply(reply: bytes, opening: bytes) -> bytes:
    """What lies between the `opening` bytes that a good reply must have and its CRC."""
    if len(reply) < 5 or crc(reply):
        raise BadReply(reply)
    return _data_of(reply[:-2], opening)


def _tcp_length(received: bytes) -> int | None:
    size = _TCP_HEADER.size
    return size + _TCP_HEADER.unpack_from(received)[2] if len(received) >= size else None


def parse_tcp_reply(reply: bytes, transaction: int, opening: bytes) -> bytes:
    body = reply[_TCP_HEADER.size :]
    if len(body) < 3 or _TCP_HEADER.unpack_from(reply) != (transaction, 0, len(body)):
        raise BadReply(reply)
    data = _data_of(body, opening)
    if len(data) != (body[2] if body[1] < _WRITE_COIL else 0):
        raise BadReply(reply)
    return data


def _data_of(reply: bytes, opening: bytes) -> bytes:
    if reply[0] == opening[0] and reply[1] == opening[1] | _EXCEPTION:
        reason = _REASONS.get(reply[2], _("no reason is known"))
        raise Refused(_("Modbus exception {code}: {reason}.", code=reply[2], reason=reason))
    if not reply.startswith(opening):
        raise BadReply(reply)
    return reply[len(opening) :]


class Modbus:
    """One unit on a line."""

    def __init__(self, link: Link, unit: int) -> None:
        self._link = link
        self._unit = unit

    def read(self, first: int, count: int = 1) -> tuple[int, ...]:
        return self._read(_READ, first, count)

    def read_inputs(self, first: int, count: int = 1) -> tuple[int, ...]:
        return self._read(_READ_INPUTS, first, count)

    def write(self, register: int, value: int, *, urgent: bool = False) -> None:
        request = _frame(self._unit, _WRITE_ONE, register, value)
        self._ask(request, request[:6], urgent=urgent)

    def read_bits(self, function: int, first: int, count: int) -> tuple[bool, ...]:
        opening = bytes((self._unit, function, (count + 7) // 8))
        data = self._ask(_frame(self._unit, function, first, count), opening)
        return tuple(bool(data[place // 8] >> place % 8 & 1) for place in range(count))

    def write_coil(self, coil: int, word: int) -> None:
        request = _frame(self._unit, _WRITE_COIL, coil, word)
        self._ask(request, request[:6])

    def _read(self, function: int, first: int, count: int) -> tuple[int, ...]:
        opening = bytes((self._unit, function, 2 * count))
        data = self._ask(_frame(self._unit, function, first, count), opening)
        return struct.unpack(f">{count}H", data)

    def _ask(self, request: bytes, opening: bytes, *, urgent: bool = False) -> bytes:
        return self._link.exchange(
            request,
            _reply_length,
            lambda reply: parse_reply(reply, opening),
            urgent=urgent,
            mirrored=request[1] >= _WRITE_COIL,
        )


class ModbusTcp(Modbus):
    """A header takes the place of the CRC."""

    def __init__(self, link: Link, unit: int) -> None:
        super().__init__(link, unit)
        self._transactions = cycle(range(1, 0x100))

    def _ask(self, request: bytes, opening: bytes, *, urgent: bool = False) -> bytes:
        transaction, body = next(self._transactions), request[:-2]
        return self._link.exchange(
            _TCP_HEADER.pack(transaction, 0, len(body)) + body,
            _tcp_length,
            lambda reply: parse_tcp_reply(reply, transaction, opening),
            urgent=urgent,
            mirrored=request[1] >= _WRITE_COIL,
        )
