"""A Riftek RF60x laser sensor. The sensor's capacity is its range."""

import re
from collections.abc import Sequence

from simulators.clock import VirtualClock
from simulators.devices.modbus import BAD_ADDRESS, ModbusException, ModbusUnit
from simulators.physics.sensor import Sensor

_REQUEST = re.compile(
    rb"[\x00-\x7f](?:[\x81\x85-\x88]|[\x82\x84][\x80-\x8f]{2}|\x83[\x80-\x8f]{4})", re.DOTALL
)
_IDENTIFY, _READ, _WRITE, _SAVE, _LATCH, _RESULT, _STREAM = range(1, 8)
_TYPE, _FIRMWARE, _SERIAL, _BASE_MM = 63, 144, 17185, 80
_COUNTS = 16384
_LASER, _MODE = 0x00, 0x02


def _count(sensor: Sensor) -> int:
    """Zero when there is no target in range."""
    count = round(sensor.read() / sensor.capacity * _COUNTS)
    return count if 0 < count <= _COUNTS else 0


class Riftek:
    """In its binary protocol."""

    byte_s = 11 / 9600
    latency_s = 0.001

    def __init__(self, sensor: Sensor, clock: VirtualClock, address: int = 1) -> None:
        self.parameters = {_LASER: 1, _MODE: 0, 0x03: address, 0x04: 4, 0x06: 1, 0x10: 2}
        self.parameters |= {0x08: 5000 % 256, 0x09: 5000 // 256, 0x17: 0, 0x18: 0, 0x8A: 0}
        self._sensor = sensor
        self._clock = clock
        self._pending = b""
        self._counter = self._result = 0
        self._sample: int | None = None
        self._latched = self._streaming = False

    def receive(self, data: bytes) -> bytes:
        received = self._pending + data
        requests = list(_REQUEST.finditer(received))
        self._pending = received[requests[-1].end() if requests else 0 :][-5:]
        replies = b""
        for request in requests:
            address, code, *nibbles = (byte & 0x7F for byte in request[0])
            if self._streaming:  # Any request ends the stream, with a result already on its way.
                replies += self._measure()
                self._streaming = False
            if address in (0, self.parameters[0x03]):
                values = [low + 16 * high for low, high in zip(*[iter(nibbles)] * 2, strict=True)]
                replies += self._obey(code, values)
        return replies

    def _obey(self, code: int, values: list[int]) -> bytes:
        if code == _IDENTIFY:
            words = (_SERIAL, _BASE_MM, round(self._sensor.capacity))
            return self._packet(
                bytes((_TYPE, _FIRMWARE)) + b"".join(word.to_bytes(2, "little") for word in words)
            )
        if code in (_READ, _SAVE):
            return self._packet(
                bytes(values if code == _SAVE else [self.parameters.get(values[0], 0)])
            )
        if code in (_RESULT, _STREAM):
            self._streaming = code == _STREAM
            return self._measure()
        if code == _WRITE:
            self.parameters[values[0]] = values[1]
        elif code == _LATCH:
            self._result, self._latched = _count(self._sensor), True
        return b""

    def _measure(self) -> bytes:
        period_us = max(1, self.parameters[0x08] + 256 * self.parameters[0x09])
        sample = int(self._clock.time_s * 1e6 / period_us)
        is_new = self._latched or (sample != self._sample and not self.parameters[_MODE] & 1)
        if is_new and not self._latched:
            self._result = _count(self._sensor) if self.parameters[_LASER] else 0
        self._sample, self._latched = sample, False
        return self._packet(self._result.to_bytes(2, "little"), is_new)

    def _packet(self, data: bytes, is_new: bool = False) -> bytes:
        self._counter = (self._counter + 1) % 4
        top = 0x80 + 0x40 * is_new + 0x10 * self._counter
        return bytes(top + nibble for byte in data for nibble in (byte % 16, byte // 16))


class ModbusRiftek:
    byte_s = 11 / 9600
    latency_s = 0.004

    def __init__(
        self, sensor: Sensor, clock: VirtualClock, address: int = 1, first_address: int = 1
    ) -> None:
        """Whether the manual's register 1 has address 1 or 0 on the wire is not known."""
        self.receive = ModbusUnit(self, clock, address, (4,), 6).receive
        self._sensor = sensor
        self._first_address = first_address

    def read(self, first: int, count: int) -> Sequence[int]:
        range_mm = round(self._sensor.capacity)
        inputs = (_TYPE, _FIRMWARE, _SERIAL, _BASE_MM, range_mm, _count(self._sensor))
        start = first - self._first_address
        if not 0 <= start <= len(inputs) - count:
            raise ModbusException(BAD_ADDRESS)
        return inputs[start : start + count]

    def write(self, register: int, value: int) -> None:
        raise ModbusException(BAD_ADDRESS)
