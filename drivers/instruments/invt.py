"""INVT Goodrive inverters, over Modbus RTU."""

from drivers.driver import Driver, Variant
from drivers.inverters import Inverter, InverterSettings, Status, too_fast
from drivers.links import LineSettings
from drivers.roles import Identity, Role
from drivers.wording import _

Settings = InverterSettings

_CONTROL, _FREQUENCY, _STATUS, _MODEL = 0x2000, 0x2001, 0x2100, 0x2103
_OUTPUT, _RPM = 0x3000, 0x3005
_FORWARD, _STOP, _COAST, _RESET = 1, 5, 6, 7
_RUNNING, _STOPPED, _POWER_OFF = (1, 2), 3, 5
_CONTROL_BITS, _ON_BUS = 0b110_0000, 0b100_0000
_MOST_FREQUENCY, _BUS_TIME_OUT, _ON_BUS_LOSS = 0x0003, 0x0E04, 0x0E05
_NOT_STORED = 0x8000
_LONGEST_TIME_OUT_S = 60.0
_BUS_LOST, _UNNAMED_FAULT = 18, -1

# The other stops on a lost bus leave no fault, and whether the motor then restarts is not known.
_REQUIRED = (
    ("P00.01", 0x0001, (2,), _("take its run command from RS-485")),
    ("P00.06", 0x0006, (8,), _("take its frequency from RS-485")),
    ("P14.05", _ON_BUS_LOSS, (0,), _("stop when the bus is lost")),
)
_FAULTS = {_BUS_LOST: _("bus time-out")}


class Invt(Inverter):
    MAKE, FAULTS, BUS_LOST = "INVT", _FAULTS, _BUS_LOST
    STOP, CUT_POWER = (_CONTROL, _STOP), (_CONTROL, _COAST)
    _most_centihertz = 0

    def read_watchdog(self) -> float | None:
        tenths, on_bus_loss = self._read(_BUS_TIME_OUT, 2)
        return 0.0 if on_bus_loss else tenths / 10

    def _is_our_make(self) -> bool:
        state = self._modbus.read(_STATUS, 3)[0]
        return 1 <= state <= _POWER_OFF and bool(self._modbus.read(_OUTPUT))

    def _identity(self) -> Identity:
        return Identity(f"INVT Goodrive, model code {self._read(_MODEL)[0]:04X}h")

    def _check_settings(self) -> None:
        for required in _REQUIRED:
            self._require(*required)
        self._most_centihertz = self._read(_MOST_FREQUENCY)[0]

    def _set_time_out(self, watchdog_s: float) -> float:
        seconds = min(watchdog_s, _LONGEST_TIME_OUT_S)
        return self._set_tenths("P14.04", _BUS_TIME_OUT, seconds, _NOT_STORED | _BUS_TIME_OUT)

    def _read_status(self) -> Status:
        # The output first, so that a trip between the two reads shows as one.
        hertz = self._read(_OUTPUT)[0] / 100
        state, flags, code = self._read(_STATUS, 3)
        fault = 0 if state <= _STOPPED else code or _UNNAMED_FAULT
        return Status(fault, state in _RUNNING, flags & _CONTROL_BITS == _ON_BUS, hertz)

    def _reset(self) -> None:
        self._write(_CONTROL, _RESET)

    def _set_speed(self, motor_rpm: float) -> None:
        centihertz = round(100 * motor_rpm * self._settings.poles / 120)
        if centihertz > self._most_centihertz:
            raise too_fast("P00.03", centihertz / 100, "Hz")
        self._write(_FREQUENCY, centihertz)

    def _start(self) -> None:
        self._write(_CONTROL, _FORWARD)

    def _motor_rpm(self, status: Status) -> float:
        return self._read(_RPM)[0]


DRIVER = Driver({Role.SPINDLE: Variant(Invt, Settings)}, LineSettings(19200, "8E1", gap_s=0.002))
