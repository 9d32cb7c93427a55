"""A 34401A multimeter, with a bridge on its Input terminals and the excitation on Sense."""

import math
import re
from dataclasses import dataclass

from simulators.devices.device import LineBuffer
from simulators.physics.sensor import Sensor

_RANGES_V = (0.1, 1, 10, 100, 1000)
_CYCLES = (0.02, 0.2, 1, 10, 100)
_OPTIONAL_NODES = re.compile(r"^:?(SENS:)?|:DC")
_FUNCTIONS = ("VOLT", "VOLT:RAT", "VOLT:AC", "CURR", "CURR:AC", "RES", "FRES", "FREQ", "PER")
_SWITCHES = ("ZERO:AUTO", "INP:IMP:AUTO", "VOLT:RANG:AUTO")
_QUEUE = 20
_RESET_S = 0.4
_ANSWER_S = 0.018
_CYCLE_S = 2 / 50
"""With autozero, on 50 Hz mains."""


class _Error(Exception):
    pass


def _short(header: str) -> str:
    """A keyword's short form is its first four letters, or three if the fourth is a vowel."""
    short = re.sub(r"([A-Z]{3})(?:[AEIOU][A-Z]+|([A-Z])[A-Z]+)", r"\1\2", header.upper())
    return _OPTIONAL_NODES.sub("", short)


@dataclass
class ScpiBridge:
    sensor: Sensor
    sensitivity_mv_v: float = 2.0
    """At the sensor's capacity."""
    excitation_v: float = 4.0
    rs232: bool = True
    """Otherwise GPIB or LAN, which end a reply with LF alone and have no local mode."""
    identity: str = "HEWLETT-PACKARD,34401A,0,11-5-3"
    byte_s: float = 11 / 9600
    latency_s: float = 0.0

    def __post_init__(self) -> None:
        self._requests = LineBuffer(b"\n")
        self.switch_on()

    def switch_on(self) -> None:
        self.errors: list[str] = []
        self._remote = not self.rs232
        self._reset()

    def receive(self, data: bytes) -> bytes:
        self.latency_s = 0.002
        replies = ""
        for line in self._requests.lines(data):
            commands = filter(None, map(str.strip, line.decode("latin-1").split(";")))
            if answers := [answer for command in commands if (answer := self._answer(command))]:
                replies += ";".join(answers) + ("\r\n" if self.rs232 else "\n")
        return replies.encode()

    def _reset(self) -> None:
        self.function = "VOLT"
        self._numbers = {"VOLT:RANG": 10.0, "VOLT:NPLC": 10.0}
        self._switches = {"ZERO:AUTO": True, "INP:IMP:AUTO": False, "VOLT:RANG:AUTO": True}

    def _answer(self, command: str) -> str | None:
        header, _space, value = command.partition(" ")
        try:
            if header.endswith("?"):
                return self._query(_short(header[:-1]))
            self._obey(_short(header), value.strip())
        except _Error as error:
            self.errors.append(error.args[0])
            if len(self.errors) > _QUEUE:
                self.errors[_QUEUE - 1 :] = ['-350,"Too many errors"']
        return None

    def _query(self, header: str) -> str:
        if header == "READ":
            return f"{self._measure():+.8E}"
        if header == "SYST:ERR":
            return self.errors.pop(0) if self.errors else '+0,"No error"'
        if header in self._numbers:
            return f"{self._numbers[header]:+.8E}"
        if header in self._switches:
            return f"{self._switches[header]:d}"
        texts = {"*IDN": self.identity, "FUNC": f'"{self.function}"', "*OPC": "1"}
        if header not in texts:
            raise _Error('-113,"Undefined header"')
        return texts[header]

    def _obey(self, header: str, value: str) -> None:
        if header == "*RST":
            self._reset()
            self.latency_s += _RESET_S
        elif header == "*CLS":
            self.errors.clear()
        elif header in ("SYST:REM", "SYST:LOC"):
            if not self.rs232:
                raise _Error('+514,"Command allowed only with RS-232"')
            self._remote = header == "SYST:REM"
        elif header == "FUNC":
            if (function := _short(value.strip("\"'"))) not in _FUNCTIONS:
                raise _Error('-224,"Illegal parameter value"')
            self.function = function
        elif header in self._numbers:
            self._set_number(header, value)
        elif header in _SWITCHES:
            self._switches[header] = value.upper() in ("ON", "1")
        else:
            raise _Error('-113,"Undefined header"')

    def _set_number(self, header: str, value: str) -> None:
        try:
            steps = _RANGES_V if header == "VOLT:RANG" else _CYCLES
            self._numbers[header] = next(step for step in steps if step >= float(value))
        except ValueError:
            raise _Error('-224,"Illegal parameter value"') from None
        except StopIteration:
            raise _Error('-222,"Data out of range"') from None
        if header == "VOLT:RANG":
            self._switches["VOLT:RANG:AUTO"] = False

    def _measure(self) -> float:
        if not self._remote:
            raise _Error('+550,"Command not allowed in local"')
        self.latency_s += _ANSWER_S + self._numbers["VOLT:NPLC"] * _CYCLE_S
        ratio = self.sensor.read() / self.sensor.capacity * self.sensitivity_mv_v / 1000
        volts = ratio * self.excitation_v
        if not self._switches["VOLT:RANG:AUTO"] and abs(volts) > 1.2 * self._numbers["VOLT:RANG"]:
            return math.copysign(9.9e37, volts)
        return ratio if self.function == "VOLT:RAT" else volts
