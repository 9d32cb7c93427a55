"""Delta MS300 inverters, over Modbus RTU."""

from contextlib import suppress

from drivers.driver import Driver, Variant
from drivers.errors import Refused
from drivers.inverters import Inverter, InverterSettings, Status, too_fast, unwatched
from drivers.links import LineSettings
from drivers.roles import Identity, Role
from drivers.wording import _

Settings = InverterSettings

_CONTROL, _FREQUENCY, _FAULT_CONTROL = 0x2000, 0x2001, 0x2002
_STATUS, _RPM, _POWER, _INPUTS = 0x2100, 0x210C, 0x210F, 0x2210
_STOP, _RUN_FORWARD = 0x01, 0x12
_TRIP, _RESET = 1, 2
_RUNNING = 3
_UNDER_BUS_CONTROL = 1 << 8 | 1 << 10
_MOST_FREQUENCY, _BUS_TIME_OUT = 0x0100, 0x0903
_LONGEST_TIME_OUT_S = 100.0
_BUS_LOST, _BUS_LOST_WARNING = 58, 5
_STOP_METHOD, _RAMP = 0x0016, 0
_INVT_STATES, _INVT_OUTPUT = range(1, 6), 0x3000

_REQUIRED = {
    (0, 20): ((1,), _("take its frequency from RS-485")),
    (0, 21): ((2,), _("take its run command from RS-485")),
    (7, 6): ((0,), _("stay stopped after a mains dip")),
    (7, 11): ((0,), _("stay stopped after a fault")),
    (9, 2): ((1, 2), _("stop when the bus is lost")),
}
"""By group and number: the values allowed, and what they make the drive do."""

_FAULTS = {
    **dict.fromkeys((1, 2, 3), _("over-current")),
    4: _("earth fault"),
    **dict.fromkeys((7, 8, 9, 10), _("over-voltage")),
    **dict.fromkeys((11, 12, 13, 14), _("under-voltage")),
    15: _("an input phase is lost"),
    **dict.fromkeys((16, 22, 24), _("overheating")),
    21: _("overload"),
    **dict.fromkeys((26, 27), _("over-torque")),
    49: _("external fault"),
    50: _("emergency stop"),
    _BUS_LOST: _("bus time-out"),
}


class DeltaMs300(Inverter):
    MAKE, FAULTS, BUS_LOST = "Delta", _FAULTS, _BUS_LOST
    STOP, CUT_POWER = (_CONTROL, _STOP), (_FAULT_CONTROL, _TRIP)
    _most_centihertz = 0

    def read_watchdog(self) -> float | None:
        on_bus_loss, tenths = self._read(_BUS_TIME_OUT - 1, 2)
        return tenths / 10 if on_bus_loss in _REQUIRED[9, 2][0] else 0.0

    def read_power(self) -> float:
        return self._read(_POWER)[0] / 1000

    def read_input(self, number: int) -> bool:
        return bool(self._read(_INPUTS)[0] >> number & 1)

    def _is_our_make(self) -> bool:
        faults, state, *_rest = self._modbus.read(_STATUS, 5)
        if faults in _INVT_STATES:
            with suppress(Refused):
                self._modbus.read(_INVT_OUTPUT)
                return False
        if faults >> 8 == _BUS_LOST_WARNING and state & 3 == _RUNNING:
            self._modbus.write(*self.STOP)  # That very query may have restarted it.
        return True

    def _identity(self) -> Identity:
        model, firmware = self._read(0x0000)[0], self._read(0x0006)[0]
        return Identity(f"Delta drive, model code {model}", firmware=str(firmware))

    def _check_settings(self) -> None:
        for (group, number), (allowed, purpose) in _REQUIRED.items():
            self._require(f"{group:02}-{number:02}", group << 8 | number, allowed, purpose)
        if self._settings.coast_s is None:
            self._require("00-22", _STOP_METHOD, (_RAMP,), _("brake the motor when it stops"))
        self._ramps = self._read(_STOP_METHOD)[0] == _RAMP
        self._most_centihertz = self._read(_MOST_FREQUENCY)[0]

    def _set_time_out(self, watchdog_s: float) -> float:
        seconds = min(watchdog_s, _LONGEST_TIME_OUT_S)
        if not self._read(_BUS_TIME_OUT)[0]:
            raise unwatched("09-03", 0, seconds)
        return self._set_tenths("09-03", _BUS_TIME_OUT, seconds, _BUS_TIME_OUT)

    def _read_status(self) -> Status:
        faults, state, _commanded, output, _current = self._read(_STATUS, 5)
        on_bus = state & _UNDER_BUS_CONTROL == _UNDER_BUS_CONTROL
        return Status(faults & 0xFF, state & 3 == _RUNNING, on_bus, output / 100)

    def _reset(self) -> None:
        self._write(_FAULT_CONTROL, _RESET)

    def _set_speed(self, motor_rpm: float) -> None:
        centihertz = round(100 * motor_rpm * self._settings.poles / 120)
        if centihertz > self._most_centihertz:
            raise too_fast("01-00", centihertz / 100, "Hz")
        self._write(_FREQUENCY, centihertz)

    def _start(self) -> None:
        self._write(_CONTROL, _RUN_FORWARD)

    def _motor_rpm(self, status: Status) -> float:
        return self._read(_RPM)[0]


DRIVER = Driver(
    {Role.SPINDLE: Variant(DeltaMs300, Settings)}, LineSettings(9600, "8N2", gap_s=0.011)
)
