"""Digital I/O modules and PLCs, over Modbus TCP, RTU, or RTU through a TCP port."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Literal

from drivers.driver import Driver, Variant, require_within
from drivers.errors import Refused
from drivers.links import LineSettings, Link
from drivers.links.modbus import COILS, DISCRETE_INPUTS, Modbus, ModbusTcp
from drivers.roles import Identity, Role
from drivers.signals import Signals

_ON, _OFF = 0xFF00, 0
_PULSES = 0x0200
"""Waveshare's: the word written here is a time in tenths of a second."""
_UNNAMED_INPUTS = 4


@dataclass(frozen=True, kw_only=True)
class Settings(Signals):
    framing: Literal["rtu", "tcp"] = "rtu"
    """`rtu` works on a serial port or through socket://, and `tcp` is Modbus TCP."""
    bus_address: int = 1
    """Its address on the line."""
    input_function: Literal[1, 2] = 2
    """The Modbus function that reads the inputs."""
    first_input: int = 0
    """The address of input 0."""
    first_output: int = 0
    """The address of output 0. An ADAM-6050's is 16."""
    restart_register: int | None = None
    """To be written before a module whose watchdog has run out works again. WAGO's is 0x1007."""

    def __post_init__(self) -> None:
        super().__post_init__()
        require_within("bus_address", self.bus_address, self.framing == "rtu", 255)
        require_within("first_input", self.first_input, 0, 0xFD00)
        require_within("first_output", self.first_output, 0, 0xFD00)
        require_within("restart_register", self.restart_register or 0, 0, 0xFFFF)


class ModbusIo:
    def __init__(self, link: Link, settings: Settings) -> None:
        kind = ModbusTcp if settings.framing == "tcp" else Modbus
        self._modbus = kind(link, settings.bus_address)
        self._settings = settings

    def connect(self) -> Identity:
        """A module has no identity to give, so a reading shows that it is there."""
        self.read_levels()
        return Identity("Modbus I/O module")

    def read_levels(self) -> tuple[bool, ...]:
        named = self._settings.inputs.values()
        return self._read_inputs(0, max(named) + 1 if named else _UNNAMED_INPUTS)

    def read_input(self, number: int) -> bool:
        return self._read_inputs(number, 1)[0]

    def read_inputs(self) -> dict[str, bool]:
        settings, levels = self._settings, self.read_levels()
        return {
            name: levels[number] != (name in settings.inverted)
            for name, number in settings.inputs.items()
        }

    def read_outputs(self) -> list[str]:
        if not (outputs := self._settings.outputs):
            return []
        levels = self._read(COILS, self._settings.first_output, max(outputs.values()) + 1)
        return [name for name, number in outputs.items() if levels[number]]

    def write_output(self, name: str, on: bool) -> None:
        self._modbus.write_coil(self._coil(name), _ON if on else _OFF)

    def pulse_output(self, name: str, seconds: float | None = None) -> None:
        if self._settings.cleared_by == "watchdog":
            self.write_output(name, True)
        else:
            tenths = round(10 * (seconds or self._settings.pulse_s))
            self._modbus.write_coil(_PULSES + self._coil(name), tenths)

    def _coil(self, name: str) -> int:
        return self._settings.first_output + self._settings.outputs[name]

    def _read_inputs(self, number: int, count: int) -> tuple[bool, ...]:
        settings = self._settings
        function = COILS if settings.input_function == COILS else DISCRETE_INPUTS
        return self._read(function, settings.first_input + number, count)

    def _read(self, function: int, first: int, count: int) -> tuple[bool, ...]:
        if (register := self._settings.restart_register) is not None:
            with suppress(Refused):
                return self._modbus.read_bits(function, first, count)
            self._modbus.write(register, 1)
        return self._modbus.read_bits(function, first, count)


DRIVER = Driver({Role.IO: Variant(ModbusIo, Settings)}, LineSettings(9600, gap_s=0.004))
