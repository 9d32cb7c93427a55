"""The two ways to put a belt under tension: a powered axis and a dead weight."""

import math
from typing import Protocol

from acceptance import Limit
from acceptance.units import NEWTONS_PER_KGF
from acceptance.wording import _
from procedures.belts.layout import Layout
from procedures.handling import back_off, set_empty_fixture, take_over
from procedures.rig import BenchFault, Loading, Sample
from procedures.run import Run

_CEILING = 1.6
_TAUT = 0.2
_TELLING_STEP = 0.05
_MOSTLY = 0.5
"""Shares of the test force."""
_AIM = 0.3
"""The share of the force's tolerance that is used."""
_SEARCHED = 0.08
"""How far from its nominal length a belt is looked for."""
_MOST_STEPS = 20
_SUSPECT_REPEATS = 4
_NUDGE = 2
_SLOWEST_REFRESH_S = 0.5
_PARKED_WITHIN_MM = 0.5


class NoTension(BenchFault):
    def __init__(self) -> None:
        super().__init__(
            _(
                "No tension was found: there is no belt on the pulleys, or it is of a far longer "
                "size."
            )
        )


class Tensioner(Protocol):
    def fit_belt(self) -> None: ...

    def tension(self) -> Sample: ...

    def centres_at_force_mm(self, sample: Sample) -> float:
        """The centre distance that this sample comes to at the test force."""

    def hold(self, sample: Sample) -> bool:
        """Correct the force if this sample shows that it has drifted, and say whether it had."""

    def tend(self, sample: Sample) -> None:
        """Keep a running belt at its force."""

    def slacken(self) -> None: ...

    def take_over(self) -> None: ...


def tensioner_for(run: Run, layout: Layout, force: Limit) -> Tensioner:
    powered = layout.fixture.has_axis
    return (PoweredAxis if powered else DeadWeight)(run, layout, force)


def _ask_for_belt(run: Run, layout: Layout) -> bool:
    text = _(
        "Fit belt {serial} on the pulleys for section {section}.",
        serial=run.serial,
        section=layout.belt.mounting.section,
    )
    return run.operator.try_to("load", text)


def _will_not_fit() -> BenchFault:
    return BenchFault(_("The belt does not go on the pulleys: it is of a far shorter size."))


class DeadWeight:
    def __init__(self, run: Run, layout: Layout, force: Limit) -> None:
        self._run = run
        self._layout = layout
        self._force_n = force.target
        self._least_stretch_mm = force.target / layout.stiffest_n_mm(force.target)
        run.rig.expect(Loading(True, _CEILING * force.target, stiffest_n_mm=0))

    def fit_belt(self) -> None:
        if not _ask_for_belt(self._run, self._layout):
            raise _will_not_fit()
        self._run.rig.zero_force()

    def tension(self) -> Sample:
        kgf = self._force_n / float(NEWTONS_PER_KGF)
        text = _("Hang the weight of {kgf:g} kgf.", kgf=kgf)
        slack = self._run.rig.poll()
        self._run.operator.do("hang_weight", text, self._force_n)
        loaded = self._run.rig.poll()
        if loaded.force_n < _TAUT * self._force_n:
            raise NoTension
        self._require_stretch(slack, loaded)
        return loaded

    def centres_at_force_mm(self, sample: Sample) -> float:
        return sample.span_mm

    def hold(self, sample: Sample) -> bool:
        return False

    def tend(self, sample: Sample) -> None:
        """A weight cannot slacken."""

    def take_over(self) -> None:
        self._run.operator.do("remove_weight", _("Take the weight off."))
        self._run.rig.zero_force()

    def slacken(self) -> None:
        loaded = self._run.rig.poll()
        self._run.operator.do("remove_weight", _("Take the weight off."))
        slack = self._run.rig.poll()
        if slack.force_n > _TAUT * self._force_n:
            raise BenchFault(_("The load cell still shows the weight. It may be frozen."))
        self._require_stretch(slack, loaded)

    def _require_stretch(self, slack: Sample, loaded: Sample) -> None:
        if loaded.span_mm - slack.span_mm < self._least_stretch_mm / 2:
            raise BenchFault(_("The gauge did not follow the weight. It may be frozen."))


