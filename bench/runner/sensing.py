"""Polls the instruments, and turns what they say into force and span."""

import math
from bisect import bisect_left
from collections.abc import Callable
from typing import Any, NamedTuple, cast

from bench.runner.calls import Calls
from bench.runner.question import Question
from bench.station.setup import Mechanics
from bench.station.station import Attached, Station
from drivers.roles import PowerMeter, Reading, Role, Stand
from procedures import Fixture

_NOTHING = Reading(0.0, 0.0)
_MOST_SKEW_S = 0.1


class Poll(NamedTuple):
    """As the instruments gave it, but for their directions and the datum."""

    time_s: float
    axis_mm: float
    rpm: float
    gauge_mm: float
    cell_n: float
    began_s: float
    """When the axis was asked. `time_s` is when the cell had answered."""
    skew_s: float = 0.0
    """By how much, at most, the gauge and the cell were read before the axis."""
    wire_s: float = 0.0
    """By how much `began_s` and `time_s` together may overstate the time between the readings."""


class Sensing:
    """The caller's thread asks the axis, so it is always free to halt it.

    Instruments with a port to themselves are asked meanwhile.
    """

    def __init__(self, station: Station, calls: Calls) -> None:
        self._station = station
        self._clock = station.clock
        self._calls = calls
        self._datum_mm = station.setup.keys.fixture.datum_mm
        self.axis_step_mm = 0.0
        self.on_force: Callable[[float], None] = lambda _cell_n: None
        """Sees each force at once, before the rest of its poll is waited for."""
        setup = station.setup
        self._axis_is_gauge = setup.is_one_instrument(Role.AXIS, Role.DISPLACEMENT)
        self._axis = self._question(None if self._axis_is_gauge else station.axis, "read_position")
        self._spindle = self._question(station.spindle, "read_speed")
        self._gauge = self._question(station.gauge, "read_displacement")
        self._cell = self._question(station.cell, "read_force")
        self._stand = None
        is_stand = station.cell and isinstance(station.cell.instrument, Stand)
        if is_stand and setup.is_one_instrument(Role.FORCE, Role.DISPLACEMENT):
            self._stand = self._question(station.cell, "read_force_and_displacement")
        # With no cell, a poll is dated by its gauge.
        self._apart = [
            each
            for each in (self._cell, self._cell and self._gauge, self._spindle)
            if each and station.meanwhile and station.has_own_port(each.attached)
        ]

    def poll(self, turning: bool, command: Callable[[], object] | None = None) -> Poll:
        """A `command` to the axis goes first, and does not keep a slow cell waiting."""
        apart, cell, meanwhile = self._asked_apart(turning), self._cell, self._station.meanwhile
        if command and cell not in apart:
            command()
            command = None
            if self._has_time_for_a_glance():
                self.on_force(self.read_cell().value)
        if not (apart and meanwhile):
            return self._gather(turning)
        glitches, started_s = self._calls.glitches, self._clock.now()
        slowest_s = max([each.attached.reading_s for each in apart])
        try:
            for each in apart:
                each.begin(meanwhile)
            if command:
                command()
            poll = self._gather(turning, started_s, slowest_s if slowest_s < math.inf else 0.0)
        except BaseException:
            for each in apart:
                each.abandon()
            raise
        if self._calls.glitches != glitches:
            return self._gather(turning)  # Readings from before and after it are not of one moment.
        if poll.skew_s <= _MOST_SKEW_S:
            return poll
        self._apart = []  # An axis that makes us wait, as Grbl does, must be asked first.
        return self._gather(turning)

    def poll_in_turn(self, turning: bool) -> Poll:
        """Slower, but with no skew that could excuse a gauge and an axis that disagree."""
        return self._gather(turning)

    def read_cell(self) -> Reading:
        if self._cell is None:
            return _NOTHING
        value, step = self._cell.answer()
        return Reading(value, max(step, self._cell.attached.setup.keys.resolution_n or 0.0))

    def read_power(self) -> float:
        spindle = self._station.spindle
        assert spindle
        return self._calls.make(spindle, lambda drive: cast(PowerMeter, drive).read_power())

    def read_caliper(self) -> float:
        return self._read_caliper().value

    def read_span(self) -> Reading:
        """Uncorrected."""
        value, step = self._read_gauge()
        return Reading(self._datum_mm + value, step)

    def survey(self) -> Fixture:
        """What the station can do. Its resolutions are the ones that the instruments show."""
        setup, spindle = self._station.setup, self._station.spindle
        limits, mechanics = setup.keys.limits, setup.keys.fixture
        cell, gauge = self.read_cell(), self._read_gauge()
        return Fixture(
            roles=frozenset(setup.instruments),
            force_limit_n=setup.force_limit_n,
            force_resolution_n=cell.resolution,
            force_accuracy_n=self._cell.attached.setup.keys.accuracy_n if self._cell else None,
            travel_mm=limits.travel_mm,
            span_resolution_mm=gauge.resolution or mechanics.scale_step_mm or 0.0,
            speed_mm_s=limits.speed_mm_s if self._station.axis else None,
            rpm=limits.rpm if self._spindle else None,
            fixed_centres_mm=mechanics.fixed_centres_mm,
            settle_s=mechanics.settle_s,
            poll_s=setup.keys.poll_s,
            elongation_from_gauge=mechanics.elongation_from_gauge,
            force_lag_s=self._force_lag_s(),
            caliper_step_mm=self._read_caliper().resolution,
            reads_power=isinstance(spindle and spindle.instrument, PowerMeter),
        )

    def _question(self, attached: Attached[Any] | None, method: str) -> Question | None:
        return Question(attached, method, self._calls, self._clock) if attached else None

    def _asked_apart(self, turning: bool) -> list[Question]:
        """A quick cell is not among them. It is asked last, so that its reading is the freshest."""
        apart, slowest_s = [], 0.0
        for each in self._apart:
            if (turning or each is not self._spindle) and not each.attached.was_unplugged:
                apart.append(each)
                slowest_s = max(slowest_s, each.attached.reading_s)
        cell = self._cell
        if cell and cell in apart and 2 * cell.attached.reading_s <= slowest_s:
            apart.remove(cell)
        return apart

    def _has_time_for_a_glance(self) -> bool:
        """At the force, between two slow exchanges with the axis that would leave it unwatched."""
        axis, cell = self._axis, self._cell
        return bool(axis and cell and axis.attached.reading_s > 2 * cell.attached.reading_s)

    def _gather(self, turning: bool, started_s: float | None = None, slowest_s: float = 0) -> Poll:
        """Asks those that are not being asked since `started_s`: the axis first, the cell last."""
        station, axis, gauge = self._station, self._axis, self._gauge
        if station.io and station.hold_outputs:
            self._calls.make(station.io, station.hold_outputs)
        began_s = self._clock.now()
        axis_mm = skew_s = 0.0
        if axis:
            count, self.axis_step_mm = axis.answer()
            axis_mm = axis.attached.setup.sign * count
            skew_s = 0.0 if started_s is None else axis.answered_s - started_s
        spindle = self._spindle if turning else None
        rpm = spindle.answer() if spindle and not spindle.begun else 0.0
        if stand := self._stand:
            (cell_n, _step), (travel_mm, step_mm) = stand.answer()
            travel_mm, time_s = stand.attached.setup.sign * travel_mm, stand.answered_s
        else:
            travel_mm, step_mm = _NOTHING if gauge and gauge.begun else self._read_gauge()
            cell_n, time_s = self._force((started_s or 0.0) + slowest_s)
        if gauge and gauge.begun:
            travel_mm, step_mm = self._read_gauge()
        if spindle and spindle.begun:
            rpm = spindle.answer()
        if self._axis_is_gauge:
            axis_mm, self.axis_step_mm = travel_mm, step_mm
        gauge_mm = self._datum_mm + travel_mm
        if gauge and gauge.attached.correction:
            gauge_mm = gauge.attached.correction(gauge_mm)
        wire_s = axis.attached.reading_s + station.cell.reading_s if axis and station.cell else 0.0
        return Poll(time_s, axis_mm, rpm, gauge_mm, cell_n, began_s, skew_s, wire_s)

    def _force(self, due_s: float) -> tuple[float, float]:
        """With when it was given. A cell not yet asked is timed to answer at `due_s`."""
        clock, cell = self._clock, self._cell
        if cell is None:
            return 0.0, clock.now()
        if not cell.begun:
            clock.sleep(due_s - cell.attached.reading_s - clock.now())
        cell_n = cell.answer().value
        self.on_force(cell_n)
        return cell_n, cell.answered_s

    def _force_lag_s(self) -> float:
        cell, gauge, apart = self._cell, self._gauge, self._asked_apart(turning=False)
        if not (cell and gauge) or cell in apart:
            return 0.0
        return gauge.attached.reading_s - (cell.attached.reading_s if gauge in apart else 0.0)

    def _read_caliper(self) -> Reading:
        if (caliper := self._station.caliper) is None:
            return _NOTHING
        value, step = self._calls.make(caliper, lambda it: it.read_displacement())
        return Reading(caliper.setup.sign * value, step)

    def _read_gauge(self) -> Reading:
        if self._gauge is None:
            return _NOTHING
        value, step = self._gauge.answer()
        return Reading(self._gauge.attached.setup.sign * value, step)


def deflection_mm(mechanics: Mechanics, force_n: float) -> float:
    """The give of frame and load cell. Past the curve's end, its last slope goes on."""
    if not mechanics.deflection:
        return 0.0
    points = ((0.0, 0.0), *mechanics.deflection)
    above = min(max(1, bisect_left(points, (force_n,))), len(points) - 1)
    (low_n, low_mm), (high_n, high_mm) = points[above - 1 : above + 1]
    return low_mm + (high_mm - low_mm) * (force_n - low_n) / (high_n - low_n)
