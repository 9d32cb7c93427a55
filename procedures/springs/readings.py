"""Reads a spring at its points on the loading stroke, and works out what they show."""

from dataclasses import dataclass

from acceptance.springs.points import AnySpring, Point
from acceptance.uncertainty import Influence
from acceptance.wording import _
from drivers.roles import Role
from procedures.rig import Sample
from procedures.run import Findings, Stray
from procedures.springs.hand_stand import HandStand
from procedures.springs.stroke import Stroke
from procedures.springs.tester import Tester

_APART = 0.1
_PAST_THE_LIMIT = 0.01
"""Shares of the stroke."""
_FORCE_REACHED, _REACHED_BY_HAND = 0.99, 0.95
_FROM_THE_TOUCH = {"free_height", "initial_tension"}
_LIKELY_RATE = 0.25
_MOST_GAINED, _MOST_LOST = 0.01, 0.02
"""Of its force, by a spring from one stroke to a later one."""


def furthest_mm(spring: AnySpring, stroke: Stroke, point: Point) -> float:
    """A force is sought only until the spring has plainly failed on its height."""
    if not point.holds_force:
        return float(point.height_mm)
    limit = spring.specification[point.limit]
    bound = limit.upper if stroke.opens else limit.lower
    if bound is None:
        return stroke.height_mm((1 + _APART) * stroke.deflection_mm(limit.target))
    return stroke.height_mm(stroke.deflection_mm(float(bound)) + _PAST_THE_LIMIT * stroke.length_mm)


@dataclass(frozen=True)
class Readings:
    spring: AnySpring
    stroke: Stroke
    touch: Sample
    start: Sample
    """The rate is taken from here to the last point."""
    at: dict[Point, Sample]
    by_hand: str | None = None
    """What the heights were read from, if a person set them."""
    earlier: Sample | None = None
    """Near the end of a stroke before this one."""

    @property
    def _gauge(self) -> str:
        return self.by_hand or Role.DISPLACEMENT

    @property
    def end(self) -> Sample:
        return self.at[self.spring.points[-1]]

    @property
    def rate_n_mm(self) -> float:
        return (self.end.force_n - self.start.force_n) / self._apart_mm

    @property
    def _apart_mm(self) -> float:
        deflection_mm = self.stroke.deflection_mm
        return deflection_mm(self.end.span_mm) - deflection_mm(self.start.span_mm)

    def report(self, findings: Findings) -> None:
        for point, sample in self.at.items():
            report = self._report_height if point.holds_force else self._report_force
            if self.by_hand and not point.holds_force:
                report = self._report_carried
            report(findings, point, sample)
        self._describe(findings)
        if self.earlier:
            self._compare_strokes(findings, self.earlier)

    def _compare_strokes(self, findings: Findings, earlier: Sample) -> None:
        """It shows a gauge that has slipped with no axis to tell, or a zero that comes back."""
        end, deflection_mm = self.end, self.stroke.deflection_mm
        further_mm = deflection_mm(end.span_mm) - deflection_mm(earlier.span_mm)
        gained_n = end.force_n - earlier.force_n - self.rate_n_mm * further_mm
        if not -_MOST_LOST * end.force_n <= gained_n <= _MOST_GAINED * end.force_n:
            cause = _(
                "Two strokes differ by {force:.3g} N at one height. The gauge has slipped, the "
                "cell's zero has moved, or the spring is still taking a set.",
                force=abs(gained_n),
            )
            findings.strays.append(Stray(Role.FORCE, abs(gained_n), cause))

    def _report_force(self, findings: Findings, point: Point, sample: Sample) -> None:
        findings.measure(
            point.limit,
            sample.force_n,
            Influence(Role.FORCE, 1, sample.force_n),
            Influence(
                Role.DISPLACEMENT, self.rate_n_mm, sample.span_mm, aim=float(point.height_mm)
            ),
        )
        findings.measure_directly(point.condition, sample.span_mm, Role.DISPLACEMENT)

    def _report_carried(self, findings: Findings, point: Point, sample: Sample) -> None:
        """What a hand has left of the height is made up along the spring's own line."""
        height_mm, deflection_mm = float(point.height_mm), self.stroke.deflection_mm
        left_mm = deflection_mm(height_mm) - deflection_mm(sample.span_mm)
        findings.measure(
            point.limit,
            sample.force_n + self.rate_n_mm * left_mm,
            Influence(Role.FORCE, 1, sample.force_n),
            Influence(self._gauge, self.rate_n_mm, sample.span_mm),
        )
        findings.measure_directly(point.condition, height_mm, self._gauge)
        findings.notes.append(
            _(
                "{force:.5g} N was read by hand at {held:.2f} mm, and carried to {height:.2f} mm "
                "along the measured rate.",
                force=sample.force_n,
                held=sample.span_mm,
                height=height_mm,
            )
        )

    def _report_height(self, findings: Findings, point: Point, sample: Sample) -> None:
        """What is left of the force is made up along the spring's own line."""
        stroke, force_n = self.stroke, float(point.force_n)
        left_mm = (force_n - sample.force_n) / self.rate_n_mm
        findings.measure(
            point.limit,
            stroke.height_mm(stroke.deflection_mm(sample.span_mm) + left_mm),
            Influence(self._gauge, 1, sample.span_mm),
            Influence(Role.FORCE, 1 / self.rate_n_mm, sample.force_n),
        )
        findings.observe(point.condition, "N", sample.force_n, digits=5)
        if sample.force_n < (_REACHED_BY_HAND if self.by_hand else _FORCE_REACHED) * force_n:
            findings.notes.append(
                _(
                    "The spring had not reached {force:.4g} N at {height:.2f} mm, and was loaded "
                    "no further. Its height at that force is extrapolated.",
                    force=force_n,
                    height=sample.span_mm,
                )
            )

    def _describe(self, findings: Findings) -> None:
        """Rate, free height and initial tension, which are judged only if a drawing limits them."""
        stroke, touch, start, end = self.stroke, self.touch, self.start, self.end
        rate_n_mm, apart_mm = self.rate_n_mm, self._apart_mm
        lever_mm = abs(start.span_mm - touch.span_mm)
        at_touch_n = start.force_n - rate_n_mm * lever_mm
        # Coils held shut by initial tension meet the touch force with next to no deflection.
        closed = stroke.opens and at_touch_n > 1.5 * touch.force_n
        touched_mm = 0 if closed else touch.force_n / rate_n_mm
        free_mm = stroke.height_mm(stroke.deflection_mm(touch.span_mm) - touched_mm)

        def figure(name: str, unit: str, value: float, digits: int, *why: Influence) -> None:
            if name in self.spring.stroke_limits:
                findings.measure(name, value, *why)
            else:
                findings.observe(name, unit, value, digits)

        def line(start_share: float, end_share: float) -> list[Influence]:
            return [
                influence
                for sample, share in ((start, start_share), (end, end_share))
                for influence in (
                    Influence(Role.FORCE, share, sample.force_n),
                    Influence(self._gauge, share * rate_n_mm, sample.span_mm),
                )
            ]

        figure("rate", "N/mm", rate_n_mm, 4, *line(-1 / apart_mm, 1 / apart_mm))
        at_touch = (
            Influence(self._gauge, 1, touch.span_mm),
            Influence(Role.FORCE, 1 / rate_n_mm, touch.force_n),
        )
        figure("free_height", "mm", free_mm, 4, *at_touch)
        if "free_height" not in self.spring.stroke_limits and (
            doubt := stroke.doubt_of(free_mm, rate_n_mm)
        ):
            another = abs(rate_n_mm / stroke.rate_n_mm - 1) > _LIKELY_RATE and not stroke.opens
            (findings.doubts if another else findings.doubts_of_a_pass).append(doubt)
        if stroke.opens:
            back = lever_mm / apart_mm
            figure("initial_tension", "N", at_touch_n if closed else 0, 3, *line(1 + back, -back))


