"""A Mark-10 ESM303 stand with a Series 5 gauge. What its makers leave open is switchable."""

import re
from dataclasses import dataclass

from simulators.devices.mark10 import Mark10
from simulators.physics.motor import Motor
from simulators.physics.sensor import Sensor

_NUMBERS = {
    "e": re.compile(r"[0-9]{4}\.[0-9]"),
    **dict.fromkeys("gh", re.compile(r"-?[0-9]{3}\.[0-9]{2}")),
}
_FAR_MM = 1e4


@dataclass
class Mark10Stand:
    cell: Sensor
    scale: Sensor
    motor: Motor | None = None
    """None if it lacks PC Control, and is moved only by its keys."""
    counts_up: bool = True
    has_limits: bool = True
    overshoot_s: float = 0.0
    """For how long it runs on past a travel limit."""
    joins_codes: bool = True
    inches: bool = False
    byte_s: float = 10 / 115200
    latency_s: float = 0.014

    def __post_init__(self) -> None:
        self.gauge = Mark10(self.cell, series_5=True)
        self._numbers = {"e": 100.0, "g": -999.99, "h": 999.99}
        self._speed_mm_s = 1.0
        self._mode, self._command = "M", ""
        self._passes_through = False

    def receive(self, data: bytes) -> bytes:
        return b"".join(map(self._take, data.decode("latin-1")))

    def _take(self, character: str) -> bytes:
        if self._command:  # A number has its width, and swallows whatever comes.
            self._command += character
            letter, number = self._command[0], self._command[1:]
            if len(number) == 6 + number.startswith("-"):
                if _NUMBERS[letter].fullmatch(number):
                    self._numbers[letter] = float(number)
                self._command = ""
        elif character in "/\\":
            self._passes_through = character == "/"
        elif self._passes_through:
            return self.gauge.receive(character.encode("latin-1"))
        elif character in _NUMBERS:
            self._command = character
        elif character in "nxpawv":
            return self._answer(character)
        else:
            self._obey(character)
        return b""

    def _answer(self, letter: str) -> bytes:
        if letter in "nx":
            step_mm = self.scale.resolution
            travel_mm = self._sign * round(self.scale.read() / step_mm) * step_mm
            travel = f"{travel_mm / 25.4:z.3f} in" if self.inches else f"{travel_mm:z.2f} mm"
            force = self.gauge.displayed() + b"\r\n" if letter == "n" else b""
            return force + f"{travel}\r\n".encode()
        if self.motor is None:
            return b""
        if letter == "p":
            return f"{self._status(self.motor)}\r\n".encode()
        return b"%.2f\r\n" % self._numbers[{"a": "e", "w": "g", "v": "h"}[letter]]

    def _status(self, motor: Motor) -> str:
        position, speed = motor.actual()
        motion = "U" if speed > 0 else "D" if speed else "S"
        switch = "UL" if position >= motor.highest else "DL" if position <= motor.lowest else ""
        return motion + self._mode + switch if self.joins_codes else switch or motion

    def _obey(self, letter: str) -> None:
        if letter in "ib":
            self.inches = letter == "b"
        elif letter == "o":
            self._speed_mm_s = self._numbers["e"] / 60
        elif letter in "mc" or (letter == "l" and self.has_limits):
            self._mode = letter.upper()
        elif self.motor and letter == "s":
            self.motor.run(0)
        elif self.motor and letter in "ud":
            self._set_off(self.motor, 1 if letter == "u" else -1)

    def _set_off(self, motor: Motor, way: int) -> None:
        """One that is past its limit already is taken to run on."""
        limit_mm = self._numbers["h" if way == self._sign else "g"]
        left_mm = way * (self._sign * limit_mm - self.scale.truth() - self.scale.offset)
        if self._mode != "L" or left_mm < -self.scale.resolution:
            left_mm = _FAR_MM
        left_mm += self.overshoot_s * self._speed_mm_s
        motor.move_to(motor.actual()[0] + way * left_mm, self._speed_mm_s)

    @property
    def _sign(self) -> int:
        return 1 if self.counts_up else -1
