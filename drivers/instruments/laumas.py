"""Laumas TLB weight transmitters and Rice Lake SCT-10/20, over Modbus RTU."""

from dataclasses import dataclass

from drivers.driver import Driver, Variant, require_within
from drivers.errors import Overloaded, Refused, WrongUnit
from drivers.links import LineSettings, Link
from drivers.links.modbus import Modbus
from drivers.roles import Identity, Reading, Role
from drivers.units import NEWTONS_PER_KGF
from drivers.wording import _

_IDENTITY, _STATUS, _UNIT_AND_DIVISION = 0, 6, 13

_CELL_FAULT, _CONVERTER_FAULT = 1 << 0, 1 << 1
_OVERLOAD = 0b111100
_GROSS_NEGATIVE = 1 << 7

_KILOGRAMS_PER_UNIT = {0: 1.0, 1: 0.001, 2: 1000.0}  # The other codes are not documented.
_COUNTS_PER_DIVISION = (100, 50, 20, 10, 5, 2, 1) + (5, 2, 1) * 4
_DECIMALS = (0,) * 7 + (1,) * 3 + (2,) * 3 + (3,) * 3 + (4,) * 3


@dataclass(frozen=True)
class Settings:
    bus_address: int = 1
    """Its address on the line."""

    def __post_init__(self) -> None:
        require_within("bus_address", self.bus_address, 1, 247)


def parse_gross(status: int, high: int, low: int) -> int:
    """The gross weight in counts. Gross, so that a tare keyed in cannot hide a load."""
    if status & _CELL_FAULT:
        raise Refused(_("The transmitter reports a load-cell fault. Check the cell's wiring."))
    if status & _CONVERTER_FAULT:
        raise Refused(_("The transmitter reports a converter fault."))
    if status & _OVERLOAD:
        raise Overloaded(_("The load cell is overloaded."))
    # The sign is in the status word, but some firmware sends two's complement as well.
    word = high << 16 | low
    magnitude = (1 << 32) - word if high & 0x8000 else word
    return -magnitude if status & _GROSS_NEGATIVE else magnitude


def parse_scale(unit_and_division: int) -> tuple[float, float]:
    """One count and one division, in newtons."""
    unit, division = divmod(unit_and_division, 256)
    if unit not in _KILOGRAMS_PER_UNIT or division >= len(_DECIMALS):
        raise WrongUnit(
            _(
                "The transmitter has unit code {unit} and division code {division}. "
                "Set its unit to kg.",
                unit=unit,
                division=division,
            )
        )
    count_n = _KILOGRAMS_PER_UNIT[unit] * NEWTONS_PER_KGF / 10 ** _DECIMALS[division]
    return count_n, count_n * _COUNTS_PER_DIVISION[division]


class Laumas:
    def __init__(self, link: Link, settings: Settings) -> None:
        self._modbus = Modbus(link, settings.bus_address)

    def connect(self) -> Identity:
        firmware, model, _year, serial, _program = self._modbus.read(_IDENTITY, 5)
        parse_scale(self._modbus.read(_UNIT_AND_DIVISION)[0])
        return Identity(f"Laumas type {model}", str(serial), str(firmware))

    def read_force(self) -> Reading:
        # One request, or the sign, the weight and its unit could come from different samples.
        status, high, low, *_net_and_peak, scale = self._modbus.read(_STATUS, 8)
        count_n, division_n = parse_scale(scale)
        return Reading(parse_gross(status, high, low) * count_n, division_n)


DRIVER = Driver({Role.FORCE: Variant(Laumas, Settings)}, LineSettings(9600, gap_s=0.004))
