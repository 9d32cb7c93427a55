"""Polls the instruments, and turns what they say into force and span."""

from bisect import bisect_left
from typing import Any, NamedTuple, cast

from bench.runner.calls import Calls
from bench.station.setup import Mechanics
from bench.station.station import Attached, Station
from drivers.roles import PowerMeter, Reading, Role, Stand
from procedures import Fixture

_NOTHING = Reading(0.0, 0.0)


class Poll(NamedTuple):
    """As the instruments gave it, but for their directions and the datum."""

    time_s: float
    axis_mm: float
    rpm: float
    gauge_mm: float
    cell_n: float
    began_s: float
    """When the axis was asked. `time_s` is when the cell had answered."""


class Sensing:
    def __init__(self, station: Station, calls: Calls) -> None:
        self._station = station
        self._calls = calls
        self._axis = station.axis
        self._spindle = station.spindle
        self._gauge = station.gauge
        self._cell = station.cell
        self._datum_mm = station.setup.keys.fixture.datum_mm
        self.axis_step_mm = 0.0
        self._axis_is_gauge = station.setup.is_one_instrument(Role.AXIS, Role.DISPLACEMENT)
        self._stand: Attached[Any] | None = None
        if self._cell and station.setup.is_one_instrument(Role.FORCE, Role.DISPLACEMENT):
            self._stand = self._cell if isinstance(self._cell.instrument, Stand) else None

    def poll(self, turning: bool) -> Poll:
        """The axis first, so that if it has arrived the rest was read at rest.

        The force last, so that nothing stands between an overload and the stop.
        """
        make = self._calls.make
        axis_mm, rpm, began_s = 0.0, 0.0, self._station.clock.now()
        if self._station.io and self._station.hold_outputs:
            make(self._station.io, self._station.hold_outputs)
        if self._axis and not self._axis_is_gauge:
            count, self.axis_step_mm = make(self._axis, lambda axis: axis.read_position())
            axis_mm = self._axis.setup.sign * count
        if self._spindle and turning:
            rpm = make(self._spindle, lambda spindle: spindle.read_speed())
        if self._stand:
            cell, gauge = make(self._stand, lambda stand: stand.read_force_and_displacement())
            gauge = gauge._replace(value=self._stand.setup.sign * gauge.value)
        else:
            gauge, cell = self._read_gauge(), self.read_cell()
        if self._axis_is_gauge:
            axis_mm, self.axis_step_mm = gauge
        gauge_mm = self._datum_mm + gauge.value
        if self._gauge and self._gauge.correction:
            gauge_mm = self._gauge.correction(gauge_mm)
        return Poll(self._station.clock.now(), axis_mm, rpm, gauge_mm, cell.value, began_s)

    def read_cell(self) -> Reading:
        if self._cell is None:
            return _NOTHING
        value, step = self._calls.make(self._cell, lambda cell: cell.read_force())
        return Reading(value, max(step, self._cell.setup.keys.resolution_n or 0.0))

    def read_power(self) -> float:
        assert self._spindle
        return self._calls.make(self._spindle, lambda drive: cast(PowerMeter, drive).read_power())

    def read_span(self) -> Reading:
        """Uncorrected."""
        value, step = self._read_gauge()
        return Reading(self._datum_mm + value, step)

    def survey(self) -> Fixture:
        """What the station can do. Its resolutions are the ones that the instruments show."""
        setup = self._station.setup
        limits, mechanics = setup.keys.limits, setup.keys.fixture
        cell, asked_s = self.read_cell(), self._station.clock.now()
        gauge = self._read_gauge()
        return Fixture(
            roles=frozenset(setup.instruments),
            force_limit_n=setup.force_limit_n,
            force_resolution_n=cell.resolution,
            force_accuracy_n=self._cell.setup.keys.accuracy_n if self._cell else None,
            travel_mm=limits.travel_mm,
            span_resolution_mm=gauge.resolution or mechanics.scale_step_mm or 0.0,
            speed_mm_s=limits.speed_mm_s if self._axis else None,
            rpm=limits.rpm if self._spindle else None,
            fixed_centres_mm=mechanics.fixed_centres_mm,
            settle_s=mechanics.settle_s,
            poll_s=setup.keys.poll_s,
            elongation_from_gauge=mechanics.elongation_from_gauge,
            force_lag_s=self._station.clock.now() - asked_s,
            reads_power=isinstance(self._spindle and self._spindle.instrument, PowerMeter),
        )

    def _read_gauge(self) -> Reading:
        if self._gauge is None:
            return _NOTHING
        value, step = self._calls.make(self._gauge, lambda gauge: gauge.read_displacement())
        return Reading(self._gauge.setup.sign * value, step)


def deflection_mm(mechanics: Mechanics, force_n: float) -> float:
    """The give of frame and load cell. Past the curve's end, its last slope goes on."""
    if not mechanics.deflection:
        return 0.0
    points = ((0.0, 0.0), *mechanics.deflection)
    above = min(max(1, bisect_left(points, (force_n,))), len(points) - 1)
    (low_n, low_mm), (high_n, high_mm) = points[above - 1 : above + 1]
    return low_mm + (high_mm - low_mm) * (force_n - low_n) / (high_n - low_n)
