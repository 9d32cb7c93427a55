"""Loads a rigid master of known span, by the axis or by hand."""

import math
from dataclasses import dataclass

from acceptance import BadInput
from acceptance.wording import _
from bench.jobs.commissioning.steps import StepContext, feel_towards, withdraw
from bench.runner.sensing import Poll
from bench.station.setup import Setup
from drivers.roles import Role
from procedures import BenchFault, Loading, Sample
from procedures.handling import move_empty, settled

_CLEARANCE_MM = 3.0
"""Room to put the master in, and how wrong a rule may be."""
_TRIAL_MM = 10.0
_BEYOND_TRAVEL_MM = 100.0
_MOST_GIVE_MM = 3.0
# Shares of the force limit.
_HEADROOM = 0.1
_STEADY = 0.002
_STEADY_MM = 0.002


@dataclass(frozen=True)
class Master:
    span_mm: float
    pulled: bool
    """A link or a setting bar between pulleys, rather than a block between platens."""

    @property
    def sign(self) -> int:
        """The way in which the span goes as the load grows."""
        return 1 if self.pulled else -1

    def require_travel(self, setup: Setup) -> None:
        low_mm, high_mm = setup.keys.limits.travel_mm
        room_mm = 2 * _CLEARANCE_MM if Role.AXIS in setup.instruments else 0
        if not low_mm + room_mm <= self.span_mm <= high_mm - room_mm:
            raise BadInput(
                _(
                    "The master must be from {low:g} to {high:g} mm, to lie within the travel.",
                    low=low_mm + room_mm,
                    high=high_mm - room_mm,
                )
            )


class Press:
    """Neither the stored datum nor the stored deflection is relied on."""

    def __init__(self, context: StepContext, master: Master) -> None:
        self._context = context
        self._master = master
        self._powered = context.fixture.has_axis
        self._limit_n = context.fixture.force_limit_n
        self._rig = context.rig(datum_mm=0.0, deflection=())
        self._rough_datum_mm = 0.0
        self._clear_mm = 0.0

    def fit(self) -> None:
        master = self._master
        if self._powered:
            self._make_room()
        if master.pulled:
            key, text = (
                "fit_link",
                _("Fit the {span:g} mm master, to be pulled.", span=master.span_mm),
            )
        else:
            key, text = "fit_block", _("Put in the {span:g} mm master.", span=master.span_mm)
        self._context.operator.do(key, text, master.span_mm)
        self._rig.zero_force()  # The master's own weight is no load.
        if self._powered:
            sample, touched = feel_towards(self._rig, master.span_mm + master.sign * _CLEARANCE_MM)
            if not touched:
                raise BenchFault(_("The master was not felt. Check its size, and measure again."))
            self._clear_mm = sample.span_mm

    def read(self) -> Sample:
        """At rest. Its span is what the gauge itself reads."""
        sample = settled(self._rig, _STEADY * self._limit_n, _STEADY_MM)
        return sample._replace(span_mm=sample.span_mm - self._rough_datum_mm)

    def load(self, share: float) -> Sample:
        """To about this share of the force limit, from below."""
        force_n, master = share * self._limit_n, self._master
        if self._powered:
            ceiling_n = force_n + _HEADROOM * self._limit_n
            self._rig.expect(Loading(master.pulled, ceiling_n, math.inf))
            furthest_mm = self._clear_mm + master.sign * _MOST_GIVE_MM
            self._rig.move_to(furthest_mm, until=lambda sample: sample.force_n >= force_n)
        else:
            text = _("Load the master with about {force:.3g} N.", force=force_n)
            self._context.operator.do("hang_weight", text, force_n)
        sample = self.read()
        if not 0.5 * force_n <= sample.force_n <= 1.5 * force_n + _HEADROOM * self._limit_n:
            raise BenchFault(
                _(
                    "The cell shows {force:.4g} N, not about {wanted:.4g} N. Is the master rigid?",
                    force=sample.force_n,
                    wanted=force_n,
                )
            )
        return sample

    def unload(self) -> None:
        if self._powered:
            withdraw(self._rig, self._clear_mm)
        else:
            self._context.operator.do("remove_weight", _("Take the weight off."))

    def drop(self) -> list[Poll]:
        """Takes the load off quickly. Gives the polls from just before until it has settled."""
        rig = self._rig
        began_s = rig.polls[-1].time_s
        if self._powered:
            rig.move_to(self._clear_mm)
        else:
            self.unload()
        self.read()
        fall = [each for each in rig.polls if each.time_s >= began_s]
        if self._powered:
            self.unload()
        return fall

    def remove(self) -> None:
        if self._powered:
            self._rig.move_to(self._clear_mm - self._master.sign * _CLEARANCE_MM)
        self._context.operator.do("clear", _("Take the master out."))

    def _make_room(self) -> None:
        """A rule says roughly where the carriage is, and then whether it went the right way."""
        context, master = self._context, self._master
        start_mm = self._span_by_rule()
        context.empty_fixture()
        self._rough_datum_mm = start_mm - self._rig.poll().span_mm
        rig = self._rig = context.rig(datum_mm=self._rough_datum_mm)
        goal_mm = master.span_mm - master.sign * _CLEARANCE_MM
        sample, touched = feel_towards(
            rig, goal_mm, lambda sample: abs(sample.span_mm - start_mm) >= _TRIAL_MM
        )
        if touched:
            raise BenchFault(_("Something is in the way, though the fixture should be empty."))
        if abs(goal_mm - start_mm) > _TRIAL_MM:
            self._confirm(sample.span_mm)
            move_empty(rig, goal_mm, feels=(goal_mm > start_mm) == master.pulled)

    def _confirm(self, expected_mm: float) -> None:
        if abs((found_mm := self._span_by_rule()) - expected_mm) > _CLEARANCE_MM:
            raise BenchFault(
                _(
                    "The span is {found:g} mm, where the gauge makes it {expected:.0f} mm. If it "
                    "went the wrong way, change 'reversed' for both the gauge and the axis.",
                    found=found_mm,
                    expected=expected_mm,
                )
            )
        self._context.empty_fixture()

    def _span_by_rule(self) -> float:
        low_mm, high_mm = self._context.fixture.travel_mm
        question = _("Measure the centre distance or height with a rule, and type it in mm.")
        ends_mm = (max(0.0, low_mm - _BEYOND_TRAVEL_MM), high_mm + _BEYOND_TRAVEL_MM)
        return float(self._context.operator.number("measure_span", question, *ends_mm))
