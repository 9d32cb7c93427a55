import os
import select
import sys
import time
from contextlib import suppress

import serial

from drivers.links.port import LineSettings
from drivers.links.usb import device_name
from drivers.wording import _

if sys.platform == "win32":
    _NOT_OS_ERRORS: tuple[type[Exception], ...] = (ValueError,)
else:
    import termios

    _NOT_OS_ERRORS = (ValueError, termios.error)

# Changing pyserial's time-out reconfigures the port, so it stays fixed and reads are looped.
_SLICE_S = 0.005
_WRITE_S = 0.5
_CHUNK = 4096
_PORTS_ARE_FILES = sys.platform != "win32"


def format_for(name: str, line: LineSettings) -> str:
    """A pseudo-terminal has no parity, and rejects a second attempt to give it any."""
    return "8N1" if os.path.realpath(name).startswith("/dev/pts/") else line.format


def check_parity(port: serial.Serial) -> None:
    """Have a character with a parity error read as NUL, which no reply holds in its place.

    pyserial sends parity, and passes on whatever comes. Any change of its settings undoes this.
    """
    if sys.platform == "win32":
        import ctypes

        from serial import win32

        settings, handle = win32.DCB(), vars(port)["_port_handle"]
        win32.GetCommState(handle, ctypes.byref(settings))
        settings.fErrorChar, settings.ErrorChar = 1, b"\0"
        if not win32.SetCommState(handle, ctypes.byref(settings)):
            raise ctypes.WinError()
    else:
        settings = termios.tcgetattr(port.fileno())
        settings[0] = settings[0] & ~(termios.IGNPAR | termios.PARMRK) | termios.INPCK
        termios.tcsetattr(port.fileno(), termios.TCSANOW, settings)


def _read_file(descriptor: int, timeout_s: float) -> bytes:
    """One wait and one read, where pyserial would wake for each slice and ask for the count."""
    if not select.select([descriptor], [], [], timeout_s)[0]:
        return b""
    if data := os.read(descriptor, _CHUNK):
        return data
    # An adapter that has been pulled out is always ready, and gives nothing.
    raise ConnectionResetError(_("The other end closed the connection."))


class SerialPort:
    def __init__(self, address: str, line: LineSettings) -> None:
        try:
            name = device_name(address) if address.startswith("usb:") else address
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
            if "N" not in line.format and "://" not in name:
                check_parity(self._serial)
        except _NOT_OS_ERRORS as error:
            raise OSError(*error.args) from error
        is_file = _PORTS_ARE_FILES and "://" not in name
        self._descriptor = self._serial.fileno() if is_file else None

    def write(self, data: bytes) -> None:
        if self._descriptor is not None:
            with suppress(BlockingIOError):
                data = data[os.write(self._descriptor, data) :]
        if data:  # pyserial waits for room, up to its time-out.
            self._serial.write(data)

    def read(self, timeout_s: float) -> bytes:
        if self._descriptor is not None:
            return _read_file(self._descriptor, timeout_s)
        deadline = time.perf_counter() + timeout_s
        while not (waiting := self._serial.in_waiting):
            if time.perf_counter() >= deadline:
                return b""
            if first := self._serial.read(1):
                return first + self._serial.read(self._serial.in_waiting)
        return self._serial.read(waiting)

    def close(self) -> None:
        self._serial.close()
