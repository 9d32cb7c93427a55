"""What happened to parts as they were tested. Several alike share one chart."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from acceptance import Measurement, Verdict
from acceptance.wording import _
from bench.charts.model import Box, Chart, Dots, Ink, Level, Line, Mark, Post
from bench.charts.scales import bounds, shown

if TYPE_CHECKING:
    from bench.records.entries import Result

_WINDOW_SHARE = 0.012
"""Of the stroke: the true window of heights is too narrow to see."""


def force_charts(results: Sequence["Result"]) -> list[Chart]:
    strokes = [
        (result.curve, force, height)
        for result in results
        if result.curve
        and (force := _named(result, "control_force"))
        and (height := _named(result, "control_height"))
    ]
    if not strokes:
        return []
    curve, force, height = strokes[0]
    limit, at_mm = force.limit, height.limit.target
    heights = [height_mm for height_mm, _force_n in curve]
    half_mm = _WINDOW_SHARE * (max(heights) - min(heights))
    marks: list[Mark] = [Post(at_mm, f"{at_mm:.2f}", Ink.QUIET)]
    lower, upper = bounds(limit)
    if lower is not None and upper is not None:
        marks.append(Box(at_mm - half_mm, at_mm + half_mm, lower, upper, Ink.GOOD, faint=True))
        marks += [Level(bound, f"{bound:.6g}") for bound in (lower, upper)]
    for curve, force, height in strokes:
        points = [(height_mm, shown(limit, force_n)) for height_mm, force_n in curve]
        marks.append(Line(points, _line_ink(force.verdict)))
        if force.value is not None and height.value is not None:
            end = (float(height.value), shown(limit, force.value))
            marks.append(Dots([end], _dot_ink(force.verdict), 3.5))
    force_axis = _("Force, kgf") if limit.in_kgf else _("Force, N")
    return [Chart(_("Force against height"), _("Height, mm"), force_axis, marks)]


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
        marks.append(Post(float(required), f"{float(required):.10g}", Ink.GOOD))
    if (taken := _named(first, change)) and taken.limit.upper is not None:
        marks.append(Level(float(taken.limit.upper), f"{float(taken.limit.upper):g}"))
    for result, trend in trends:
        marks.append(Line(trend.points, _line_ink(result.verdict)))
        if required and (judged := _named(result, change)) and judged.value is not None:
            end = (float(required), float(judged.value))
            marks.append(Dots([end], _dot_ink(judged.verdict), 3.5))
    return [Chart(*words, marks)]


def _named(result: "Result", name: str) -> Measurement | None:
    return next((taken for taken in result.measurements if taken.name == name), None)


def _line_ink(verdict: Verdict) -> Ink:
    return Ink.BAD if verdict is Verdict.FAIL else Ink.DATA


def _dot_ink(verdict: Verdict) -> Ink:
    return {Verdict.PASS: Ink.GOOD, Verdict.FAIL: Ink.BAD}.get(verdict, Ink.QUIET)