def take_readings(tester: Tester | HandStand, spring: AnySpring, stroke: Stroke) -> Readings:
    first, last = spring.points[0], spring.points[-1]
    latest = touch = tester.touch(judged=not _FROM_THE_TOUCH.isdisjoint(spring.stroke_limits))
    start = None
    if spring.rate_points is None:
        latest = start = _read_midway(tester, spring, stroke, float(first.height_mm))
    at: dict[Point, Sample] = {}
    for point in spring.points:
        if _has_passed(latest, point, stroke):
            tester.start_again()
        if point.holds_force:
            latest = tester.read_under(float(point.force_n), furthest_mm(spring, stroke, point))
        else:
            latest = tester.read_at(float(point.height_mm))
        at[point] = latest
    if start is None and abs(at[last].span_mm - at[first].span_mm) < _APART * stroke.length_mm:
        tester.start_again()
        start = _read_midway(tester, spring, stroke, at[last].span_mm)
    by_hand = tester.scale if isinstance(tester, HandStand) else None
    return Readings(spring, stroke, touch, start or at[first], at, by_hand, tester.preset_end)


def _read_midway(
    tester: Tester | HandStand, spring: AnySpring, stroke: Stroke, to_mm: float
) -> Sample:
    """It is worth waiting for a steady reading only if something is judged by it."""
    deflection_mm = stroke.deflection_mm(to_mm) / 2
    if spring.stroke_limits == ("control_force",):
        return tester.read_near(deflection_mm / stroke.length_mm)
    return tester.read_at(stroke.height_mm(deflection_mm))


def _has_passed(sample: Sample, point: Point, stroke: Stroke) -> bool:
    """A spring that is off its nominal rate may meet its points in another order."""
    if point.holds_force:
        return sample.force_n > point.force_n
    return stroke.deflection_mm(sample.span_mm) > stroke.deflection_mm(float(point.height_mm))
