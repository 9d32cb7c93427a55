"""A driver joined to its simulated device, which measures what the contract tells it to."""

import math
import threading
from collections.abc import Callable
from dataclasses import dataclass
from random import Random
from typing import Any

from bench.testing.cable import Cable, Hung
from drivers.driver import Driver
from drivers.errors import InstrumentError
from drivers.links import Link
from drivers.roles import Role
from simulators.clock import VirtualClock
from simulators.devices.device import Device
from simulators.physics.motor import Motor
from simulators.physics.sensor import Sensor

CAPACITY = 100.0
"""Of the sensor, in newtons or millimetres."""
OLD, NEW = 12.5, 37.5
"""What is measured before and after a fault, in newtons, millimetres or revolutions a minute."""

_STEP = 0.01
_TOLERANCE = 0.05
_ALLOWED_TIMEOUTS = 20


@dataclass(frozen=True)
class Candidate:
    """A driver in one role, and the device to try it on."""

    driver: Driver
    role: Role
    settings: object
    device: Callable[[Any, VirtualClock], Device]
    """Makes the device from a `Sensor`, or from a `Motor` if it is an axis or a spindle.

    The sensor has a capacity of 100 N or mm, and a resolution of 0.01.
    """
    wrong_unit: Callable[[Any], object] | None = None
    """Sets a device to a unit that the driver must refuse, if it has one."""


class Breach(AssertionError):
    """A driver has broken the contract."""


class _Level(threading.local):
    """Each thread has its own, so that a reply shows whose request it answers."""

    value = OLD


class Hookup:
    def __init__(self, candidate: Candidate, motor_is_free: bool = False) -> None:
        self.clock = VirtualClock()
        self.level = _Level()
        self.role = candidate.role
        self.timeout_s = candidate.driver.timeout_s
        self.motor = Motor(self.clock, acceleration=10.0)
        if not motor_is_free:
            self.motor.shown = lambda _state: self._motion()
        sensor = Sensor(lambda: self.level.value, Random(0), _STEP, lambda: 0.0, CAPACITY)
        self.device = candidate.device(self.motor if self.has_motor else sensor, self.clock)
        self.cable = Cable(self.device, self.clock)
        link = Link(self.cable.open, self.clock, self.timeout_s, candidate.driver.line.gap_s)
        self.instrument: Any = candidate.driver.roles[self.role].build(link, candidate.settings)

    @property
    def has_motor(self) -> bool:
        return self.role in (Role.AXIS, Role.SPINDLE)

    def read(self) -> float:
        if self.role is Role.SPINDLE:
            return float(self.instrument.read_speed())
        if self.role is Role.AXIS:
            return float(self.instrument.read_position().value)
        if self.role is Role.IO:  # Its inputs spell twice the value, in binary.
            return float(sum(on << n for n, on in enumerate(self.instrument.read_levels())) / 2)
        if self.role is Role.FORCE:
            return float(self.instrument.read_force().value)
        return float(self.instrument.read_displacement().value)

    def attempt(self, call: Callable[[], object], after: str, calls: int = 1) -> object:
        """What the call returns, or the `InstrumentError` that it raises."""
        allowed_s = _ALLOWED_TIMEOUTS * self.timeout_s
        self.cable.allow(allowed_s, calls)
        try:
            return call()
        except InstrumentError as error:
            return error
        except Hung:
            raise Breach(f"After {after}, a call did not end within {allowed_s:g} s.") from None
        except Breach:
            raise
        except Exception as error:
            raise Breach(f"After {after}, {error!r} is not an InstrumentError.") from error
        finally:
            self.cable.allow(math.inf)

    def must_succeed(self, call: Callable[[], object], after: str) -> object:
        outcome = self.attempt(call, after)
        if isinstance(outcome, InstrumentError):
            raise Breach(f"After {after}, a call failed with {outcome!r}.") from outcome
        return outcome

    def must_refuse(self, after: str) -> InstrumentError:
        outcome = self.attempt(self.read, after)
        if not isinstance(outcome, InstrumentError):
            raise Breach(f"After {after}, the driver gave the number {outcome}.")
        return outcome

    def must_not_mislead(self, after: str) -> bool:
        """Whether it gave the true value. The only other choice is an error."""
        outcome = self.attempt(self.read, after)
        if isinstance(outcome, float) and not self.is_true(outcome):
            raise Breach(f"After {after}, the driver gave {outcome} for {self.level.value}.")
        return isinstance(outcome, float)

    def must_recover(self, after: str, tries: int = 3) -> None:
        if not any(self.must_not_mislead(after) for _try in range(tries)):
            raise Breach(f"After {after}, the driver gave no reading in {tries} tries.")

    def is_true(self, value: float) -> bool:
        # A drive reports whole revolutions a minute.
        return abs(value - self.level.value) <= (1 if self.role is Role.SPINDLE else _TOLERANCE)

    def _motion(self) -> tuple[float, float]:
        if self.role is Role.AXIS:
            return self.level.value, 0.0
        return self.clock.time_s * self.level.value / 60, self.level.value / 60
