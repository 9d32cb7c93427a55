"""A Tenso-M weighing terminal, adjusted in kilograms."""

import re
from dataclasses import dataclass
from typing import Literal

from simulators.devices.device import decimals_for
from simulators.physics.sensor import GRAVITY, Sensor

_FRAME = re.compile(rb"\xff[\xff\xfe]*((?:[^\xff\xfe])(?:[^\xff]|\xff\xfe)*)\xff\xff", re.DOTALL)
_ZERO, _NET, _GROSS, _SERIAL, _STREAM, _END_STREAM = 0xC0, 0xC2, 0xC3, 0xA1, 0xCE, 0xCF
_UNSUPPORTED, _OUTSIDE_ZERO_RANGE, _BAD_CRC = b"\xfd", b"\xee\x03", b"\xee\x06"
_ZERO_RANGE = 0.04


def _remainder(body: bytes) -> int:
    """By long division of the message by x^8 + x^6 + x^5 + x^3 + 1."""
    number = int.from_bytes(body) << 8
    while (excess := number.bit_length() - 9) >= 0:
        number ^= 0b1_0110_1001 << excess
    return number


@dataclass
class TensoM:
    sensor: Sensor
    address: int = 1
    uses_crc: bool = True
    extra_byte: Literal["ignored", "refused", "unanswered"] = "ignored"
    """What one that uses no CRC makes of a request that has one."""
    has_serial: bool = True
    byte_s: float = 10 / 9600
    latency_s: float = 0.005

    def __post_init__(self) -> None:
        self.decimals = decimals_for(self.sensor.resolution / GRAVITY)
        self._pending = b""
        self._zero_kg = self._last_kg = 0.0
        self._streamed: int | None = None

    def receive(self, data: bytes) -> bytes:
        received = self._pending + data
        frames = list(_FRAME.finditer(received))
        self._pending = received[frames[-1].end() if frames else 0 :][-255:]
        replies = b""
        for frame in frames:
            body = frame[1].replace(b"\xff\xfe", b"\xff")
            if body[0] == self.address and len(body) > 1:
                if self._streamed:
                    replies += self._framed(self._obey(bytes((self._streamed,))))
                replies += self._framed(self._answer(body))
        return replies

    def _answer(self, body: bytes) -> bytes:
        if self.uses_crc:
            intact = len(body) > 2 and _remainder(body[:-1]) == body[-1]
            return self._obey(body[1:-1]) if intact else _BAD_CRC
        if len(body) > 2 and body[1] != _STREAM and self.extra_byte != "ignored":
            return _UNSUPPORTED if self.extra_byte == "refused" else b""
        return self._obey(body[1:])

    def _obey(self, request: bytes) -> bytes:
        opcode = request[0]
        if opcode in (_GROSS, _NET):
            return request[:1] + self._weight()
        if opcode == _SERIAL and self.has_serial:
            return request[:1] + (120_831).to_bytes(3)
        if opcode == _ZERO:
            zero_kg = self.sensor.read() / GRAVITY
            if abs(zero_kg) > _ZERO_RANGE * self.sensor.capacity / GRAVITY:
                return _OUTSIDE_ZERO_RANGE
            self._zero_kg = zero_kg
        elif opcode == _END_STREAM:
            self._streamed = None
        elif opcode == _STREAM and request[1:] in (bytes((_GROSS,)), bytes((_NET,))):
            self._streamed = request[1]
        else:
            return _UNSUPPORTED
        return request[:1]

    def _weight(self) -> bytes:
        step_n = self.sensor.resolution
        force_n = round(self.sensor.read() / step_n) * step_n
        weight_kg = force_n / GRAVITY - self._zero_kg
        counts = round(abs(weight_kg) * 10**self.decimals)
        flags = (
            (weight_kg < 0) << 7
            | (abs(weight_kg - self._last_kg) <= step_n / GRAVITY) << 4
            | (abs(force_n) > self.sensor.capacity or counts > 999_999) << 3
            | self.decimals
        )
        self._last_kg = weight_kg
        return bytes.fromhex(f"{counts % 1_000_000:06}")[::-1] + bytes((flags,))

    def _framed(self, reply: bytes) -> bytes:
        if not reply:
            return b""
        body = bytes((self.address,)) + reply
        if self.uses_crc:
            body += bytes((_remainder(body),))
        return b"\xff" + body.replace(b"\xff", b"\xff\xfe") + b"\xff\xff"
