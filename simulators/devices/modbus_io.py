"""A Modbus I/O module with eight inputs and sixteen outputs."""

import math
import struct
from collections.abc import Callable

from simulators.clock import VirtualClock
from simulators.devices.modbus import BAD_ADDRESS, BAD_FUNCTION, BAD_VALUE, with_crc

_INPUTS, _OUTPUTS, _PULSES = 8, 16, 0x0200


class ModbusIo:
    byte_s = 10 / 9600
    latency_s = 0.003

    def __init__(
        self, clock: VirtualClock, tcp: bool = False, watchdog_s: float | None = None
    ) -> None:
        """With no watchdog, it has Waveshare's pulses."""
        self.inputs: Callable[[], int] = lambda: 0
        self.on_change: Callable[[], None] = lambda: None
        self.disobeys: set[int] = set()
        """The outputs that echo a write and stay as they are."""
        self._clock = clock
        self._tcp = tcp
        self._watchdog_s = watchdog_s
        self._on_until_s = [-math.inf] * _OUTPUTS
        self._heard_s = 0.0

    def is_on(self, output: int) -> bool:
        now_s = self._clock.time_s
        if self._watchdog_s and now_s - self._heard_s > self._watchdog_s:
            self._on_until_s = [-math.inf] * _OUTPUTS
        return now_s < self._on_until_s[output]

    def receive(self, data: bytes) -> bytes:
        body = data[6:] if self._tcp else data[:-2]
        intact = data[2:6] == b"\0\0\0\6" if self._tcp else with_crc(body) == data
        if not intact or len(body) != 6 or body[0] != 1:
            return b""
        self.is_on(0)
        self._heard_s = self._clock.time_s
        reply = body[:1] + self._perform(*struct.unpack(">BHH", body[1:]))
        return data[:4] + len(reply).to_bytes(2) + reply if self._tcp else with_crc(reply)

    def _perform(self, function: int, first: int, word: int) -> bytes:
        if function == 5:
            refusal = self._write(first, word)
            return bytes((0x85, refusal)) if refusal else struct.pack(">BHH", 5, first, word)
        if function not in (1, 2):
            return bytes((function | 0x80, BAD_FUNCTION))
        if not 0 < word <= (_OUTPUTS if function == 1 else _INPUTS) - first:
            return bytes((function | 0x80, BAD_ADDRESS))
        levels: int = (
            sum(self.is_on(n) << n for n in range(_OUTPUTS)) if function == 1 else self.inputs()
        )
        size = (word + 7) // 8
        return bytes((function, size)) + (levels >> first & (1 << word) - 1).to_bytes(
            size, "little"
        )

    def _write(self, coil: int, word: int) -> int | None:
        is_pulse = coil >= _PULSES and not self._watchdog_s
        output = coil - _PULSES * is_pulse
        if output >= _OUTPUTS:
            return BAD_ADDRESS
        if not is_pulse and word not in (0, 0xFF00):
            return BAD_VALUE
        if output not in self.disobeys:
            lasts_s = word / 10 if is_pulse else math.inf if word else -math.inf
            self._on_until_s[output] = self._clock.time_s + lasts_s
        self.on_change()
        return None
