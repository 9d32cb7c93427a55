"""The motions of a spring tester."""

import math
from statistics import median

from acceptance.wording import _
from procedures.handling import back_off, set_empty_fixture, settled, take_over
from procedures.rig import BenchFault, Loading, Sample
from procedures.run import Run
from procedures.springs.first_stroke import CEILING, TOUCH, Acquaintance, FirstStroke
from procedures.springs.stroke import Stroke

# Shares of the nominal stroke.
_LANDING = 0.001
_STEADY = 0.002
_SLOW_FINISH = 0.02
_SLOW_PER_S = 0.15
_FIRST_STEP = 0.05
_MOST_OVERSHOOT = 0.03
_BACK_OFF = 0.02

_LEAST_REPEATED = 0.4
_SHORT_OF = 0.85
_SPRING_BACK = 0.95
_RELEASED_WITHIN_MM = 0.25
_MOST_STEPS = 25


def load_spring(run: Run, stroke: Stroke, cautious: bool) -> "Tester":
    """Have a spring put in, zero the force, and make sure that it is the right spring."""
    run.step("load", _("Loading the spring"))
    set_empty_fixture(run, stroke.loading_mm, Loading(stroke.opens, CEILING * stroke.force_n, 0))
    if not run.operator.try_to("load", _("Put spring {serial} in the fixture.", serial=run.serial)):
        raise BenchFault(_("This is the wrong spring: it does not go into the fixture."))
    run.rig.zero_force()
    run.step("approach", _("Finding the spring"))
    return Tester(run, stroke, FirstStroke(run.rig, stroke, cautious).make())


def take_over_spring(run: Run, stroke: Stroke) -> "Tester":
    """As `load_spring`, for one that an interrupted test has left in the fixture."""
    take_over(run.rig, stroke.loading_mm, Loading(stroke.opens, CEILING * stroke.force_n, math.inf))
    text = _("See that spring {serial} is in the fixture, and stand clear.", serial=run.serial)
    run.operator.do("reload", text)
    return Tester(run, stroke, FirstStroke(run.rig, stroke, cautious=False).make())


