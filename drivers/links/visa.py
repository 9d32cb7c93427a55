"""VISA resources: GPIB, USB-TMC, LAN and serial. They are opened by name, never searched for."""

import errno
import time
from collections.abc import Iterator
from contextlib import contextmanager

import pyvisa
import serial
from pyvisa.constants import Parity, StatusCode, StopBits
from pyvisa.resources import MessageBasedResource, SerialInstrument, TCPIPSocket

from drivers.links.port import LineSettings
from drivers.links.serial_port import check_parity, format_for

_OPEN_MS = 2000
_WRITE_MS = 500
_SLICE_MS = 2
_CHUNK = 4096
_PARITIES = {"N": Parity.none, "E": Parity.even, "O": Parity.odd}
_STOP_BITS = {"1": StopBits.one, "2": StopBits.two}
_ERRNOS: dict[int, int] = {
    StatusCode.error_resource_not_found: errno.ENOENT,
    StatusCode.error_resource_busy: errno.EBUSY,
    StatusCode.error_resource_locked: errno.EBUSY,
    StatusCode.error_no_permission: errno.EACCES,
}


@contextmanager
def _as_os_errors() -> Iterator[None]:
    try:
        yield
    except pyvisa.VisaIOError as error:
        raise OSError(_ERRNOS.get(error.error_code, errno.EIO), error.description) from error
    except OSError:
        raise
    except Exception as error:  # PyVISA-py passes on whatever its back ends raise.
        # It waits out its time-out on a host that is off, and on Windows on one that refuses.
        if str(error).endswith(str(StatusCode.error_timeout.value)):
            raise OSError(errno.EHOSTUNREACH, "timed out") from error
        raise OSError(str(error)) from error


def _read(resource: MessageBasedResource, count: int) -> bytes:
    try:
        return resource.read_bytes(count, break_on_termchar=True)
    except pyvisa.VisaIOError as error:
        if error.error_code != StatusCode.error_timeout:
            raise
        return b""


class StreamPort:
    """A serial port or a raw socket, on which bytes come when they will."""

    def __init__(self, resource: MessageBasedResource) -> None:
        self._resource = resource
        # On a serial port a change of time-out reconfigures the line, and bounds writes too.
        resource.timeout = _WRITE_MS if isinstance(resource, SerialInstrument) else _SLICE_MS

    def write(self, data: bytes) -> None:
        with _as_os_errors():
            self._resource.write_raw(data)

    def read(self, timeout_s: float) -> bytes:
        deadline = time.perf_counter() + timeout_s
        received = b""
        with _as_os_errors():
            while len(received) < _CHUNK:
                if byte := self._next_byte():
                    received += byte
                elif received or time.perf_counter() >= deadline:
                    break
                else:
                    time.sleep(_SLICE_MS / 1000)
        return received

    def close(self) -> None:
        with _as_os_errors():
            self._resource.close()

    def _next_byte(self) -> bytes:
        """One at a time, because a longer read that times out throws away what it had."""
        if isinstance(self._resource, SerialInstrument) and not self._resource.bytes_in_buffer:
            return b""
        return _read(self._resource, 1)


class MessagePort:
    """A bus on which an instrument speaks only when read, and minds being read for nothing."""

    def __init__(self, resource: MessageBasedResource) -> None:
        self._resource = resource
        self._owed = self._awaited = False
        with _as_os_errors():
            self._clear()

    def write(self, data: bytes) -> None:
        with _as_os_errors():
            self._resource.timeout = _WRITE_MS
            if self._owed:  # Or the late reply would be read as the answer to this.
                self._clear()
            for message in data.splitlines(keepends=True):
                self._resource.write_raw(message)
        self._owed = self._awaited = True

    def read(self, timeout_s: float) -> bytes:
        if not (self._owed and self._awaited):
            time.sleep(timeout_s)
            return b""
        self._awaited = False
        with _as_os_errors():
            self._resource.timeout = max(1, round(timeout_s * 1000))
            reply = _read(self._resource, _CHUNK)
        self._owed = not reply.endswith(b"\n")
        return reply

    def close(self) -> None:
        with _as_os_errors():
            self._resource.close()

    def _clear(self) -> None:
        try:
            self._resource.clear()
        except pyvisa.VisaIOError as error:
            if error.error_code != StatusCode.error_nonsupported_operation:
                raise
            if self._owed:  # PyVISA-py cannot clear USB-TMC, so the late reply is read away.
                _read(self._resource, _CHUNK)


def open_resource(address: str, line: LineSettings) -> StreamPort | MessagePort:
    with _as_os_errors():
        resource = pyvisa.ResourceManager().open_resource(address, open_timeout=_OPEN_MS)
        try:
            if not isinstance(resource, MessageBasedResource):
                raise OSError(errno.EINVAL, address)
            if isinstance(resource, SerialInstrument):
                _configure(resource, format_for(address[4:].partition("::")[0], line), line.baud)
            if not isinstance(resource, SerialInstrument | TCPIPSocket):
                return MessagePort(resource)
            port = StreamPort(resource)
            # A maker's VISA checks parity by itself. PyVISA-py leaves that to pyserial.
            session = getattr(resource.visalib, "sessions", {}).get(resource.session)
            beneath = getattr(session, "interface", None)
            if "N" not in line.format and isinstance(beneath, serial.Serial):
                check_parity(beneath)
            return port
        except BaseException:
            resource.close()
            raise


def _configure(resource: SerialInstrument, line_format: str, baud: int) -> None:
    data_bits, parity, stop_bits = tuple(line_format)
    resource.baud_rate = baud
    resource.data_bits = int(data_bits)
    resource.parity = _PARITIES[parity]
    resource.stop_bits = _STOP_BITS[stop_bits]
