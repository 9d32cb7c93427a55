"""The parts of a screen that change with the station's state."""

from collections.abc import Sequence
from dataclasses import replace

from acceptance.units import NEWTONS_PER_KGF, quantity
from acceptance.wording import _, as_text
from bench.panel.pages import filled
from bench.reporting.charts import Chart, lot_charts, result_charts
from bench.reporting.charts.model import Box, Dots, Ink, Level, Line, Mark, Post, Zone
from bench.reporting.figures import title_with_unit
from bench.service import State
from procedures.progress import Progress

_REGIONS = {
    "test": ("job", "stage", "prompt", "chart", "figures", "lot"),
    "station": ("warnings", "readings"),
    "start": ("warnings", "occupied"),
}
SCREENS = (*_REGIONS, "records", "parts", "accounts", "login")

_LEAST_WINDOW_SHARE = 0.015
"""Of an axis. A true window may be too narrow to see."""


def regions(state: State, screen: str, language: str) -> dict[str, str]:
    """The HTML of each, by its name."""
    chart = _chart(state) if screen == "test" else None
    return {
        name: filled(f"live/{name}", language, state=state, chart=chart)
        for name in ("status", *_REGIONS.get(screen, ()))
    }


def _chart(state: State) -> Chart | None:
    if state.decided:
        return next(iter(lot_charts(state.decided)), None)
    if state.progress:
        return _trend(state, state.progress)
    if state.result and (charts := result_charts(state.result)):
        return replace(charts[0], title="")
    return _curve(state)


def _curve(state: State) -> Chart | None:
    window = state.test and state.test.window
    if not (window and state.has_gauge):
        return None
    scale = float(NEWTONS_PER_KGF) if window.force.in_kgf else 1.0
    low, high = (float(bound or 0) / scale for bound in (window.force.lower, window.force.upper))
    samples = (*state.trail.samples, *filter(None, [state.sample]))
    points = [(sample.span_mm, sample.force_n / scale) for sample in samples]
    left, right = _widened(window.span_mm, [window.from_mm, *window.span_mm])
    marks: list[Mark] = [
        Zone(left, right, label="", short_label="", shaded=True),
        Line([(window.from_mm, 0.0)]),  # Holds the axes still while the curve grows.
        Box(left, right, low, high, Ink.GOOD, faint=True),
        Level(low, as_text(low, ".5g"), Ink.QUIET),
        Level(high, as_text(high, ".5g"), Ink.QUIET),
        Line(points),
        Dots(points[-1:] if state.sample else [], radius=4),
    ]
    force_axis = _("Force, kgf") if window.force.in_kgf else _("Force, N")
    return Chart("", title_with_unit(window.span, "mm"), force_axis, marks)


def _widened(bounds: tuple[float, float], axis: Sequence[float]) -> tuple[float, float]:
    middle = sum(bounds) / 2
    half = max(bounds[1] - middle, _LEAST_WINDOW_SHARE / 2 * (max(axis) - min(axis)))
    return middle - half, middle + half


def _trend(state: State, progress: Progress) -> Chart:
    trend = progress.trend
    points = list(trend.points)
    marks: list[Mark] = [
        Line([(0, 0)]),
        Post(progress.total, as_text(progress.total, ".6g"), Ink.QUIET),
    ]
    for limit in state.test.specification.limits if state.test else ():
        if limit.unit == "%" and limit.upper is not None:
            marks.append(Level(float(limit.upper), quantity(float(limit.upper), "%", "g")))
    if points and (projected := progress.figures.get("projected_percent")) is not None:
        marks.append(Line([points[-1], (progress.total, projected)], Ink.QUIET, dashed=True))
    along = _("Running time, h") if progress.unit == "h" else _("Cycles")
    up = title_with_unit(trend.name, "%")
    return Chart("", along, up, [*marks, Line(points), Dots(points[-1:], radius=4)])