class Tester:
    """Works a spring that has been to the end of its stroke once."""

    def __init__(self, run: Run, stroke: Stroke, known: Acquaintance) -> None:
        self._run = run
        self._rig = run.rig
        self._stroke = stroke
        self.known = known
        clear_mm = known.contact_mm - _BACK_OFF * stroke.length_mm
        self._released_mm = stroke.height_mm(max(clear_mm, stroke.deflection_mm(stroke.loading_mm)))
        self._slow_mm_s = _SLOW_PER_S * stroke.length_mm
        self._expect(untried=False)
        self.plotted: list[Sample] = []
        """From the last touch on."""
        self._lags_s: list[float] = []
        self.preset_end: Sample | None = None
        self._rested: Sample | None = None
        """Where a move has just ended that another follows at once."""

    def _here(self) -> Sample:
        sample, self._rested = self._rested or self._rig.poll(), None
        return sample

    def preset(self, cycles: int) -> None:
        """Take the set out. The first stroke counts as one of the cycles."""
        self._run.step("preset", _("Pre-setting"))
        for _cycle in range(cycles - 1):
            clear = self._release(self._released_mm)
            self.preset_end = self._approach(clear, self._stroke.end_mm, _SLOW_FINISH)
        self._rested = self._release(self._released_mm)

    def touch(self, judged: bool) -> Sample:
        """A point just past the free height, from which the spring's line is extended to it."""
        self._run.step("touch", _("Finding the free height"))
        stroke, clear = self._stroke, self._here()
        self.plotted = [clear]
        if stroke.opens:  # Initial tension would hide the free length from any later point.
            sample = self._home_in(clear)
        else:
            height_mm = stroke.height_mm(self.known.contact_mm + 2 * TOUCH * stroke.length_mm)
            sample = self._as_before(self._rig.move_to(height_mm, until=self._plot))
        return self._steady() if judged else sample

    def _home_in(self, clear: Sample) -> Sample:
        """Halves its way to a point at which the force is small, but is there."""
        stroke, known = self._stroke, self.known
        touch_n = TOUCH * stroke.force_n
        low_mm, high_mm = stroke.deflection_mm(clear.span_mm), known.felt_mm
        aim_mm = min(known.contact_mm + touch_n / known.rate_n_mm, high_mm)
        for _step in range(_MOST_STEPS):
            sample = self._rig.move_to(stroke.height_mm(aim_mm))
            if touch_n / 2 <= sample.force_n <= 1.2 * touch_n:
                return sample
            if sample.force_n < touch_n:
                low_mm = aim_mm
            elif aim_mm - low_mm <= _LANDING * stroke.length_mm:
                return sample
            else:
                high_mm = aim_mm
            aim_mm = (low_mm + high_mm) / 2
        raise BenchFault(_("The free height was not found: the spring did not come clear."))

    def read_at(self, height_mm: float) -> Sample:
        """On the loading stroke: most of the way fast, the rest slowly, and never back."""
        self._run.step("read", _("Reading the force"))
        share = 1 - self._stroke.share_left(height_mm)
        self._approach(self._here(), height_mm, _LANDING * share)
        return self._as_before(self._steady())

    def read_under(self, force_n: float, furthest_mm: float) -> Sample:
        """On the loading stroke, just short of a force, or else at the furthest height."""
        self._run.step("read", _("Reading the height"))
        stroke, fixture, sample = self._stroke, self._rig.fixture, self._here()
        near_mm = max(_LANDING * stroke.length_mm, fixture.span_resolution_mm)

        def reached(sample: Sample) -> bool:
            return self._plot(sample) or sample.force_n >= force_n

        for _step in range(_MOST_STEPS):
            now_mm = stroke.deflection_mm(sample.span_mm)
            left_mm = (force_n - sample.force_n) / self.known.rate_n_mm
            room_mm = stroke.deflection_mm(furthest_mm) - now_mm
            if min(left_mm, room_mm) <= near_mm:
                break
            # No step more than doubles the deflection, since initial tension comes on all at once.
            most_mm = max(now_mm - self.known.contact_mm, _FIRST_STEP * stroke.length_mm)
            goal_mm = now_mm + min(_SHORT_OF * left_mm, room_mm, most_mm)
            self._expect(untried=goal_mm > stroke.length_mm)
            aim_mm = stroke.aim_mm(
                sample.span_mm, stroke.height_mm(goal_mm), self.known.travel_per_mm
            )
            sample = self._rig.move_to(aim_mm, until=reached)
        else:
            raise BenchFault(_("A force of {force:.4g} N cannot be reached.", force=force_n))
        self._expect(untried=False)
        sample = self._as_before(self._steady())
        if sample.force_n > force_n + _MOST_OVERSHOOT * stroke.force_n:
            raise BenchFault(
                _("The force leapt past {force:.4g} N. Do the coils close?", force=force_n)
            )
        return sample

    def start_again(self) -> None:
        """For a point that has been passed: nothing is read on the way back."""
        self._approach(self._here(), self._stroke.end_mm, _SLOW_FINISH)
        self._release(self._released_mm)
        self.plotted = []

    def _expect(self, untried: bool) -> None:
        """Past the end of the first stroke, a compression spring's coils might close anywhere."""
        stroke = self._stroke
        stiffest_n_mm = math.inf if untried and not stroke.opens else 1.5 * self.known.rate_n_mm
        self._rig.expect(Loading(stroke.opens, CEILING * stroke.force_n, stiffest_n_mm))

    def read_near(self, share: float) -> Sample:
        """At about this share of the stroke, for a point on the spring's line."""
        height_mm = self._stroke.height_mm(share * self._stroke.length_mm)
        self._rested = self._as_before(self._rig.move_to(height_mm, until=self._plot))
        return self._rested

    def cycle(self, start: Sample, from_mm: float) -> Sample:
        """From the end of the stroke back to a height, and to the end again."""
        stroke, sample = self._stroke, start
        give = _SPRING_BACK * (self.known.travel_per_mm - 1)
        for height_mm in (from_mm, stroke.end_mm):
            sample = self._rig.move_to(height_mm + give * (height_mm - sample.span_mm))
        self.plotted = []
        return self._approach(sample, stroke.end_mm, _SLOW_FINISH / 2)

    def settle_at_end(self) -> Sample:
        self._approach(self._here(), self._stroke.end_mm, _LANDING)
        return self._steady()

    def unload(self) -> None:
        self._run.step("unload", _("Unloading"))
        self._release(self._stroke.loading_mm)

    def _release(self, height_mm: float) -> Sample:
        """From the end of the stroke, going further by what the frame will spring back."""
        stroke = self._stroke
        give_mm = _SPRING_BACK * (self.known.travel_per_mm - 1) * stroke.length_mm
        sample = self._rig.move_to(stroke.height_mm(stroke.deflection_mm(height_mm) - give_mm))
        within_mm = min(_BACK_OFF / 2 * stroke.length_mm, _RELEASED_WITHIN_MM)
        if abs(sample.span_mm - height_mm) <= within_mm:
            return sample
        return back_off(self._rig, height_mm, within_mm)

    def _approach(self, sample: Sample, height_mm: float, within: float) -> Sample:
        stroke = self._stroke
        near_mm = max(within * stroke.length_mm, self._rig.fixture.span_resolution_mm)
        slow_mm = _SLOW_FINISH * stroke.length_mm
        wanted_mm = stroke.deflection_mm(height_mm)
        for _step in range(_MOST_STEPS):
            left_mm = wanted_mm - stroke.deflection_mm(sample.span_mm)
            if left_mm <= near_mm:
                return sample
            fast = left_mm > slow_mm
            goal_mm = stroke.height_mm(wanted_mm - slow_mm / 4) if fast else height_mm
            aim_mm = stroke.aim_mm(sample.span_mm, goal_mm, self.known.travel_per_mm)
            sample = self._rig.move_to(aim_mm, None if fast else self._slow_mm_s, self._plot)
        raise BenchFault(_("A height of {height:.2f} mm cannot be reached.", height=height_mm))

    def _steady(self) -> Sample:
        stroke = self._stroke
        sample = settled(self._rig, _STEADY * stroke.force_n, _STEADY * stroke.length_mm)
        self._plot(sample)
        return sample

    def _as_before(self, sample: Sample) -> Sample:
        """A cell that has frozen with no load on it must not pass for a weak spring."""
        deflected_mm = self._stroke.deflection_mm(sample.span_mm) - self.known.contact_mm
        if sample.force_n < _LEAST_REPEATED * self.known.rate_n_mm * deflected_mm:
            raise BenchFault(_("The force is far below that of the first stroke. Check the cell."))
        return sample

    def _plot(self, sample: Sample) -> bool:
        self.plotted.append(sample)
        self._lags_s.append(self._rig.lag_s)
        return False

    @property
    def force_lag_s(self) -> float:
        """After its poll, of a plotted force. A cell at rest repeats itself, and seems slower."""
        return self._rig.fixture.force_lag_s - median(self._lags_s) / 2
