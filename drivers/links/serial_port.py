import os
import sys
import time

import serial

from drivers.links.port import LineSettings
from drivers.links.usb import port_name

if sys.platform == "win32":
    _NOT_OS_ERRORS: tuple[type[Exception], ...] = (ValueError,)
else:
    import termios

    _NOT_OS_ERRORS = (ValueError, termios.error)

# Changing pyserial's time-out reconfigures the port, so it stays fixed and reads are looped.
_SLICE_S = 0.005
_WRITE_S = 0.5


def format_for(name: str, line: LineSettings) -> str:
    """A pseudo-terminal has no parity, and rejects a second attempt to give it any."""
    return "8N1" if os.path.realpath(name).startswith("/dev/pts/") else line.format


class SerialPort:
    def __init__(self, address: str, line: LineSettings) -> None:
        try:
            name = port_name(address) if address.startswith("usb:") else address
            data_bits, parity, stop_bits = tuple(format_for(name, line))
            self._serial = serial.serial_for_url(
                name,
                do_not_open=True,
                baudrate=line.baud,
                bytesize=int(data_bits),
                parity=parity,
                stopbits=int(stop_bits),
                timeout=_SLICE_S,
                write_timeout=None if "://" in address else _WRITE_S,
                exclusive=True,
            )
            self._serial.dtr, self._serial.rts = line.dtr, line.rts
            self._serial.open()
        except _NOT_OS_ERRORS as error:
            raise OSError(*error.args) from error

    def write(self, data: bytes) -> None:
        self._serial.write(data)

    def read(self, timeout_s: float) -> bytes:
        deadline = time.perf_counter() + timeout_s
        while not (waiting := self._serial.in_waiting):
            if time.perf_counter() >= deadline:
                return b""
            if first := self._serial.read(1):
                return first + self._serial.read(self._serial.in_waiting)
        return self._serial.read(waiting)

    def close(self) -> None:
        self._serial.close()
