"""What the inverters on Modbus RTU share: who may be told what, and when a shaft is at rest."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import ClassVar, NamedTuple, TypeVar

from drivers.driver import require_within
from drivers.errors import InstrumentError, MotorFault, NotReady, Refused
from drivers.links import Link
from drivers.links.modbus import Modbus
from drivers.roles import Identity
from drivers.wording import _

T = TypeVar("T")

_STOP_OF_ANY_MAKE = (0x2000, 5)
"""INVT's Stop has Delta's stop bits, and ABB has no such register. Delta's own starts an INVT."""
_RESET_S = 1.0
_STOP_IGNORED_S = 1.0


@dataclass(frozen=True)
class InverterSettings:
    bus_address: int = 1
    """Its address on the line."""
    poles: int = 2
    """Of the motor."""
    ratio: float = 1.0
    """Turns of the pulley to each turn of the motor."""
    coast_s: float | None = None
    """In which the pulley, with no power, comes to rest from its greatest speed."""

    def __post_init__(self) -> None:
        require_within("bus_address", self.bus_address, 1, 254)
        require_within("poles", self.poles, 2, 20)
        require_within("ratio", self.ratio, 0.01, 100)
        if self.coast_s is not None:
            require_within("coast_s", self.coast_s, 0.1, 3600)


class Status(NamedTuple):
    fault: int
    running: bool
    on_bus: bool
    hertz: float
    """Of the output. At zero, the shaft may well be turning."""


