"""What a bench needs of an instrument, whatever its make.

Every method is one attempt that ends in bounded time, with a value or an `InstrumentError`.
Whether to try again is for the runner to decide, since it must first halt whatever moves.
"""

from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple, Protocol, runtime_checkable


class Role(StrEnum):
    FORCE = "force"
    DISPLACEMENT = "displacement"
    AXIS = "axis"
    SPINDLE = "spindle"
    IO = "io"
    CALIPER = "caliper"
    """A second gauge, held in the hand, that reads from zero when it is closed."""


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


@runtime_checkable
class Stand(Protocol):
    """One instrument that is both the load cell and the gauge."""

    def read_force_and_displacement(self) -> tuple[Reading, Reading]:
        """Of one moment, in one exchange."""


@runtime_checkable
class TravelLimits(Protocol):
    """An axis that only a travel limit stops, and that may not move until one has been tried."""

    def try_limit(self, up: bool, distance_mm: float, speed_mm_s: float) -> None:
        """Set off with a limit this far away on either side. The caller watches, and stops it."""


class Motor(Instrument, Protocol):
    def arm(self, watchdog_s: float) -> None:
        """Have the controller stop by itself after this long without a word from us.

        Raises `NotReady` if the motor could run on without end.
        """

    def read_watchdog(self) -> float | None:
        """Its time in seconds, 0 if it is off, or None if the controller has none.

        Nothing is written, and nothing moves.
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


@runtime_checkable
class Homing(Protocol):
    """An axis that can find its home switch, where its count becomes zero."""

    def start_homing(self, speed_mm_s: float) -> None:
        """Only the switch ends this move, so the fixture must be empty. `stop` abandons it."""

    def is_homing(self) -> bool:
        """Raises `MotorFault` if the controller says that the search has failed."""


class Spindle(Motor, Protocol):
    def run(self, rpm: float) -> None: ...

    def read_speed(self) -> float:
        """Revolutions per minute. Raises `MotorFault` if the drive has tripped."""


@runtime_checkable
class Coasting(Protocol):
    """A spindle that goes on turning, unseen by its controller, once it has lost power."""

    def coasts_for_s(self) -> float:
        """How much longer it may. Infinite if that is not known."""

    def allow_for_coasting(self) -> None:
        """Take it to have had power until we first stopped it, if its time to coast is known."""


@runtime_checkable
class PowerMeter(Protocol):
    """A spindle's drive that reports its output."""

    def read_power(self) -> float:
        """Kilowatts."""


@runtime_checkable
class Inputs(Protocol):
    """A controller with digital inputs, to one of which a guard's switch may be wired."""

    def read_input(self, number: int) -> bool: ...


class LineIo(Instrument, Inputs, Protocol):
    """The signals between a bench and a PLC or a feeder, by their names."""

    def read_levels(self) -> tuple[bool, ...]:
        """Of the inputs as they are numbered, named or not."""

    def read_inputs(self) -> dict[str, bool]: ...

    def read_outputs(self) -> list[str]:
        """Those that are on."""

    def write_output(self, name: str, on: bool) -> None: ...

    def pulse_output(self, name: str, seconds: float | None = None) -> None:
        """Switch it on so that it goes off even if we die. A repeat may make a second pulse."""
