"""A Sylvac gauge on a duplex Opto-RS232 cable."""

from collections.abc import Collection
from dataclasses import dataclass

from simulators.devices.device import LineBuffer, decimals_for
from simulators.physics.sensor import Sensor

_WITHOUT_EFFECT = ("AOFF 0", "RES2", "RES3", "RST")


@dataclass
class Sylvac:
    sensor: Sensor
    inches: bool = False
    mode: str = "NOR"
    """In `TOL1`, a mark follows each reading."""
    echoes: bool = False
    plus: str = "+"
    """Or a space."""
    space_before_mark: bool = False
    simplex: bool = False
    """Such a gauge takes any command as a request for a reading."""
    lacks: Collection[str] = ()
    """The commands that this model does not know."""
    asleep: bool = False
    byte_s: float = 11 / 4800
    latency_s: float = 0.03

    def __post_init__(self) -> None:
        self._requests = LineBuffer(b"\r")
        self._preset_mm = self._zero_mm = 0.0
        self._held: str | None = None
        self._stored = self._streaming = False

    def press_button(self) -> bytes:
        """What it then sends unasked. The value stays frozen until the next request."""
        self._held = self._reading()
        return f"{self._held}\r".encode()

    def receive(self, data: bytes) -> bytes:
        lines: list[str | None] = []
        for request in self._requests.lines(data):
            command = request.decode("latin-1")
            if self.asleep:  # It wakes, gives its name, and misses the request.
                self.asleep = False
                lines.append("SY276.1")
                continue
            lines.append(self._reading() if self._streaming else None)
            lines.append(command if self.echoes else None)
            lines.append(self._obey("?" if self.simplex else command.upper()))
        return "".join(f"{line}\r" for line in lines if line).encode("latin-1")

    def _obey(self, command: str) -> str | None:
        if command in self.lacks:
            return "ERR1"
        if command in ("?", "PRI"):
            reading = self._held or self._reading()
            self._held = self._held if self._stored else None
            return reading
        unit = "IN" if self.inches else "MM"
        answers = {"ID?": "SY276", "UNI?": unit, "MOD?": self.mode, "BAT?": "BAT1"}
        return answers.get(command) or self._set(command)

    def _set(self, command: str) -> str | None:
        if command in ("MM", "IN"):
            self.inches = command == "IN"
        elif command in ("OUT0", "OUT1"):
            self._streaming = command == "OUT1"
        elif command in ("STO0", "STO1"):
            self._stored = command == "STO1"
            self._held = self._reading() if self._stored else None
        elif command == "NOR":
            self.mode = command
        elif command == "PRE":
            self._zero_mm = self.sensor.read() - self._preset_mm
        elif command.startswith("PRE "):
            try:
                self._preset_mm = float(command[4:]) * (25.4 if self.inches else 1)
            except ValueError:
                return "ERR1"
        elif command not in _WITHOUT_EFFECT:
            return "ERR1"
        return None

    def _reading(self) -> str:
        step_mm, position_mm = self.sensor.resolution, self.sensor.read()
        if abs(position_mm) > self.sensor.capacity:
            return "ERR3"
        shown = round((position_mm - self._zero_mm) / step_mm) * step_mm
        whole_digits, decimals = 3, decimals_for(step_mm)
        if self.inches:
            shown, whole_digits, decimals = shown / 25.4, 1, decimals + 2
        number = f"{abs(shown):0{whole_digits + 1 + decimals}.{decimals}f}"
        mark = " " * self.space_before_mark + "=" if self.mode == "TOL1" else ""
        return f"{'-' if shown < 0 else self.plus}{number}{mark}"
