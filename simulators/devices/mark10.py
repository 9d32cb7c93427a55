"""A Mark-10 M5I indicator or Series 5 gauge, as it leaves the factory. It does not stream."""

import re

from simulators.devices.device import LineBuffer, decimals_for
from simulators.physics.sensor import GRAVITY, Sensor

_UNITS = {
    b"N": ("N", 1.0),
    b"KN": ("kN", 1e3),
    b"MN": ("mN", 1e-3),
    b"KG": ("kgF", GRAVITY),
    b"G": ("gF", GRAVITY / 1000),
    b"LB": ("lbF", 0.45359237 * GRAVITY),
    b"OZ": ("ozF", 0.45359237 * GRAVITY / 16),
}
_TEXTS = {b"RN": b"Series 5", b"RM": b"M5I", b"RV": b"V1.00", b"RS": b"3680412"}
_GREATEST = {b"FLTC": 10, b"FLTP": 10, b"AOUT": 250, b"AOFF": 30, b"IPOL": 1, b"OPOL": 1}
_SETTING = re.compile(rb"([A-Z]{4})(.*)", re.DOTALL)


class Mark10:
    byte_s = 10 / 115200
    latency_s = 0.005

    def __init__(
        self, sensor: Sensor, overload_reply: bytes | None = b"OVER", series_5: bool = False
    ) -> None:
        """The reply to an overload is not documented. With None, numbers go on being sent."""
        self._sensor = sensor
        self._lacks = (b"IPOL", b"OPOL") if series_5 else ()
        self._overload_reply = overload_reply
        self._requests = LineBuffer(b"\r")
        self._unit, self._mode, self._form = b"LB", b"CUR", b"FULL"
        self._numbers = {b"FLTC": 8, b"FLTP": 1, b"AOUT": 0, b"AOFF": 5, b"IPOL": 0, b"OPOL": 0}
        self._zero_n = self._tension_n = self._compression_n = 0.0

    def receive(self, data: bytes) -> bytes:
        replies = (self._obey(line) for line in self._requests.lines(data))
        return b"".join(reply + b"\r\n" for reply in replies if reply)

    def displayed(self) -> bytes:
        return self._reading(self._mode)

    def _obey(self, command: bytes) -> bytes | None:
        if len(command) > 25:
            return b"*51"
        if command in (b"?", b"?C", b"?PT", b"?PC"):
            return self._reading(command[1:] or self._mode)
        if command in _TEXTS:
            return _TEXTS[command]
        if command == b"LIST":
            return self._list()
        if command in _UNITS:
            self._unit = command
        elif command in (b"CUR", b"PT", b"PC"):
            self._mode = command
        elif command in (b"FULL", b"NUM"):
            self._form = command
        elif command in (b"Z", b"CLR"):
            self._tension_n = self._compression_n = 0.0
            self._zero_n = self._sensor.read() if command == b"Z" else self._zero_n
        elif command != b"SAVE":
            return self._set_number(command)
        return None

    def _set_number(self, command: bytes) -> bytes | None:
        match = _SETTING.fullmatch(command)
        if not match or match[1] not in _GREATEST or match[1] in self._lacks:
            return b"*10"
        if not match[2].isdigit():
            return b"*21"
        if int(match[2]) > _GREATEST[match[1]]:
            return b"*22"
        self._numbers[match[1]] = int(match[2])
        return None

    def _list(self) -> bytes:
        n = self._numbers
        sign = b"" if self._lacks else b"IPOL%d;OPOL%d;" % (n[b"IPOL"], n[b"OPOL"])
        return b"V1.00;%s;%s;FLTC%d;FLTP%d;AOUT%02d;AOFF%d;%s;%sMIT;POL;B0" % (
            *(_UNITS[self._unit][0].upper().encode(), self._mode),
            *(n[b"FLTC"], n[b"FLTP"], n[b"AOUT"], n[b"AOFF"], self._form, sign),
        )

    def _reading(self, which: bytes) -> bytes:
        gross_n = self._sensor.read()
        if self._overload_reply and abs(gross_n) > 1.1 * self._sensor.capacity:
            return self._overload_reply
        live_n = gross_n - self._zero_n
        self._tension_n = min(self._tension_n, live_n)
        self._compression_n = max(self._compression_n, live_n)
        force_n = {b"PT": self._tension_n, b"PC": self._compression_n}.get(which, live_n)
        if self._numbers[b"IPOL"]:
            force_n = -force_n
        if self._numbers[b"OPOL"]:
            force_n = abs(force_n)
        name, size_n = _UNITS[self._unit]
        step = self._sensor.resolution
        decimals = decimals_for(step / size_n)
        number = f"{round(force_n / step) * step / size_n:z.{decimals}f}"
        return (f"{number} {name}" if self._form == b"FULL" else number).encode()
