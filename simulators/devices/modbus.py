"""The answering side of Modbus RTU."""

import struct
from collections.abc import Collection, Mapping, Sequence
from functools import lru_cache
from typing import Protocol

from simulators.clock import VirtualClock

BAD_FUNCTION, BAD_ADDRESS, BAD_VALUE = 1, 2, 3

_FRAME_GAP_S = 0.02


class ModbusException(Exception):
    def __init__(self, code: int) -> None:
        self.code = code


class Registers(Protocol):
    def read(self, first: int, count: int) -> Sequence[int]: ...

    def write(self, register: int, value: int) -> None: ...


@lru_cache(maxsize=256)
def _shifted(low_byte: int) -> int:
    for _ in range(8):
        low_byte, fell_out = divmod(low_byte, 2)
        low_byte ^= 0xA001 * fell_out
    return low_byte


@lru_cache(maxsize=1024)
def with_crc(body: bytes) -> bytes:
    crc = 0xFFFF
    for byte in body:
        crc = crc >> 8 ^ _shifted(crc & 0xFF ^ byte)
    return body + struct.pack("<H", crc)


def read_range(registers: Mapping[int, int], first: int, count: int) -> list[int]:
    try:
        return [registers[register] for register in range(first, first + count)]
    except KeyError:
        raise ModbusException(BAD_ADDRESS) from None


class ModbusUnit:
    def __init__(
        self,
        registers: Registers,
        clock: VirtualClock,
        address: int,
        functions: Collection[int],
        most_registers: int,
    ) -> None:
        self._registers = registers
        self._clock = clock
        self._address = address
        self._functions = functions
        self._most_registers = most_registers
        self._pending = b""
        self._heard_s = 0.0

    def receive(self, data: bytes) -> bytes:
        if self._clock.time_s - self._heard_s > _FRAME_GAP_S:
            self._pending = b""
        self._heard_s = self._clock.time_s
        frame = self._pending + data
        # A damaged frame gets no reply, and is forgotten at the next silence.
        if len(frame) < 4 or with_crc(frame[:-2]) != frame:
            self._pending = frame[-256:]
            return b""
        self._pending = b""
        if frame[0] != self._address:
            return b""
        try:
            return with_crc(frame[:2] + self._perform(frame[1], frame[2:-2]))
        except ModbusException as refusal:
            return with_crc(bytes((self._address, frame[1] | 0x80, refusal.code)))

    def _perform(self, function: int, data: bytes) -> bytes:
        if function not in self._functions:
            raise ModbusException(BAD_FUNCTION)
        if len(data) < 4:
            raise ModbusException(BAD_VALUE)
        first, word = struct.unpack_from(">HH", data)
        if function == 6:
            self._registers.write(first, word)
            return data
        if not 1 <= word <= self._most_registers:
            raise ModbusException(BAD_VALUE)
        if function != 16:
            return struct.pack(f">B{word}H", 2 * word, *self._registers.read(first, word))
        if len(data) != 5 + 2 * word:
            raise ModbusException(BAD_VALUE)
        for offset, value in enumerate(struct.unpack_from(f">{word}H", data, 5)):
            self._registers.write(first + offset, value)
        return data[:4]
