"""A Laumas TLB weight transmitter, set to kilograms."""

from collections.abc import Sequence

from simulators.clock import VirtualClock
from simulators.devices.modbus import BAD_ADDRESS, BAD_VALUE, ModbusException, ModbusUnit
from simulators.physics.sensor import GRAVITY, Sensor

_DIVISIONS_KG = (
    *(100, 50, 20, 10, 5, 2, 1),
    *(0.5, 0.2, 0.1, 0.05, 0.02, 0.01),
    *(0.005, 0.002, 0.001, 0.0005, 0.0002, 0.0001),
)
_COMMAND = 5
_NOTHING, _TARE, _ZERO, _GROSS, _LOCK, _UNLOCK = 0, 7, 8, 9, 21, 22
_ZERO_RANGE = 0.02


class Laumas:
    byte_s = 10 / 9600
    latency_s = 0.004

    def __init__(
        self, sensor: Sensor, clock: VirtualClock, address: int = 1, twos_complement: bool = False
    ) -> None:
        """Some firmware may send a negative weight as such, and not as its magnitude."""
        self._twos_complement = twos_complement
        self.receive = ModbusUnit(self, clock, address, (3, 16), 32).receive
        self.unit_code = 0
        self._sensor = sensor
        wanted_kg = sensor.resolution / GRAVITY
        self._index = min(range(19), key=lambda index: abs(_DIVISIONS_KG[index] - wanted_kg))
        self._counts_per_kg: int = 10 ** max(0, (self._index - 4) // 3)
        self._division: int = round(_DIVISIONS_KG[self._index] * self._counts_per_kg)
        self._capacity = sensor.capacity / GRAVITY * self._counts_per_kg
        self._zero = self._tare = self._peak = self._last = self._command = 0

    def read(self, first: int, count: int) -> Sequence[int]:
        if first + count > 14:
            raise ModbusException(BAD_ADDRESS)
        gross = self._gross()
        net = gross - self._tare
        if abs(gross) > abs(self._peak):
            self._peak = gross
        status = (
            (0b1100 if abs(gross) > 1.1 * self._capacity else 0)
            | (gross < 0) << 7
            | (net < 0) << 8
            | (self._peak < 0) << 9
            | (self._tare != 0) << 10
            | (abs(gross - self._last) <= self._division) << 11
            | (gross == 0) << 12
        )
        self._last = gross
        registers = (
            *(105, 11, 2024, 40417, 0, self._command, status),
            *self._words(gross),
            *self._words(net),
            *self._words(self._peak),
            self.unit_code << 8 | self._index,
        )
        return registers[first : first + count]

    def write(self, register: int, value: int) -> None:
        if register != _COMMAND:
            raise ModbusException(BAD_ADDRESS)
        if value not in (_NOTHING, _TARE, _ZERO, _GROSS, _LOCK, _UNLOCK):
            raise ModbusException(BAD_VALUE)
        if value == self._command:  # A command acts again only after a 0.
            return
        self._command = value
        if value in (_TARE, _GROSS):
            self._tare = self._gross() if value == _TARE else 0
        elif value == _ZERO and abs(gross := self._gross()) <= _ZERO_RANGE * self._capacity:
            self._zero += gross

    def _words(self, counts: int) -> tuple[int, int]:
        return divmod(counts % 2**32 if self._twos_complement else abs(counts), 0x10000)

    def _gross(self) -> int:
        divisions: int = round(self._sensor.read() / GRAVITY / _DIVISIONS_KG[self._index])
        return divisions * self._division - self._zero
