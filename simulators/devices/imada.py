"""An Imada DST force gauge. Its display has four digits."""

from dataclasses import dataclass

from simulators.devices.device import LineBuffer, decimals_for
from simulators.physics.sensor import GRAVITY, Sensor

_NEWTONS = {"N": 1.0, "K": GRAVITY}


@dataclass
class Imada:
    sensor: Sensor
    unit: str = "K"
    mode: str = "T"
    acknowledges: bool = True
    byte_s: float = 10 / 19200
    latency_s: float = 0.002

    def __post_init__(self) -> None:
        self._requests = LineBuffer(b"\r")
        self._zero_n = self._peak_n = 0.0

    def receive(self, data: bytes) -> bytes:
        replies = (self._obey(line.decode("latin-1")) for line in self._requests.lines(data))
        return "".join(f"{reply}\r" for reply in replies if reply).encode()

    def _obey(self, command: str) -> str:
        if command == "D":
            return self._reading()
        if command in _NEWTONS:
            self.unit = command
        elif command in ("T", "P"):
            self.mode = command
        elif command == "Z":
            self._zero_n, self._peak_n = self.sensor.read(), 0.0
        else:
            return "E"
        return "R" * self.acknowledges

    def _reading(self) -> str:
        gross_n, step_n, size_n = self.sensor.read(), self.sensor.resolution, _NEWTONS[self.unit]
        live_n = gross_n - self._zero_n
        self._peak_n = max(self._peak_n, live_n, key=abs)
        shown = round((self._peak_n if self.mode == "P" else live_n) / step_n) * step_n / size_n
        whole_digits = len(str(round(0.999 * self.sensor.capacity / size_n)))
        decimals = min(decimals_for(step_n / size_n), max(0, 4 - whole_digits), 3)
        greatest = 9999 / 10**decimals
        verdict = "E" if abs(gross_n) > 1.1 * self.sensor.capacity or abs(shown) > greatest else "O"
        number = f"{max(-greatest, min(shown, greatest)):+z#06.{decimals}f}"
        return f"{number}{self.unit}{self.mode}{verdict}"
