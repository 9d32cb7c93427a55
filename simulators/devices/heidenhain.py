"""A Heidenhain ND 281 B or ND 287 readout with a linear scale."""

import re
from dataclasses import dataclass, field

from simulators.devices.device import decimals_for
from simulators.physics.sensor import Sensor

_STX, _ACK, _NAK = b"\x02", b"\x06", b"\x15"
_REQUEST = re.compile(rb"\x02|\x1b[^\r\x1b\x02]*\r")
_ACKNOWLEDGED = re.compile(rb"T000[0-9]|T010[0124]|S000[012]")


@dataclass
class Heidenhain:
    sensor: Sensor
    model: str = "ND-281 B"
    inches: bool = False
    referenced: bool = True
    blank_lines: int = 1
    pads_left: bool = False
    """In its identity. The manual does not show on which side."""
    byte_s: float = 11 / 9600
    latency_s: float = 0.005
    _pending: bytes = field(default=b"", init=False)

    def receive(self, data: bytes) -> bytes:
        if data == _STX:
            return self._measured_value()
        received = self._pending + data
        requests = list(_REQUEST.finditer(received))
        self._pending = received[requests[-1].end() if requests else 0 :][-100:]
        return b"".join(self._obey(request[0]) for request in requests)

    def _obey(self, request: bytes) -> bytes:
        if request == _STX:
            return self._measured_value()
        command = request[1:-1]
        if command == b"A0000":
            pad = str.rjust if self.pads_left else str.ljust
            lines = [pad(text, 10) for text in (self.model, "646118-01", "V1-01")]
        elif command == b"A0100":
            sign, digits = self._shown()
            lines = [f"{sign}{digits:>10}"]
        elif command == b"A0200":
            sign, digits = self._shown()
            lines = [f"{sign}{digits.replace('.', ''):0>9}"]
        elif command == b"A0900" and "287" not in self.model:
            lines = [f"{1 if self.referenced else 2}10000{self.inches:d}0000000"]
        else:
            return _ACK if _ACKNOWLEDGED.fullmatch(command) else _NAK
        return _STX + "".join(f"{line}\r\n" for line in lines).encode()

    def _measured_value(self) -> bytes:
        if "287" in self.model:  # What it answers is not documented.
            return b""
        sign, digits = self._shown()
        unit = '"' if self.inches else " "
        return f"{sign}{digits:>10} {unit}  \r\n".encode() + b"\n" * self.blank_lines

    def _shown(self) -> tuple[str, str]:
        step = self.sensor.resolution
        position = round(self.sensor.read() / step) * step
        decimals = max(1, decimals_for(step))
        if self.inches:
            position, decimals = position / 25.4, decimals + 1
        return "-" if position < 0 else "+", f"{abs(position):.{decimals}f}"
