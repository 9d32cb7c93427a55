"""Calls on instruments. A passing glitch is ridden out, and a lasting one is a fault."""

from collections.abc import Callable
from typing import Any, TypeVar

from acceptance.wording import _, joined
from bench.runner.stop_request import StopRequest
from bench.station.station import Attached, Station
from drivers.errors import Disconnected, InstrumentError, LinkError
from drivers.roles import Role
from procedures import BenchFault

T = TypeVar("T")
I = TypeVar("I")

PATIENCE_S = 2.0
_LEAST_TRIES = 3
_PAUSE_S = 0.05


class Calls:
    def __init__(self, station: Station, stop: StopRequest, log: Callable[[str], None]) -> None:
        self._station = station
        self._stop = stop
        self._log = log
        self.before_retry: Callable[[], None] = lambda: None
        """Halts whatever must not move while an instrument cannot be read."""
        self.glitches = 0
        self.watchdog_s = PATIENCE_S + 1

    def connect(self) -> None:
        """Motors come first, and the first thing they hear is Stop."""
        for motor in self._station.motors:
            if motor.identity is None:
                self.make(motor, lambda it: it.stop())
        for attached in self._station.attached.values():
            if attached.identity is None:
                attached.identified(self.make(attached, lambda instrument: instrument.connect()))

    def make(
        self, attached: Attached[I], call: Callable[[I], T], begun: Callable[[], T] | None = None
    ) -> T:
        """The call must be safe to repeat. `begun` waits for a first attempt that is under way."""
        try:
            try:
                if begun:
                    return begun()
                if attached.was_unplugged:
                    raise Disconnected(_("Its port had gone."))
                return call(attached.instrument)
            except LinkError as error:
                return self._persist(attached, call, error)
        except InstrumentError as error:
            raise BenchFault(joined(": ", (attached.title, error))) from error

    def _persist(self, attached: Attached[I], call: Callable[[I], T], first: LinkError) -> T:
        self.glitches += 1
        self.before_retry()
        clock = self._station.clock
        deadline_s = clock.now() + PATIENCE_S
        last, tries = first, 1
        while tries < _LEAST_TRIES or clock.now() < deadline_s:
            self._stop.check()
            tries += 1
            try:
                if isinstance(last, Disconnected):
                    clock.sleep(_PAUSE_S)
                if attached.was_unplugged:
                    self._greet_again(attached)
                value = call(attached.instrument)
            except LinkError as error:
                last = error
            else:
                self._log(_("{name} recovered from: {cause}", name=attached.title, cause=first))
                return value
        raise last

    def _greet_again(self, attached: Attached[Any]) -> None:
        """What is on a port that has come back need not be what was there before."""
        if (identity := attached.instrument.connect()) != attached.identity:
            raise InstrumentError(_("Another instrument has taken its place."))
        if attached.setup.role is Role.AXIS:
            attached.instrument.stop()
            attached.instrument.arm(self.watchdog_s)
        attached.identified(identity)
