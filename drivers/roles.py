"""What a bench needs of an instrument, whatever its make.

Every method is one attempt that ends in bounded time, with a value or an `InstrumentError`.
Whether to try again is for the runner to decide, since it must first halt whatever moves.
"""

from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple, Protocol


class Role(StrEnum):
    FORCE = "force"
    DISPLACEMENT = "displacement"
    AXIS = "axis"
    SPINDLE = "spindle"


@dataclass(frozen=True)
class Identity:
    model: str
    serial: str = ""
    firmware: str = ""


class Reading(NamedTuple):
    value: float
    resolution: float


class Instrument(Protocol):
    def connect(self) -> Identity:
        """Identify the instrument and set it up for use. Nothing moves."""


class LoadCell(Instrument, Protocol):
    def read_force(self) -> Reading:
        """The live force in newtons, with the instrument's own sign and zero."""


class DisplacementGauge(Instrument, Protocol):
    def read_displacement(self) -> Reading:
        """The live position in millimetres, from the instrument's own zero."""


class Motor(Instrument, Protocol):
    def arm(self, watchdog_s: float) -> None:
        """Have the controller stop by itself after this long without a word from us.

        Raises `NotReady` if the motor could run on without end.
        """

    def stop(self) -> None:
        """Begin to stop. It must work before `connect`, and straight after a failed exchange."""

    def is_moving(self) -> bool: ...


class Axis(Motor, Protocol):
    def move_to(self, position_mm: float, speed_mm_s: float) -> None:
        """Start a move, replacing any under way. Being absolute, it is safe to repeat."""

    def read_position(self) -> Reading:
        """The controller's own count, in millimetres."""

    def check_faults(self) -> None:
        """Raise `MotorFault` if a stall, a switch or a trip has ended the move."""


class Spindle(Motor, Protocol):
    def run(self, rpm: float) -> None: ...

    def read_speed(self) -> float:
        """Revolutions per minute. Raises `MotorFault` if the drive has tripped."""
