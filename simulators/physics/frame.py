import math
from collections.abc import Callable
from typing import Protocol

from simulators.clock import VirtualClock
from simulators.physics.motor import Motor


class Specimen(Protocol):
    pulls: bool
    """Whether opening the frame loads it, rather than closing it."""

    wear: float
    """The hours or cycles that it has run."""

    @property
    def broken(self) -> bool: ...

    def force_n(self, span_mm: float, give_mm_n: float) -> float:
        """The force when held at `span_mm` by something that itself gives under load."""

    def span_mm(self, force_n: float) -> float: ...

    def age(self, seconds: float, turns: float, force_n: float) -> None: ...


class Frame:
    """Holds a specimen between a fixed end and a carriage, moved by a screw or by a weight.

    The screw gives between the motor and the scale. The frame and the load cell give between
    the scale and the specimen, where the scale cannot see it.
    """

    def __init__(
        self,
        clock: VirtualClock,
        carriage: Motor | None,
        spindle: Motor | None,
        frame_n_mm: float,
        screw_n_mm: float,
    ) -> None:
        self.carriage = carriage
        self.spindle = spindle
        self.frame_n_mm = frame_n_mm
        self.specimen: Specimen | None = None
        self.peak_force_n = 0.0
        self.moving = False
        self.slipping = False
        """Whether the spindle turns and the belt stands."""
        self.stalls_at_n = math.inf
        """The force at which the axis's motor runs out of torque."""
        self.on_update: Callable[[], None] = lambda: None
        self._clock = clock
        self._screw_n_mm = screw_n_mm
        self._weight_n = 0.0
        self._updated_s: float | None = None
        self._turns = 0.0
        self._force_n = 0.0
        self._scale_mm = 0.0
        for motor in (carriage, spindle):
            if motor:
                motor.before_change = self.update

    def park(self, span_mm: float) -> None:
        """Where a carriage with no motor rests until it holds a specimen."""
        self._scale_mm = span_mm

    def fit(self, specimen: Specimen | None) -> None:
        self.update()
        self.specimen, self._updated_s = specimen, None
        self.update()

    def hang(self, weight_n: float) -> None:
        self.update()
        self._weight_n, self._updated_s = weight_n, None
        self.update()

    def force_n(self) -> float:
        """As a load cell feels it: compression is positive."""
        self.update()
        return -self._force_n if self.specimen and self.specimen.pulls else self._force_n

    def scale_mm(self) -> float:
        self.update()
        return self._scale_mm

    def update(self) -> None:
        now_s = self._clock.time_s
        if now_s == self._updated_s:
            return
        turns, turning = self.spindle.actual() if self.spindle else (0.0, 0.0)
        if self.specimen and self._updated_s is not None:
            driven = 0.0 if self.slipping else abs(turns - self._turns)
            self.specimen.age(now_s - self._updated_s, driven, self._force_n)
        self._updated_s, self._turns = now_s, turns
        travelling = self._drive(self.carriage) if self.carriage else self._weigh()
        self.moving = bool(turning or travelling)
        self.peak_force_n = max(self.peak_force_n, self._force_n)
        self.on_update()

    def _drive(self, carriage: Motor) -> float:
        self._scale_mm, speed = carriage.actual()
        self._force_n = 0.0
        if specimen := self.specimen:
            give_mm_n = 1 / self.frame_n_mm + 1 / self._screw_n_mm
            self._force_n = specimen.force_n(self._scale_mm, give_mm_n)
            if speed and self._force_n > self.stalls_at_n:
                self._force_n = self.stalls_at_n
                given_mm = self._force_n * give_mm_n * (1 if specimen.pulls else -1)
                self._scale_mm, speed = specimen.span_mm(self._force_n) + given_mm, 0.0
                carriage.place(self._scale_mm)
                carriage.stalled = True
            wound_mm = self._force_n / self._screw_n_mm
            self._scale_mm += -wound_mm if specimen.pulls else wound_mm
        return speed

    def _weigh(self) -> float:
        self._force_n = 0.0
        if specimen := self.specimen:
            self._scale_mm = specimen.span_mm(self._weight_n) + self._weight_n / self.frame_n_mm
            self._force_n = specimen.force_n(self._scale_mm, 1 / self.frame_n_mm)
        return 0.0
