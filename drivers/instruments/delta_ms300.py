"""Delta MS300 inverters, over Modbus RTU."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from drivers.driver import Driver, Variant, require_within
from drivers.errors import MotorFault, NotReady
from drivers.links import LineSettings, Link
from drivers.links.modbus import Modbus
from drivers.roles import Identity, Role
from drivers.wording import _

T = TypeVar("T")

_CONTROL, _FREQUENCY, _FAULT_CONTROL = 0x2000, 0x2001, 0x2002
_STATUS, _RPM, _INPUTS = 0x2100, 0x210C, 0x2210
_STOP, _RUN_FORWARD = 0x01, 0x12
_TRIP, _RESET = 1, 2
_RUNNING = 3
_UNDER_BUS_CONTROL = 1 << 8 | 1 << 10
_MOST_FREQUENCY, _BUS_TIME_OUT = 0x0100, 0x0903
_LONGEST_TIME_OUT_S = 100.0
_BUS_LOST = 58
_RESET_S = 1.0
_STOPS_IGNORED = 3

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


@dataclass(frozen=True)
class Settings:
    bus_address: int = 1
    poles: int = 2
    ratio: float = 1.0
    """Turns of the pulley to each turn of the motor."""

    def __post_init__(self) -> None:
        require_within("bus_address", self.bus_address, 1, 254)
        require_within("poles", self.poles, 2, 20)
        require_within("ratio", self.ratio, 0.01, 100)


def _tripped(code: int) -> MotorFault:
    cause = _FAULTS.get(code, _("see its keypad"))
    return MotorFault(_("The drive has tripped with code {code}: {cause}.", code=code, cause=cause))


class DeltaMs300:
    def __init__(self, link: Link, settings: Settings) -> None:
        self._modbus = Modbus(link, settings.bus_address)
        self._clock = link.clock
        self._settings = settings
        self._heard_s: float | None = None
        self._time_out_s = 0.0
        self._most_centihertz = 0
        """Zero until the drive is known to stop without us."""
        self._running = False
        self._stops_ignored = 0

    def connect(self) -> Identity:
        model, firmware = self._read(0x0000)[0], self._read(0x0006)[0]
        return Identity(f"Delta drive, model code {model}", firmware=str(firmware))

    def read_watchdog(self) -> float | None:
        on_bus_loss, tenths = self._modbus.read(_BUS_TIME_OUT - 1, 2)
        return tenths / 10 if on_bus_loss in _REQUIRED[9, 2][0] else 0.0

    def arm(self, watchdog_s: float) -> None:
        self._most_centihertz = 0
        for (group, number), (allowed, purpose) in _REQUIRED.items():
            if (value := self._read(group << 8 | number)[0]) not in allowed:
                raise NotReady(
                    _(
                        "Parameter {name} is {value}. Set {wanted}, for the drive to {purpose}.",
                        name=f"{group:02}-{number:02}",
                        value=value,
                        wanted=allowed[0],
                        purpose=purpose,
                    )
                )
        self._set_time_out(watchdog_s)
        fault, state = self._status()
        if fault == _BUS_LOST:  # The watchdog runs out whenever we leave it at rest.
            self._write(_FAULT_CONTROL, _RESET)
            self._clock.sleep(_RESET_S)
            fault, state = self._status()
        if fault:
            raise _tripped(fault)
        if state & _UNDER_BUS_CONTROL != _UNDER_BUS_CONTROL:
            raise NotReady(_("The drive is not under bus control. Take it out of hand mode."))
        self._most_centihertz = self._read(_MOST_FREQUENCY)[0]

    def run(self, rpm: float) -> None:
        if not self._most_centihertz:
            raise NotReady(_("The drive's settings have not been read back."))
        centihertz = round(100 * rpm / self._settings.ratio * self._settings.poles / 120)
        if centihertz > self._most_centihertz:
            raise NotReady(_("Raise parameter 01-00 to {hertz:.1f} Hz.", hertz=centihertz / 100))
        self._write(_FREQUENCY, centihertz)
        self._running = True
        self._write(_CONTROL, _RUN_FORWARD)

    def stop(self) -> None:
        self._running = False
        self._timed(lambda: self._modbus.write(_CONTROL, _STOP, urgent=True))
        if self._stops_ignored >= _STOPS_IGNORED:
            self._write(_FAULT_CONTROL, _TRIP)

    def is_moving(self) -> bool:
        _faults, state, _commanded, output, _current = self._read(_STATUS, 5)
        ignored = not self._running and state & 3 == _RUNNING
        self._stops_ignored = self._stops_ignored + 1 if ignored else 0
        return bool(output or ignored)

    def read_speed(self) -> float:
        """The drive's own estimate. It cannot show a belt slipping."""
        fault, state = self._status()
        if fault and self._running:
            raise _tripped(fault)
        if self._running and state & 3 != _RUNNING:
            raise MotorFault(_("The drive has stopped by itself, or from its keypad."))
        return self._read(_RPM)[0] * self._settings.ratio

    def read_input(self, number: int) -> bool:
        return bool(self._read(_INPUTS)[0] >> number & 1)

    def _set_time_out(self, watchdog_s: float) -> None:
        wanted = round(10 * min(watchdog_s, _LONGEST_TIME_OUT_S))
        tenths = self._read(_BUS_TIME_OUT)[0]
        if tenths not in (0, wanted):  # Each write wears the EEPROM.
            self._write(_BUS_TIME_OUT, wanted)
            tenths = self._read(_BUS_TIME_OUT)[0]
        if tenths != wanted:
            raise NotReady(
                _(
                    "Parameter 09-03 is {value:g} s, so the drive could run on without us. "
                    "Set it to {wanted:g} s.",
                    value=tenths / 10,
                    wanted=wanted / 10,
                )
            )
        self._time_out_s = wanted / 10

    def _status(self) -> tuple[int, int]:
        faults, state, *_rest = self._read(_STATUS, 5)
        return faults & 0xFF, state

    def _read(self, first: int, count: int = 1) -> tuple[int, ...]:
        return self._after_any_gap(lambda: self._modbus.read(first, count))

    def _write(self, register: int, value: int) -> None:
        self._after_any_gap(lambda: self._modbus.write(register, value))

    def _after_any_gap(self, exchange: Callable[[], T]) -> T:
        """A drive that its watchdog has stopped may restart on any frame but Stop."""
        silent_s = None if self._heard_s is None else self._clock.now() - self._heard_s
        if silent_s is None or 0 < self._time_out_s <= silent_s:
            was_running = self._running
            self.stop()
            if was_running:
                raise MotorFault(_("The drive went unheard for longer than its watchdog allows."))
        return self._timed(exchange)

    def _timed(self, exchange: Callable[[], T]) -> T:
        """From the request, since the computer may doze off before it has read the reply."""
        asked_s = self._clock.now()
        value = exchange()
        self._heard_s = asked_s
        return value


DRIVER = Driver(
    {Role.SPINDLE: Variant(DeltaMs300, Settings)}, LineSettings(9600, "8N2", gap_s=0.011)
)
