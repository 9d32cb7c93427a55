"""The bench as a procedure sees it. The runner supplies it, and keeps every move safe."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

from acceptance.uncertainty import Accuracy
from drivers.roles import Role

_LATE_POLL_S = 3.0


class BenchFault(Exception):
    """The test cannot go on, through no fault of the part's."""


class Sample(NamedTuple):
    """One poll of the instruments."""

    time_s: float
    force_n: float
    """The magnitude of the load, from the last zero."""
    span_mm: float
    """A centre distance or a spring's height, corrected for the give of the frame."""
    rpm: float = 0.0
    turns: float = 0.0
    """Of the spindle since the test began, counted on the low side."""


@dataclass(frozen=True)
class Fixture:
    """What a station has, and what it can do."""

    roles: frozenset[Role]
    """Those that it has. A force or a span with no instrument to read it is zero."""
    force_limit_n: float
    force_resolution_n: float
    force_accuracy_n: float | None
    travel_mm: tuple[float, float]
    span_resolution_mm: float
    speed_mm_s: float | None
    """None where there is no powered axis."""
    rpm: float | None
    """The spindle's greatest speed, or None where there is no spindle."""
    fixed_centres_mm: float | None
    """The second centre distance of a four-pulley machine."""
    settle_s: float
    poll_s: float
    """Between the polls of `Rig.watch`."""
    elongation_from_gauge: bool
    force_lag_s: float = 0.0
    """By how much a poll's force is read after its span."""
    gauge_accuracy: Accuracy = field(default_factory=Accuracy)
    reads_power: bool = False
    caliper_step_mm: float = 0.0

    @property
    def has_axis(self) -> bool:
        return self.speed_mm_s is not None

    @property
    def longest_poll_s(self) -> float:
        """Polls of `Rig.watch` that lie further apart have left time unseen between them."""
        return 2 * self.poll_s + _LATE_POLL_S


@dataclass(frozen=True)
class Loading:
    """What the runner must know about the load, to choose steps that cannot overshoot."""

    opens: bool
    """Whether the force rises as the span grows."""
    ceiling_n: float
    """A force that this test has no reason to reach."""
    stiffest_n_mm: float
    """The stiffest thing that the next move might meet: 0 for nothing, infinity for a block."""
    by_hand: bool = False
    """Whether a person sets the load, so that a small one does not mean that it is off."""


class Rig(Protocol):
    @property
    def fixture(self) -> Fixture: ...

    def expect(self, loading: Loading) -> None: ...

    def zero_force(self) -> None:
        """Take the present force as zero. A fixture that is plainly under load is a fault."""

    def poll(self) -> Sample:
        """Wait for the next poll, and check every limit."""

    def watch(self, every_s: float | None = None) -> Sample:
        """As `poll`, at the slower pace of a long test, or at this one."""

    def settled(
        self,
        force_band_n: float,
        span_band_mm: float,
        nudge: Callable[[Sample], bool] | None = None,
    ) -> Sample:
        """The mean of readings that have stayed within both bands, and have shown life.

        To prove an instrument that is quiet, the axis may afterwards go a few divisions further.
        With no axis, `nudge` has a person do that, and says whether the readings followed.
        """

    def check_zero(self) -> None:
        """A person has taken the load off, so the cell must be back at its zero."""

    @property
    def lag_s(self) -> float:
        """How long the force may take to show a change of load."""

    @property
    def loaded(self) -> bool:
        """Whether the last poll showed a load."""

    def release(self) -> None:
        """Take off whatever load a stop has left."""

    def move_to(
        self,
        span_mm: float,
        speed_mm_s: float | None = None,
        until: Callable[[Sample], bool] | None = None,
    ) -> Sample:
        """Drive the axis by the distance now left to `span_mm`, and return at rest,
        once the force has caught up.

        A growing load bends the frame, so the span may fall short; it never goes past.
        `until` sees every sample on the way, with its force late by up to `lag_s`. It ends
        the move early by returning true.
        """

    def turn(self, rpm: float) -> None: ...

    def read_caliper(self) -> float:
        """Millimetres, where the fixture has one."""

    def power_kw(self) -> float:
        """That the spindle's drive gives out, where the fixture `reads_power`."""

    def stop_turning(self) -> Sample | None:
        """Return once the spindle is at rest, with the last poll if it had been turning."""
