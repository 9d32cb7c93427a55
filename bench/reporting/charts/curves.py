"""What happened to parts as they were tested. Several alike share one chart."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from acceptance import Measurement, Verdict
from acceptance.belts.mounting import VARIATION
from acceptance.verdict import worst
from acceptance.wording import _, as_text
from bench.reporting.charts.model import Box, Chart, Dots, Ink, Level, Line, Mark, Post
from bench.reporting.charts.scales import bounds, shown
from bench.reporting.figures import title_with_unit
from bench.reporting.units import shown_unit

if TYPE_CHECKING:
    from bench.records.entries import Result

_WINDOW_SHARE = 0.012
"""Of the curve's extent: the true window of what is held is too narrow to see."""


class _Point(NamedTuple):
    """A force that is judged at a height, or a height that is judged under a force."""

    judged: Measurement
    held: float

    @property
    def holds_force(self) -> bool:
        return self.judged.limit.unit == "mm"


def force_charts(results: Sequence["Result"]) -> list[Chart]:
    strokes = [(each, points) for each in results if each.curve and (points := _points(each))]
    if not strokes:
        return []
    first, planned = strokes[0]
    forces = (point.judged.limit for point in planned if not point.holds_force)
    force_limit = next(forces, None)
    unit_n = 1 / shown(force_limit, 1) if force_limit else 1.0
    marks = [mark for point in planned for mark in _window(point, first.curve, unit_n)]
    if len(planned) == 1 and not planned[0].holds_force:
        [(force, at_mm)] = planned
        marks.append(Post(at_mm, as_text(at_mm, ".2f"), Ink.QUIET))
        marks += [
            Level(each, as_text(each, ".6g")) for each in bounds(force.limit) if each is not None
        ]
    for result, points in strokes:
        curve = [(height_mm, force_n / unit_n) for height_mm, force_n in result.curve]
        marks.append(Line(curve, _line_ink(worst(point.judged.verdict for point in points))))
        marks += [dot for point in points for dot in _dot(point, unit_n)]
    force_axis = title_with_unit("force", shown_unit(force_limit) if force_limit else "N")
    return [Chart(_("Force against height"), _("Height, mm"), force_axis, marks)]


def _points(result: "Result") -> list[_Point]:
    held = {each.name: float(each.value) for each in result.observations}
    held |= {m.name: m.limit.target for m in result.measurements if m.name in result.conditions}
    return [
        _Point(taken, held[name])
        for taken in result.measurements
        for name in _held_names(taken.name)
        if name in held
    ]


def _held_names(judged: str) -> tuple[str, ...]:
    standard = judged == "control_force"
    return ("control_height",) if standard else (f"{judged}_height", f"{judged}_force")


def _window(point: _Point, curve: Sequence[tuple[float, float]], unit_n: float) -> list[Mark]:
    limit = point.judged.limit
    if limit.lower is None or limit.upper is None:
        return []
    along = [force_n if point.holds_force else height_mm for height_mm, force_n in curve]
    half = _WINDOW_SHARE * (max(along) - min(along))
    held, allowed = (point.held - half, point.held + half), (float(limit.lower), float(limit.upper))
    (left, right), (low_n, high_n) = (allowed, held) if point.holds_force else (held, allowed)
    return [Box(left, right, low_n / unit_n, high_n / unit_n, Ink.GOOD, faint=True)]


def _dot(point: _Point, unit_n: float) -> list[Mark]:
    if point.judged.value is None:
        return []
    value = float(point.judged.value)
    height_mm, force_n = (value, point.held) if point.holds_force else (point.held, value)
    return [Dots([(height_mm, force_n / unit_n)], _dot_ink(point.judged.verdict), 3.5)]


def trend_charts(results: Sequence["Result"]) -> list[Chart]:
    trends = [(each, each.trend) for each in results if each.trend and each.trend.points]
    if not trends:
        return []
    first, trend = trends[0]
    if trend.against == "h":
        words = _("Stretch against hours"), _("Running time, h"), _("Stretch, %")
        along, change = "running_time", "elongation"
    else:
        words = _("Loss of force against cycles"), _("Cycles"), _("Loss of force, %")
        along, change = "cycles", "force_loss"
    marks: list[Mark] = [Level(0, "", drawn=False)]
    required = (taken := _named(first, along)) and taken.limit.lower
    if required:
        marks.append(Post(float(required), as_text(float(required), ".10g"), Ink.GOOD))
    if (taken := _named(first, change)) and taken.limit.upper is not None:
        marks.append(Level(float(taken.limit.upper), as_text(float(taken.limit.upper), "g")))
    for result, trend in trends:
        marks.append(Line(trend.points, _line_ink(result.verdict)))
        if required and (judged := _named(result, change)) and judged.value is not None:
            end = (float(required), float(judged.value))
            marks.append(Dots([end], _dot_ink(judged.verdict), 3.5))
    return [Chart(*words, marks)]


def turning_charts(results: Sequence["Result"]) -> list[Chart]:
    """Each belt from its own least centre distance, so that the limit is one line."""
    marks: list[Mark] = []
    for result in (each for each in results if each.turning):
        least_mm, taken = min(mm for _deg, mm in result.turning), _named(result, VARIATION)
        if not marks and taken and taken.limit.upper is not None:
            marks.append(Level(float(taken.limit.upper), as_text(float(taken.limit.upper), "g")))
        points = [(degrees, mm - least_mm) for degrees, mm in result.turning]
        marks.append(Line(points, _line_ink(taken.verdict if taken else Verdict.PASS)))
    words = (
        _("Centre distance as the belt turns"),
        _("Turn of the belt, °"),
        _("Above the least, mm"),
    )
    return [Chart(*words, marks)] if marks else []


def _named(result: "Result", name: str) -> Measurement | None:
    return next((taken for taken in result.measurements if taken.name == name), None)


def _line_ink(verdict: Verdict) -> Ink:
    return Ink.BAD if verdict is Verdict.FAIL else Ink.DATA


def _dot_ink(verdict: Verdict) -> Ink:
    return {Verdict.PASS: Ink.GOOD, Verdict.FAIL: Ink.BAD}.get(verdict, Ink.QUIET)