class PoweredAxis:
    """Aims each step from the stiffness that the steps before it have shown."""

    def __init__(self, run: Run, layout: Layout, force: Limit) -> None:
        self._run = run
        self._rig = run.rig
        self._layout = layout
        self._force_n = force.target
        self._aim_n = max(_AIM * force.leeway, layout.fixture.force_resolution_n)
        self._stiffest_n_mm = self._stiffness_n_mm = layout.stiffest_n_mm(force.target)
        self._loading = Loading(True, _CEILING * force.target, self._stiffest_n_mm)
        self._slack_mm = layout.loading_mm
        closer_mm = layout.loading_mm - _SEARCHED * layout.nominal_mm / 2
        self._closest_mm = max(closer_mm, layout.fixture.travel_mm[0])
        self._changed: Sample | None = None
        self._rig.expect(self._loading)

    def fit_belt(self) -> None:
        layout = self._layout
        # A belt that is much too short still deserves a measurement, so it gets a second try.
        for slack_mm in (self._slack_mm, self._closest_mm):
            set_empty_fixture(self._run, slack_mm, self._loading, crushes=False)
            if _ask_for_belt(self._run, layout):
                self._slack_mm = slack_mm
                self._rig.zero_force()
                return
        raise _will_not_fit()

    def tension(self) -> Sample:
        layout = self._layout
        longest_mm = layout.centres_mm(layout.nominal_mm * (1 + _SEARCHED))
        furthest_mm = min(longest_mm, layout.fixture.travel_mm[1])
        taut_n = _TAUT * self._force_n
        slack_mm = [self._slack_mm]

        def is_taut(seen: Sample) -> bool:
            if seen.force_n < _TELLING_STEP * self._force_n:
                slack_mm.append(seen.span_mm)
            return seen.force_n > taut_n

        sample = self._rig.move_to(furthest_mm, until=is_taut)
        if sample.force_n < taut_n / 2:
            raise NoTension
        # A cell that lags makes the belt seem stiffer than it is, and so the step too short.
        if sample.force_n > _MOSTLY * self._force_n and sample.span_mm > slack_mm[-1]:
            stiffness_n_mm = sample.force_n / (sample.span_mm - slack_mm[-1])
            self._stiffness_n_mm = min(stiffness_n_mm, self._stiffest_n_mm)
        for _step in range(_MOST_STEPS):
            if abs(sample.force_n - self._force_n) <= _TELLING_STEP * self._force_n:
                return sample
            sample = self._step(sample)
        raise BenchFault(_("The belt cannot be brought to its tension."))

    def centres_at_force_mm(self, sample: Sample) -> float:
        return sample.span_mm + (self._force_n - sample.force_n) / self._stiffness_n_mm

    def hold(self, sample: Sample) -> bool:
        drifted = abs(sample.force_n - self._force_n) > self._aim_n
        if drifted:
            self._step(sample)
        return drifted

    def slacken(self) -> None:
        back_off(self._rig, self._slack_mm)

    def take_over(self) -> None:
        self._rig.release()
        # A belt that is much too short would be taut at the usual place.
        if self._rig.poll().span_mm < self._slack_mm - _PARKED_WITHIN_MM:
            self._slack_mm = self._closest_mm
        take_over(self._rig, self._slack_mm, self._loading)

    def tend(self, sample: Sample) -> None:
        """A drift is read twice before it is corrected, since chasing noise would add to it."""
        if abs(off_n := sample.force_n - self._force_n) > self._aim_n:
            again = self._rig.poll()
            if (again.force_n - self._force_n) * off_n > 0:
                self.hold(min(sample, again, key=lambda seen: abs(seen.force_n - self._force_n)))
        self._prove_live(sample)

    def _prove_live(self, sample: Sample) -> None:
        """A frozen cell would let a running belt slacken unseen."""
        if self._changed is None or sample.force_n != self._changed.force_n:
            self._changed = sample
        patience_s = _SUSPECT_REPEATS * max(self._rig.fixture.poll_s, self._rig.lag_s)
        if sample.time_s - self._changed.time_s < patience_s:
            return
        self._changed = None
        # Towards the test force, or a cell that is merely quiet would cost the belt its hours.
        nudge_n = math.copysign(_NUDGE * self._aim_n, self._force_n - sample.force_n)
        nudge_mm = nudge_n / self._stiffness_n_mm
        after = sample
        for _step in range(_MOST_STEPS):  # The first few may go into the screw's backlash.
            after = self._rig.move_to(after.span_mm + nudge_mm)
            until_s = after.time_s + _SLOWEST_REFRESH_S
            while after.force_n == sample.force_n and after.time_s < until_s:
                after = self._rig.poll()
            if after.force_n != sample.force_n:
                return
            if abs(after.span_mm - sample.span_mm) > 2 * abs(nudge_mm):
                break
        raise BenchFault(_("The load cell does not change while the axis moves. It may be frozen."))

    def _step(self, before: Sample) -> Sample:
        step_mm = (self._force_n - before.force_n) / self._stiffness_n_mm
        after = self._rig.move_to(before.span_mm + step_mm)
        gained_n = after.force_n - before.force_n
        is_telling = abs(gained_n) > _TELLING_STEP * self._force_n and gained_n * step_mm > 0
        # A belt that turns sinks into its grooves meanwhile, and so would seem too soft.
        if is_telling and not (before.rpm or after.rpm):
            self._stiffness_n_mm = min(gained_n / step_mm, self._stiffest_n_mm)
        return after