class Inverter(ABC):
    """Nothing of one make's is written until reads have shown that the drive is of that make."""

    MAKE: ClassVar[str]
    FAULTS: ClassVar[Mapping[int, str]]
    BUS_LOST: ClassVar[int]
    STOP: ClassVar[tuple[int, int]]
    CUT_POWER: ClassVar[tuple[int, int]]
    """Each a register and its value."""

    def __init__(self, link: Link, settings: InverterSettings) -> None:
        self._link = link
        self._modbus = Modbus(link, settings.bus_address)
        self._clock = link.clock
        self._settings = settings
        self._known_at_losses: int | None = None
        self._heard_s = self._time_out_s = 0.0
        self._armed = self._running = False
        self._ramps = False
        """Whether Stop is known to brake the motor, and not to let it coast."""
        self._driven = False
        """Whether the shaft turned under power when it was last seen."""
        self._slowest_hz = math.inf
        self._slowed_s = self._coasts_until_s = -math.inf
        self._first_stop_s = math.inf
        self._ignores_stop = False

    def connect(self) -> Identity:
        self._require_make()
        return self._identity()

    def arm(self, watchdog_s: float) -> None:
        self._armed = False
        self._check_settings()
        self._time_out_s = self._set_time_out(watchdog_s)
        status = self._status()
        if status.fault == self.BUS_LOST:  # The watchdog runs out whenever we leave it at rest.
            self._reset()
            self._clock.sleep(_RESET_S)
            status = self._status()
        if status.fault:
            raise self._tripped(status.fault)
        if not status.on_bus:
            raise NotReady(_("The drive is not under bus control. Take it out of hand mode."))
        self._armed = True

    def run(self, rpm: float) -> None:
        if not self._armed:
            raise NotReady(_("The drive's settings have not been read back."))
        self._set_speed(rpm / self._settings.ratio)
        self._running, self._ignores_stop, self._slowest_hz = True, False, math.inf
        self._driven = self._driven or bool(rpm)
        self._start()

    def stop(self) -> None:
        self._first_stop_s = min(self._first_stop_s, self._clock.now())
        if self._driven and self._was_unheard:
            self._lose_power()
        if self._running:
            self._running, self._slowed_s = False, self._clock.now()
        if not self._is_known:
            with suppress(Refused):
                self._timed(lambda: self._modbus.write(*_STOP_OF_ANY_MAKE, urgent=True))
            self._require_make()
        self._timed(lambda: self._modbus.write(*self.STOP, urgent=True))
        if self._ignores_stop:
            self._write(*self.CUT_POWER)

    def is_moving(self) -> bool:
        status = self._status()
        return bool(status.hertz or status.running or self.coasts_for_s())

    def coasts_for_s(self) -> float:
        return max(0.0, self._coasts_until_s - self._clock.now())

    def allow_for_coasting(self) -> None:
        if coast_s := self._settings.coast_s:
            stopped_s = min(self._first_stop_s, self._clock.now())
            self._coasts_until_s = max(self._coasts_until_s, stopped_s + coast_s)

    def read_speed(self) -> float:
        """The drive's own estimate. It cannot show a belt slipping."""
        status = self._status()
        if status.fault and self._running:
            raise self._tripped(status.fault)
        if self._running and not status.running:
            raise MotorFault(_("The drive has stopped by itself, or from its keypad."))
        return self._motor_rpm(status) * self._settings.ratio

    @abstractmethod
    def read_watchdog(self) -> float | None: ...

    @abstractmethod
    def _is_our_make(self) -> bool:
        """By reading `_modbus` itself. An exception in reply means that it is not."""

    @abstractmethod
    def _identity(self) -> Identity: ...

    @abstractmethod
    def _check_settings(self) -> None: ...

    @abstractmethod
    def _set_time_out(self, watchdog_s: float) -> float:
        """Gives the time that was read back."""

    @abstractmethod
    def _read_status(self) -> Status: ...

    @abstractmethod
    def _reset(self) -> None: ...

    @abstractmethod
    def _set_speed(self, motor_rpm: float) -> None: ...

    @abstractmethod
    def _start(self) -> None: ...

    @abstractmethod
    def _motor_rpm(self, status: Status) -> float: ...

    def _require(self, name: str, register: int, allowed: Collection[int], purpose: str) -> None:
        if (value := self._read(register)[0]) not in allowed:
            raise NotReady(
                _(
                    "Parameter {name} is {value}. Set {wanted}, for the drive to {purpose}.",
                    name=name,
                    value=value,
                    wanted=min(allowed),
                    purpose=purpose,
                )
            )

    def _set_tenths(self, name: str, register: int, seconds: float, written_at: int) -> float:
        wanted = round(10 * seconds)
        if self._read(register)[0] != wanted:  # A write may wear the EEPROM.
            self._write(written_at, wanted)
        if (tenths := self._read(register)[0]) != wanted:
            raise unwatched(name, tenths / 10, wanted / 10)
        return wanted / 10

    def _status(self) -> Status:
        status, now_s = self._read_status(), self._clock.now()
        if status.hertz and not (self._running or status.fault):
            if status.hertz < self._slowest_hz:
                self._ramps |= math.isfinite(self._slowest_hz)
                self._slowest_hz, self._slowed_s = status.hertz, now_s
            self._ignores_stop |= now_s - self._slowed_s > _STOP_IGNORED_S
        if status.hertz and not status.fault:
            self._driven = True
            if self._running:
                self._slowest_hz = status.hertz
        elif self._driven and (status.fault or not status.running):
            if status.fault or self._running or self._ignores_stop or not self._ramps:
                self._lose_power()
            self._driven = self._ignores_stop = False
            self._slowest_hz = math.inf
        return status

    def _lose_power(self) -> None:
        self._driven = False
        self._coasts_until_s = self._clock.now() + (self._settings.coast_s or math.inf)

    def _tripped(self, code: int) -> MotorFault:
        cause = self.FAULTS.get(code, _("see its keypad"))
        return MotorFault(
            _("The drive has tripped with code {code}: {cause}.", code=code, cause=cause)
        )

    @property
    def _is_known(self) -> bool:
        """What is on a port that has come back need not be what was there before."""
        return self._known_at_losses == self._link.losses

    @property
    def _was_unheard(self) -> bool:
        return 0 < self._time_out_s <= self._clock.now() - self._heard_s

    def _require_make(self) -> None:
        if self._running and self._was_unheard:
            self._stop_after_gap()
        self._known_at_losses = None
        with suppress(Refused):
            if self._timed(self._is_our_make):
                self._known_at_losses = self._link.losses
                return
        raise InstrumentError(
            _("This is not a drive of {make}. Correct 'driver' or 'bus_address'.", make=self.MAKE)
        )

    def _read(self, first: int, count: int = 1) -> tuple[int, ...]:
        return self._exchange(lambda: self._modbus.read(first, count))

    def _write(self, register: int, value: int) -> None:
        self._exchange(lambda: self._modbus.write(register, value))

    def _exchange(self, exchange: Callable[[], T]) -> T:
        if self._was_unheard:
            self._stop_after_gap()
        if not self._is_known:
            self._require_make()
        return self._timed(exchange)

    def _stop_after_gap(self) -> None:
        """A drive that its watchdog has stopped may restart on any frame but Stop."""
        was_running = self._running
        self.stop()
        if was_running:
            raise MotorFault(_("The drive went unheard for longer than its watchdog allows."))

    def _timed(self, exchange: Callable[[], T]) -> T:
        """From the request, since the computer may doze off before it has read the reply."""
        asked_s = self._clock.now()
        value = exchange()
        self._heard_s = asked_s
        return value


def unwatched(name: str, found_s: float, wanted_s: float) -> NotReady:
    return NotReady(
        _(
            "Parameter {name} is {value:g} s, so the drive could run on without us. "
            "Set it to {wanted:g} s.",
            name=name,
            value=found_s,
            wanted=wanted_s,
        )
    )


def too_fast(name: str, wanted: float, unit: str) -> NotReady:
    return NotReady(
        _("Raise parameter {name} to {value:.1f} {unit}.", name=name, value=wanted, unit=unit)
    )
