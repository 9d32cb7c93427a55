"""A Delta MS300 inverter with a two-pole motor, set up for Modbus RTU and bus control."""

from collections.abc import Sequence

from simulators.clock import VirtualClock
from simulators.devices.inverter import Output
from simulators.devices.modbus import (
    BAD_ADDRESS,
    BAD_VALUE,
    ModbusException,
    ModbusUnit,
    read_range,
)
from simulators.physics.motor import Motor

_STOP_METHOD = 0x0016
_OVER_CURRENT, _EXTERNAL, _BUS_LOST, _BUS_LOST_WARNING = 3, 49, 58, 5
_ON_BUS_LOSS, _BUS_TIME_OUT = 0x0902, 0x0903
_GREATEST = {0x0014: 9, 0x0015: 5, 0x0706: 2, 0x070B: 10, _ON_BUS_LOSS: 3, _BUS_TIME_OUT: 1000}


class DeltaMs300:
    byte_s = 11 / 9600
    latency_s = 0.004

    def __init__(
        self, motor: Motor, clock: VirtualClock, address: int = 1, resumes: bool = False
    ) -> None:
        """With `resumes`, a lost bus is only a warning, and the next frame restarts the motor.

        The manuals do not say which this model does.
        """
        self._motor = motor
        self._output = Output(motor, clock)
        self._resumes = resumes
        self._unit = ModbusUnit(self, clock, address, (3, 6, 16), 20)
        self.parameters = {
            0x0000: 304,
            0x0001: 750,
            0x0006: 108,
            0x0014: 1,
            0x0015: 2,
            _STOP_METHOD: 0,
            0x0020: 1,
            0x0100: 6000,
            0x010C: 300,
            0x010D: 300,
            0x0706: 0,
            0x070B: 0,
            0x0900: address,
            0x0901: 96,
            _ON_BUS_LOSS: 1,
            _BUS_TIME_OUT: 30,
            0x0904: 13,
        }
        self._centihertz = self._fault = self._warning = 0
        self._commanded = False

    def receive(self, data: bytes) -> bytes:
        self._catch_up()
        if reply := self._unit.receive(data):
            self._output.hear(self._time_out_s, coasts=self.parameters[_ON_BUS_LOSS] == 2)
            if self._warning:
                self._warning = 0
                self._drive()
        return reply

    def read(self, first: int, count: int) -> Sequence[int]:
        hertz = self._output.hertz
        registers = self.parameters
        if first >= 0x2000:
            running = self._commanded or (self._motor.ignores_stop and hertz and not self._fault)
            sources = (registers[0x0014] == 1) << 8 | (registers[0x0015] == 2) << 10
            registers = {
                0x2100: self._warning << 8 | self._fault,
                0x2101: sources | (3 if running else 1 if hertz else 0),
                0x2102: self._centihertz,
                0x2103: min(round(100 * hertz), 0xFFFF),
                0x2104: 410 if hertz else 0,
                0x210C: self._output.rpm,
                0x210F: min(round(1000 * self._motor.load_kw), 0xFFFF) if hertz else 0,
                0x2210: self._motor.inputs,
            }
        return read_range(registers, first, count)

    def write(self, register: int, value: int) -> None:
        if register == 0x2000:
            if value & 3 and self.parameters[0x0015] == 2:
                self._commanded = value & 3 == 2 and not self._fault
        elif register == 0x2001:
            if value > self.parameters[0x0100]:
                raise ModbusException(BAD_VALUE)
            self._centihertz = value
        elif register == 0x2002:
            if value & 1:
                self._trip(_EXTERNAL)
            elif value & 2:
                self._fault = 0
        elif register not in self.parameters:
            raise ModbusException(BAD_ADDRESS)
        elif value > _GREATEST.get(register, 0xFFFF):
            raise ModbusException(BAD_VALUE)
        else:
            self.parameters[register] = value
        self._drive()

    @property
    def _time_out_s(self) -> float | None:
        stops = self.parameters[_ON_BUS_LOSS] in (1, 2)
        return self.parameters[_BUS_TIME_OUT] / 10 or None if stops else None

    def _catch_up(self) -> None:
        if self._motor.stalled and self._commanded:
            self._trip(_OVER_CURRENT)
        if self._output.was_unheard_for(self._time_out_s):
            if self._resumes:
                self._warning = _BUS_LOST_WARNING
            else:
                self._trip(_BUS_LOST)

    def _trip(self, code: int) -> None:
        self._fault, self._commanded = self._fault or code, False
        self._output.cut()

    def _drive(self) -> None:
        if self._commanded:
            self._output.run(self._centihertz / 100)
        elif self.parameters[_STOP_METHOD] and self._output.commanded:
            self._output.cut()
        else:
            self._output.ramp_down()
