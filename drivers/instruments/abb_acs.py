"""ABB ACS550, ACS355 and ACS320 inverters in the ABB Drives profile, over Modbus RTU."""

from dataclasses import dataclass

from drivers.driver import Driver, Variant, require_within
from drivers.errors import NotReady
from drivers.inverters import Inverter, InverterSettings, Status, too_fast
from drivers.links import LineSettings, Link
from drivers.roles import Identity, Role
from drivers.wording import _

_CONTROL, _REFERENCE, _STATUS = 0, 1, 3
_PREPARE, _RUN, _RAMP_DOWN, _COAST, _RESET = 0x0476, 0x047F, 0x047E, 0x047C, 0x04F6
_ENABLED, _TRIPPED, _NOT_COASTING, _REMOTE = 1 << 2, 1 << 3, 1 << 4, 1 << 9
_FULL_REFERENCE = 20_000
_LAST_FAULT, _GREATEST_REFERENCE, _ON_BUS_LOSS, _BUS_TIME_OUT = 401, 1105, 3018, 3019
_PROTOCOL, _CONTROL_MODE, _MODBUS, _BY_SPEED = 9802, 9904, 1, 1
_LONGEST_TIME_OUT_S = 60.0
_PREPARE_S = 0.1
_BUS_LOST, _UNNAMED_FAULT = 28, -1

_REQUIRED = {
    5305: ((0, 2), _("use the ABB Drives profile")),
    5310: ((103,), _("report its output frequency")),
    1001: ((10,), _("take its run command from RS-485")),
    1102: ((0,), _("take its frequency from RS-485")),
    1103: ((8,), _("take its frequency from RS-485")),
    _ON_BUS_LOSS: ((1,), _("stop when the bus is lost")),
}
_FAULTS = {
    1: _("over-current"),
    2: _("over-voltage"),
    **dict.fromkeys((3, 9), _("overheating")),
    6: _("under-voltage"),
    12: _("a stall"),
    16: _("earth fault"),
    _BUS_LOST: _("bus time-out"),
}


@dataclass(frozen=True)
class Settings(InverterSettings):
    reference_hz: float | None = None
    """Parameter 1105 as the keypad shows it, if that is in hertz."""

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.reference_hz is not None:
            require_within("reference_hz", self.reference_hz, 1, 600)


class AbbAcs(Inverter):
    """A parameter's register is its number less one."""

    MAKE, FAULTS, BUS_LOST = "ABB", _FAULTS, _BUS_LOST
    STOP, CUT_POWER = (_CONTROL, _RAMP_DOWN), (_CONTROL, _COAST)

    def __init__(self, link: Link, settings: Settings) -> None:
        super().__init__(link, settings)
        self._reference_hz = settings.reference_hz
        self._full_rpm = 0.0

    def read_watchdog(self) -> float | None:
        on_bus_loss, tenths = self._read(_ON_BUS_LOSS - 1, 2)
        return tenths / 10 if on_bus_loss in _REQUIRED[_ON_BUS_LOSS][0] else 0.0

    def _is_our_make(self) -> bool:
        return self._modbus.read(_PROTOCOL - 1)[0] == _MODBUS

    def _identity(self) -> Identity:
        return Identity("ABB ACS drive")

    def _check_settings(self) -> None:
        for number, (allowed, purpose) in _REQUIRED.items():
            self._require(str(number), number - 1, allowed, purpose)
        if self._read(_CONTROL_MODE - 1)[0] == _BY_SPEED:
            self._full_rpm = self._read(_GREATEST_REFERENCE - 1)[0]
        elif self._reference_hz:
            self._full_rpm = 120 * self._reference_hz / self._settings.poles
        else:
            raise NotReady(_("Give reference_hz: parameter 1105, as the keypad shows it."))

    def _set_time_out(self, watchdog_s: float) -> float:
        seconds, register = min(watchdog_s, _LONGEST_TIME_OUT_S), _BUS_TIME_OUT - 1
        return self._set_tenths(str(_BUS_TIME_OUT), register, seconds, register)

    def _read_status(self) -> Status:
        flags, output = self._read(_STATUS, 2)
        fault = (self._read(_LAST_FAULT - 1)[0] or _UNNAMED_FAULT) if flags & _TRIPPED else 0
        self._ramps = bool(flags & _NOT_COASTING)
        tenths = min(output, 0x10000 - output)  # It is signed.
        return Status(fault, bool(flags & _ENABLED), bool(flags & _REMOTE), tenths / 10)

    def _reset(self) -> None:
        for word in (_PREPARE, _RESET, _PREPARE):  # It acts on the rising edge.
            self._write(_CONTROL, word)

    def _set_speed(self, motor_rpm: float) -> None:
        if not 0 <= motor_rpm <= self._full_rpm > 0:
            raise too_fast(str(_GREATEST_REFERENCE), motor_rpm, "rpm")
        self._write(_REFERENCE, round(_FULL_REFERENCE * motor_rpm / self._full_rpm))

    def _start(self) -> None:
        if not self._read(_STATUS)[0] & _ENABLED:
            self._write(_CONTROL, _PREPARE)
            self._clock.sleep(_PREPARE_S)
        self._write(_CONTROL, _RUN)

    def _motor_rpm(self, status: Status) -> float:
        """Of the field. The shaft is slower by its slip."""
        return 120 * status.hertz / self._settings.poles


DRIVER = Driver({Role.SPINDLE: Variant(AbbAcs, Settings)}, LineSettings(19200, "8E1", gap_s=0.002))
