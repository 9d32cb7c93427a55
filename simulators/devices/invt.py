"""An INVT Goodrive inverter with a two-pole motor, set to take its commands from the bus."""

from collections.abc import Sequence

from simulators.clock import VirtualClock
from simulators.devices.inverter import Output
from simulators.devices.modbus import ModbusException, ModbusUnit, read_range
from simulators.physics.motor import Motor

_COMMANDS, _GREATEST, _SOURCE, _TIME_OUT, _ON_BUS_LOSS = 0x0001, 0x0003, 0x0006, 0x0E04, 0x0E05
_REFUSED = 4
_OVER_CURRENT, _BUS_LOST = 6, 18


class Invt:
    byte_s = 11 / 19200
    latency_s = 0.005

    def __init__(
        self, motor: Motor, clock: VirtualClock, address: int = 1, stop_coasts: bool = False
    ) -> None:
        self._output = Output(motor, clock)
        self._unit = ModbusUnit(self, clock, address, (3, 6), 16)
        self._stop_coasts = stop_coasts
        self.parameters = {0: 2, _COMMANDS: 2, _GREATEST: 6000, _SOURCE: 8}
        self.parameters |= {_TIME_OUT: 0, _ON_BUS_LOSS: 0}
        self._centihertz = self._fault = 0

    def receive(self, data: bytes) -> bytes:
        if self._output.has_stalled:
            self._trip(_OVER_CURRENT)
        if self._output.was_unheard_for(self._time_out_s):
            self._trip(0 if self.parameters[_ON_BUS_LOSS] else _BUS_LOST)
        if reply := self._unit.receive(data):
            self._output.hear(self._time_out_s, coasts=True)
        return reply

    def read(self, first: int, count: int) -> Sequence[int]:
        output = self._output
        registers = self.parameters | {
            0x2100: 4 if self._fault else 1 if output.commanded or output.hertz else 3,
            0x2101: (not self._fault) | self.parameters[_COMMANDS] << 5,
            0x2102: self._fault,
            0x2103: 0x010C,
            0x3000: min(round(100 * output.hertz), 0xFFFF),
            0x3004: 41 if output.hertz else 0,
            0x3005: output.rpm,
        }
        return read_range(registers, first, count)

    def write(self, register: int, value: int) -> None:
        if register == 0x2000:
            self._obey(value)
        elif register == 0x2001 and value <= self.parameters[_GREATEST]:
            self._centihertz = value
            if self._output.commanded:
                self._output.run(value / 100)
        elif register & 0x7FFF in self.parameters and (
            register & 0x7FFF != _TIME_OUT or value <= 600
        ):
            self.parameters[register & 0x7FFF] = value
        else:
            raise ModbusException(_REFUSED)

    def _obey(self, command: int) -> None:
        if not 1 <= command <= 7:
            raise ModbusException(_REFUSED)
        if command == 7:
            self._fault = 0
        elif self.parameters[_COMMANDS] != 2 or self._fault:
            pass
        elif command <= 4:
            self._output.run(self._centihertz / 100)
        elif command == 6 or self._stop_coasts:
            self._output.cut()
        else:
            self._output.ramp_down()

    @property
    def _time_out_s(self) -> float | None:
        return (
            None if self.parameters[_ON_BUS_LOSS] == 1 else self.parameters[_TIME_OUT] / 10 or None
        )

    def _trip(self, code: int) -> None:
        self._fault = self._fault or code
        self._output.cut()
