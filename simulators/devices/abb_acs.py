"""An ABB ACS550 inverter in the ABB Drives profile, with its reference in rpm."""

from collections.abc import Sequence

from simulators.clock import VirtualClock
from simulators.devices.inverter import Output
from simulators.devices.modbus import BAD_ADDRESS, ModbusException, ModbusUnit, read_range
from simulators.physics.motor import Motor

_ON, _NO_COAST, _RUNS, _RESET, _BUS = 1 << 0, 1 << 1, 0x7F, 1 << 7, 1 << 10
_OVER_CURRENT, _BUS_LOST = 1, 28


class AbbAcs:
    byte_s = 11 / 19200
    latency_s = 0.005

    def __init__(
        self, motor: Motor, clock: VirtualClock, address: int = 1, pole_pairs: int = 1
    ) -> None:
        self._output = Output(motor, clock, pole_pairs)
        self._unit = ModbusUnit(self, clock, address, (3, 6, 16), 32)
        self.parameters = {401: 0, 1001: 10, 1102: 0, 1103: 8, 1105: 3600, 3018: 1, 3019: 30}
        self.parameters |= {5302: address, 5305: 0, 5310: 103, 5311: 104, 9802: 1, 9904: 1}
        self._word, self._reference = _NO_COAST, 0
        self._tripped, self._barred = False, True

    def receive(self, data: bytes) -> bytes:
        if self._output.has_stalled:
            self._trip(_OVER_CURRENT)
        if self._output.was_unheard_for(self._time_out_s):
            self._trip(_BUS_LOST)
        if reply := self._unit.receive(data):
            self._output.hear(self._time_out_s, coasts=True)
        return reply

    def read(self, first: int, count: int) -> Sequence[int]:
        output = self._output
        status = (
            (not self._tripped)
            | output.commanded * 0b110
            | self._tripped << 3
            | bool(self._word & _NO_COAST) << 4
            | 1 << 5
            | self._barred << 6
            | 1 << 9
            | 1 << 12
        )
        registers = {number - 1: value for number, value in self.parameters.items()}
        registers |= {0: self._word, 1: self._reference, 2: 0, 3: status}
        registers |= {4: min(round(10 * output.hertz), 0x7FFF), 5: 41 if output.hertz else 0}
        return read_range(registers, first, count)

    def write(self, register: int, value: int) -> None:
        if register == 0:
            if value & ~self._word & _RESET:
                self._tripped = False
            self._word = value
        elif register == 1:
            self._reference = value
        elif register + 1 in self.parameters:
            self.parameters[register + 1] = value
        else:
            raise ModbusException(BAD_ADDRESS)
        if self._word & _BUS and self.parameters[1001] == 10 and not self._tripped:
            self._drive()

    def _drive(self) -> None:
        """It starts only once it has been prepared with the first bit low."""
        word, output = self._word, self._output
        self._barred = not word & _NO_COAST or (self._barred and bool(word & _ON))
        if not word & _NO_COAST:
            output.cut()
        elif word & _RUNS == _RUNS and not self._barred:
            rpm = self._reference / 20_000 * self.parameters[1105]
            output.run(rpm / 60 / output.turns_per_cycle)
        else:
            output.ramp_down()

    @property
    def _time_out_s(self) -> float | None:
        return self.parameters[3019] / 10 if self.parameters[3018] == 1 else None

    def _trip(self, code: int) -> None:
        if not self._tripped:
            self.parameters[401] = code
        self._tripped = self._barred = True
        self._output.cut()
