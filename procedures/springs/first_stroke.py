"""The first stroke, which finds out what is in the fixture before anything is taken on trust."""

import math
from dataclasses import dataclass

from acceptance.wording import _
from procedures.rig import BenchFault, Loading, Rig, Sample
from procedures.springs.stroke import Stroke

# Forces and distances are shares of the nominal stroke's.
CEILING = 2.4
TOUCH = 0.03
_MOST_FORCE = 2.0
LEAST_FORCE = 0.3
_EXPECTED_WITHIN = 0.15
_SEARCHED = 0.65
_TRIAL = 0.1
_NEARLY_THERE = 0.02
_STIFFEST_STRANGER = 25
"""Times the nominal rate: the stiffest wrong spring that the fast approach allows for."""


@dataclass(frozen=True)
class Acquaintance:
    """What the first stroke showed, roughly."""

    contact_mm: float
    """The deflection at which the spring begins to bear."""
    felt_mm: float
    """One at which it was found to."""
    rate_n_mm: float
    travel_per_mm: float
    """How far the motor goes, against the give of screw and frame, to deflect the spring 1 mm."""


def wrong_spring(evidence: str) -> BenchFault:
    return BenchFault(_("This is the wrong spring: {evidence}.", evidence=evidence))


class FirstStroke:
    """Fast while the spring behaves as the right one would.

    Once it does not, its coils might close anywhere, and every step is short enough for that.
    """

    def __init__(self, rig: Rig, stroke: Stroke, cautious: bool) -> None:
        self._rig = rig
        self._stroke = stroke
        self._clear_mm = stroke.deflection_mm(stroke.loading_mm)
        self._wary = cautious
        self._expect(_STIFFEST_STRANGER * stroke.rate_n_mm)

    def make(self) -> Acquaintance:
        """Ends near the end of the stroke, or with a fault that names what is wrong."""
        stroke = self._stroke
        start = self._find_contact()
        felt_mm = stroke.deflection_mm(start.span_mm)
        if stroke.opens:  # Past any initial tension, under which the coils are still closed.
            start = self._try(start, _TRIAL / 2)
        end = self._try(start, _TRIAL)
        deflected_mm = max(abs(end.span_mm - start.span_mm), self._rig.fixture.span_resolution_mm)
        rate_n_mm = (end.force_n - start.force_n) / deflected_mm
        left_mm = abs(stroke.end_mm - end.span_mm)
        foreseen_n = end.force_n + rate_n_mm * left_mm
        if foreseen_n > _MOST_FORCE * stroke.force_n:
            raise wrong_spring(_("it is far too stiff or too long"))
        if foreseen_n < LEAST_FORCE * stroke.force_n:
            raise wrong_spring(_("it is far too weak or too short"))
        travel_per_mm = max(1.0, _TRIAL * stroke.length_mm / deflected_mm)
        self._wary |= abs(rate_n_mm / stroke.rate_n_mm - 1) > _EXPECTED_WITHIN
        self._expect(1.5 * rate_n_mm)
        self._press_home(end, foreseen_n, travel_per_mm)
        contact_mm = stroke.deflection_mm(start.span_mm) - start.force_n / rate_n_mm
        return Acquaintance(
            max(contact_mm, self._clear_mm) if stroke.opens else contact_mm,
            felt_mm,
            rate_n_mm,
            travel_per_mm,
        )

    def _find_contact(self) -> Sample:
        stroke = self._stroke
        touch_n = TOUCH * stroke.force_n

        seen = [self._rig.poll()]

        def touched(sample: Sample) -> bool:
            seen.append(sample)
            return sample.force_n > touch_n

        for share in (_EXPECTED_WITHIN, _SEARCHED):
            sample = self._rig.move_to(stroke.height_mm(share * stroke.length_mm), until=touched)
            felt = sample.force_n > touch_n / 2  # At rest, it may read less than what stopped it.
            unfelt_s = max((s.time_s for s in seen if s.force_n <= touch_n / 2), default=0.0)
            clear = [each for each in seen if each.time_s <= unfelt_s - self._rig.lag_s] or seen[:1]
            self._clear_mm = stroke.deflection_mm(clear[-1].span_mm)
            contact_mm = stroke.deflection_mm(sample.span_mm) - sample.force_n / stroke.rate_n_mm
            self._wary |= not felt or abs(contact_mm) > _EXPECTED_WITHIN * stroke.length_mm
            self._expect(_STIFFEST_STRANGER * stroke.rate_n_mm)
            if felt:
                return sample
        raise BenchFault(
            _(
                "No spring was felt by a height of {height:.1f} mm: the fixture is empty, or holds "
                "the wrong spring.",
                height=sample.span_mm,
            )
        )

    def _try(self, start: Sample, share: float) -> Sample:
        """A short step, which the right spring answers with the same share of its force."""
        stroke = self._stroke
        most_n = start.force_n + (0.5 + _MOST_FORCE * share) * stroke.force_n
        onward_mm = stroke.deflection_mm(start.span_mm) + share * stroke.length_mm
        end = self._rig.move_to(stroke.height_mm(onward_mm), until=lambda s: s.force_n > most_n)
        if end.force_n > most_n:
            raise wrong_spring(_("it is far too stiff or too long"))
        return end

    def _press_home(self, start: Sample, foreseen_n: float, travel_per_mm: float) -> None:
        stroke = self._stroke
        most_n = min(1.3 * foreseen_n + 0.1 * stroke.force_n, _MOST_FORCE * stroke.force_n)
        end = start
        while stroke.share_left(end.span_mm) > _NEARLY_THERE:
            aim_mm = stroke.aim_mm(end.span_mm, stroke.end_mm, travel_per_mm)
            end = self._rig.move_to(aim_mm, until=lambda sample: sample.force_n > most_n)
            if end.force_n > most_n:
                raise wrong_spring(_("its coils close before the end of the stroke"))

    def _expect(self, stiffest_n_mm: float) -> None:
        stroke = self._stroke
        # An extension spring has no solid height to run into.
        wary = self._wary and not stroke.opens
        stiffest_n_mm = math.inf if wary else stiffest_n_mm
        self._rig.expect(Loading(stroke.opens, CEILING * stroke.force_n, stiffest_n_mm))
