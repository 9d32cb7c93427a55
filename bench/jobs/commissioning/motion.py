"""Homing and jogging."""

import math
from dataclasses import dataclass
from typing import Literal

from acceptance import BadInput
from acceptance.wording import _
from bench.jobs.commissioning.steps import (
    SetUpStep,
    StepContext,
    StepResult,
    feel_towards,
    require_roles,
)
from bench.station.station import Station
from drivers.roles import Homing, Role
from procedures import BenchFault
from procedures.handling import move_empty

LONGEST_JOG_MM = 50.0
_HOMING_MM_S = 5.0
_OFF_THE_SWITCH_MM = 5.0
_ROOM_MM = 2.0
"""To come back in, after a touch at the very start of a jog."""


class Home(SetUpStep):
    """Finds the home switch, and notes the span there, by which a shifted datum shows later."""

    def check_ready(self, station: Station) -> None:
        require_roles(station.setup, Role.AXIS)
        axis = station.attached[Role.AXIS]
        if not isinstance(axis.instrument, Homing):
            raise BadInput(_("{name} cannot search for a home switch.", name=axis.title))

    def take(self, context: StepContext) -> StepResult:
        fixture, earlier_mm = context.fixture, context.station.setup.keys.fixture.home_mm
        context.empty_fixture()
        span_mm = context.rig().poll().span_mm
        way: float = -context.station.attached[Role.AXIS].setup.sign  # Home is usually at count 0.
        if earlier_mm is not None and abs(earlier_mm - span_mm) > _OFF_THE_SWITCH_MM:
            way = math.copysign(1, earlier_mm - span_mm)
        home, way = context.trial.home(fixture, min(_HOMING_MM_S, fixture.speed_mm_s or 0.0), way)
        goal_mm = home.span_mm - way * _OFF_THE_SWITCH_MM
        rig = context.rig((min(goal_mm, home.span_mm), max(goal_mm, home.span_mm)))
        span_mm = move_empty(rig, goal_mm, True, _HOMING_MM_S).span_mm
        home_mm = round(home.span_mm, 3)
        shift_mm = None if earlier_mm is None else round(home_mm - earlier_mm, 3)
        summary = _("Home is at a span of {span:.3f} mm.", span=home_mm)
        if shift_mm is not None:
            summary += " " + _("That is {shift:+.3f} mm from last time.", shift=shift_mm)
        values = {"home_mm": home_mm, "shift_mm": shift_mm, "span_mm": round(span_mm, 3)}
        return StepResult(summary, values, {("fixture", "home_mm"): home_mm})


@dataclass(frozen=True)
class Jog(SetUpStep):
    """A short, slow move of an unloaded axis, which ends at the first touch."""

    distance_mm: float
    past_travel: bool = False
    """For a station whose datum or travel is yet to be set."""
    mark: Literal["least", "greatest"] | None = None
    """The end of the travel to set to where the jog ends."""

    @property
    def stores(self) -> bool:
        return self.mark is not None

    def check_ready(self, station: Station) -> None:
        require_roles(station.setup, Role.AXIS)
        if not abs(self.distance_mm) <= LONGEST_JOG_MM:
            raise BadInput(_("A jog is at most {most:g} mm either way.", most=LONGEST_JOG_MM))

    def take(self, context: StepContext) -> StepResult:
        low_mm, high_mm = context.fixture.travel_mm
        start_mm = context.rig().poll().span_mm
        goal_mm = start_mm + self.distance_mm
        outward = goal_mm > max(high_mm, start_mm) or goal_mm < min(low_mm, start_mm)
        if outward and not self.past_travel:
            raise BenchFault(
                _(
                    "{span:.1f} mm is beyond the travel of {low:g} to {high:g} mm, so nothing "
                    "moved. If the datum or the travel is not set yet, add --past-travel.",
                    span=goal_mm,
                    low=low_mm,
                    high=high_mm,
                )
            )
        ends_mm = (min(start_mm, goal_mm) - _ROOM_MM, max(start_mm, goal_mm) + _ROOM_MM)
        sample, touched = feel_towards(context.rig(ends_mm), goal_mm)
        if touched:
            raise BenchFault(
                _("Something is in the way. The jog ended at {span:.2f} mm.", span=sample.span_mm)
            )
        span_mm = round(sample.span_mm, 3)
        summary = _("The span is {span:.3f} mm.", span=span_mm)
        if self.mark is None:
            return StepResult(summary, {"span_mm": span_mm})
        travel_mm = [span_mm, high_mm] if self.mark == "least" else [low_mm, span_mm]
        values = {"span_mm": span_mm, "travel_mm": travel_mm}
        return StepResult(summary, values, {("limits", "travel_mm"): travel_mm})
