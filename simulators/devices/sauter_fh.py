"""A Sauter FH force gauge."""

from dataclasses import dataclass

from simulators.devices.device import decimals_for
from simulators.physics.sensor import GRAVITY, Sensor

_NEWTONS = {"3": 1.0, "4": GRAVITY, "5": 0.45359237 * GRAVITY}


@dataclass
class SauterFh:
    sensor: Sensor
    unit_n: float = 1.0
    holds_peak: bool = False
    overload_reply: bytes | None = b""
    """It is not documented. With None, numbers go on being sent."""
    byte_s: float = 10 / 9600
    latency_s: float = 0.005

    def __post_init__(self) -> None:
        self._zero_n = self._peak_n = 0.0

    def receive(self, data: bytes) -> bytes:
        return b"".join(map(self._obey, data.decode("latin-1")))

    def _obey(self, command: str) -> bytes:
        if command == "2":
            self._zero_n = self.sensor.read()
        elif command in "67":
            self.holds_peak, self._peak_n = command == "7", 0.0
        self.unit_n = _NEWTONS.get(command, self.unit_n)
        return self._reading() if command == "9" else b""

    def _reading(self) -> bytes:
        gross_n, step_n = self.sensor.read(), self.sensor.resolution
        if self.overload_reply is not None and abs(gross_n) > 1.1 * self.sensor.capacity:
            return self.overload_reply
        live_n = gross_n - self._zero_n
        self._peak_n = max(self._peak_n, live_n, key=abs)
        shown = round((self._peak_n if self.holds_peak else live_n) / step_n) * step_n / self.unit_n
        whole_digits = len(str(round(1.1 * self.sensor.capacity / self.unit_n)))
        decimals = min(decimals_for(step_n / self.unit_n), max(0, 5 - whole_digits))
        return f"{shown < 0:d}{abs(shown):#06.{decimals}f}"[:7].encode()
