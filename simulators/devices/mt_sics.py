"""A weighing terminal that speaks MT-SICS. Its cell works in tension and in compression."""

from dataclasses import dataclass

from simulators.devices.device import LineBuffer, decimals_for
from simulators.physics.sensor import GRAVITY, Sensor

_KILOGRAMS = {"g": 0.001, "kg": 1.0, "lb": 0.45359237}
_COMMANDS = ("I0", "I2", "I4", "S", "SI", "SIR", "Z", "ZI", "@", "T", "TI", "TA", "TAC", "M21")
_SERIAL = 'I4 A "B204817733"'
_ZERO_RANGE = 0.02


@dataclass
class MtSics:
    sensor: Sensor
    unit: str = "kg"
    tare_kg: float = 0.0
    reset_clears_tare: bool = True
    minus_beside_digits: bool = True
    fine_range_kg: float | None = None
    """Above it, the last decimal is a space."""
    hardware_error: str = ""
    """Such as `10b`."""
    unasked: bytes = b""
    """Comes out ahead of the next reply, as from the print key or at power-up."""
    byte_s: float = 10 / 9600
    latency_s: float = 0.01

    def __post_init__(self) -> None:
        self._requests = LineBuffer(b"\n")
        self._zero_kg = self._last_kg = 0.0
        self._streaming = False

    def receive(self, data: bytes) -> bytes:
        lines = []
        for request in self._requests.lines(data):
            if self._streaming:
                lines.append(self._weigh("S"))
            lines += self._obey(request.decode("latin-1"))
        if not lines:
            return b""
        unasked, self.unasked = self.unasked, b""
        return unasked + "".join(f"{line}\r\n" for line in lines).encode()

    def _obey(self, command: str) -> list[str]:
        if command in ("S", "SI", "SIR"):
            self._streaming = command == "SIR"
            return [self._weigh("S", settles=command == "S")]
        if command == "@":
            self._streaming = False
            self.tare_kg = 0.0 if self.reset_clears_tare else self.tare_kg
            return [_SERIAL]
        if command == "I0":
            marks = "B" * (len(_COMMANDS) - 1) + "A"
            return [f'I0 {mark} 0 "{name}"' for mark, name in zip(marks, _COMMANDS, strict=True)]
        if command in ("Z", "ZI"):
            return [self._zero(command)]
        if command in ("T", "TI", "TA", "TAC"):
            return [self._tare(command)]
        if command in ("M21 0 0", "M21 0 1"):
            self.unit = "g" if command.endswith("0") else "kg"
            return ["M21 A"]
        capacity = self._number(self.sensor.capacity / GRAVITY)
        texts = {"I4": _SERIAL, "I2": f'I2 A "IND 570 {capacity} {self.unit}"'}
        return [texts.get(command, "ES")]

    def _weigh(self, name: str, settles: bool = False) -> str:
        if self.hardware_error:
            return f"{name} S {'Error ' + self.hardware_error:>10}"
        gross_kg = self._gross_kg()
        if abs(gross_kg) > self.sensor.capacity / GRAVITY:
            return f"{name} {'+' if gross_kg > 0 else '-'}"
        steady = settles or abs(gross_kg - self._last_kg) <= self.sensor.resolution / GRAVITY
        self._last_kg = gross_kg
        return f"{name} {'S' if steady else 'D'} {self._field(gross_kg - self.tare_kg)}"

    def _zero(self, command: str) -> str:
        zero_kg = self._zero_kg + self._gross_kg()
        if abs(zero_kg) > _ZERO_RANGE * self.sensor.capacity / GRAVITY:
            return f"{command} {'+' if zero_kg > 0 else '-'}"
        self._zero_kg, self.tare_kg = zero_kg, 0.0
        return "Z A" if command == "Z" else "ZI S"

    def _tare(self, command: str) -> str:
        if command == "TAC":
            self.tare_kg = 0.0
            return "TAC A"
        if command != "TA":
            self.tare_kg = self._gross_kg()
        return f"{command} {'A' if command == 'TA' else 'S'} {self._field(self.tare_kg)}"

    def _gross_kg(self) -> float:
        step_n = self.sensor.resolution
        return round(self.sensor.read() / step_n) * step_n / GRAVITY - self._zero_kg

    def _field(self, kilograms: float) -> str:
        number = self._number(kilograms)
        if number.startswith("-") and not self.minus_beside_digits:
            number = f"-{number[1:]:>9}"
        return f"{number:>10} {self.unit}"

    def _number(self, kilograms: float) -> str:
        size_kg = _KILOGRAMS[self.unit]
        decimals = decimals_for(self.sensor.resolution / GRAVITY / size_kg)
        if decimals and self.fine_range_kg and abs(kilograms) > self.fine_range_kg:
            return f"{kilograms / size_kg:z#.{decimals - 1}f} "
        return f"{kilograms / size_kg:z.{decimals}f}"
