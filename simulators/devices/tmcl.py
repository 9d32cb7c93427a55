"""A Trinamic TMCM-1260 stepper module."""

import struct

from simulators.clock import VirtualClock
from simulators.physics.motor import Motor

_FIELDS = struct.Struct(">BBBBi")
_HOST = 2
_DONE, _BAD_CHECKSUM, _BAD_COMMAND, _BAD_TYPE, _BAD_VALUE = 100, 1, 2, 3, 4
_ROR, _ROL, _MST, _MVP, _SAP, _GAP, _SGP, _GGP, _VERSION = 1, 2, 3, 4, 5, 6, 9, 10, 136
_RFS = 13
_HEARTBEAT = 68
_FORGETS_AFTER_S = 0.005


class _Refusal(Exception):
    pass


class Tmcl:
    byte_s = 10 / 9600
    latency_s = 0.001

    def __init__(
        self,
        motor: Motor,
        clock: VirtualClock,
        steps_per_unit: float,
        address: int = 1,
        has_heartbeat: bool = True,
    ) -> None:
        """The motor's unit is the millimetre on an axis, and the turn on a spindle."""
        self._motor = motor
        self._clock = clock
        self._steps = steps_per_unit
        self._address = address
        self._axis = {0: 0, 2: 0, 4: 51200, 5: 51200, 6: 128, 7: 32, 17: 51200, 140: 8, 255: 1}
        self._axis |= {193: 1, 194: 51200, 195: 5120}
        self._origin = 0.0
        self._searching = False
        self._globals = {65: 0, 66: address, 76: _HOST} | ({_HEARTBEAT: 0} if has_heartbeat else {})
        self._pending = b""
        self._heard_s = 0.0

    def receive(self, data: bytes) -> bytes:
        if self._pending and self._clock.time_s - self._heard_s <= _FORGETS_AFTER_S:
            data = self._pending + data
        self._heard_s = self._clock.time_s
        replies = b""
        while len(data) >= 9:
            replies += self._answer(data[:9])
            data = data[9:]
        self._pending = data
        return replies

    def _answer(self, request: bytes) -> bytes:
        address, command, kind, bank, value = _FIELDS.unpack_from(request)
        if address != self._address:
            return b""
        if sum(request[:8]) % 256 != request[8]:
            return self._reply(_BAD_CHECKSUM, 0, 0)
        if (command, kind) == (_VERSION, 0):
            return bytes((_HOST,)) + b"1260V144"
        try:
            return self._reply(_DONE, command, self._obey(command, kind, bank, value))
        except _Refusal as refusal:
            return self._reply(refusal.args[0], command, 0)
        finally:
            self._motor.stop_after(self._globals.get(_HEARTBEAT, 0) / 1000 or None)

    def _reply(self, status: int, command: int, value: int) -> bytes:
        body = _FIELDS.pack(_HOST, self._address, status, command, value)
        return body + bytes((sum(body) % 256,))

    def _obey(self, command: int, kind: int, bank: int, value: int) -> int:
        if bank != 0:
            raise _Refusal(_BAD_VALUE)
        self._notice_home()
        if command in (_GAP, _RFS):
            return self._axis_parameter(kind) if command == _GAP else self._search(kind)
        if command in (_ROR, _ROL, _MST):
            self._axis[2] = {_ROR: value, _ROL: -value, _MST: 0}[command]
            self._motor.run(self._axis[2] / self._steps)
        elif command == _MVP and kind in (0, 1):
            self._axis[0] = value + (self._axis[0] if kind else 0)
            target = self._origin + self._axis[0] / self._steps
            self._motor.move_to(target, self._axis[4] / self._steps)
        elif command == _SAP and kind in self._axis:
            self._set_axis_parameter(kind, value)
        elif command == _GGP and kind in self._globals:
            return self._globals[kind]
        elif command == _SGP and kind in self._globals:
            if not 0 <= value <= 65535:
                raise _Refusal(_BAD_VALUE)
            self._globals[kind] = value
        else:
            raise _Refusal(_BAD_TYPE if command in (_MVP, _SAP, _GGP, _SGP) else _BAD_COMMAND)
        return value

    def _search(self, kind: int) -> int:
        if kind > 2:
            raise _Refusal(_BAD_TYPE)
        if kind < 2:
            self._searching = kind == 0
            self._motor.run(-self._axis[194] / self._steps if self._searching else 0)
        return self._searching and kind == 2

    def _notice_home(self) -> None:
        if self._searching and self._motor.state()[0] <= self._motor.lowest:
            self._origin, self._axis[0], self._searching = self._motor.lowest, 0, False

    def _set_axis_parameter(self, number: int, value: int) -> None:
        if number in (4, 5, 17) and value <= 0:
            raise _Refusal(_BAD_VALUE)
        self._axis[number] = value
        if number == 5:
            self._motor.acceleration = value / self._steps

    def _axis_parameter(self, number: int) -> int:
        position, speed = self._motor.state()
        count = round((position - self._origin) * self._steps)
        if number == 1:
            return (count + 2**31) % 2**32 - 2**31
        if number == 3:
            return round(speed * self._steps)
        if number == 8:
            return not speed and count == self._axis[0]
        if number in (9, 207):
            return self._motor.inputs & 1 if number == 9 else self._motor.stalled
        if number in (10, 11):
            return (
                position >= self._motor.highest if number == 10 else position <= self._motor.lowest
            )
        if number not in self._axis:
            raise _Refusal(_BAD_TYPE)
        return self._axis[number]
