"""Charts of statistical studies."""

from collections.abc import Sequence
from dataclasses import replace

from acceptance.statistics.capability import Capability
from acceptance.statistics.control import Control, Point
from acceptance.statistics.gauge import GaugeStudy
from acceptance.statistics.yields import Cause, Yield
from acceptance.wording import _, as_text, joined
from bench.reporting.charts.histogram import histogram
from bench.reporting.charts.model import Box, Chart, Dots, Ink, Level, Line, Mark, Post
from bench.reporting.charts.scales import figure
from bench.reporting.figures import title
from bench.reporting.statistics.series import Series

_MOST_DOTS = 200
_MOST_CAUSES = 6
_BAR = 0.32


def capability_charts(study: Capability, series: Series) -> list[Chart]:
    quantity = series.quantity
    control = study.control
    along = _("Reading") if control.individuals else _("Subgroup")
    names = control_titles(control)
    labels = [point.label for point in control.location]
    places = {label: place for place, label in enumerate(labels)}
    ticks = series.serials or labels
    end = control.baseline
    baseline = [Post(end - 0.5, _("End of baseline"), Ink.QUIET)] if end < len(labels) else []
    charts = [
        Chart(name, along, quantity, [*_control(points, places, control.sigma), *baseline], ticks)
        for name, points in zip(names, (control.location, control.spread), strict=True)
    ]
    bars = histogram(study.values, study.lower, study.upper)
    indices = {"Cp": study.cp, "Cpk": study.cpk, "Pp": study.pp, "Ppk": study.ppk}
    known = (f"{name} " + as_text(at, ".2f") for name, at in indices.items() if at is not None)
    summary = joined(" · ", (_("Values: {count}", count=len(study.values)), *known))
    return [
        replace(charts[0], caption=series.subject),
        replace(charts[1], caption=summary),
        Chart(_("Distribution"), quantity, _("Count"), bars, counts=True),
    ]


def control_titles(control: Control) -> tuple[str, str]:
    if control.individuals:
        return _("Individual values"), _("Moving ranges")
    return _("Subgroup means"), _("Subgroup ranges")


def _control(points: Sequence[Point], places: dict[str, int], sigma: float) -> list[Mark]:
    def steps(name: str, ink: Ink, label: str) -> list[Mark]:
        corners = [
            (places[point.label] + half, getattr(point, name))
            for point in points
            for half in (-0.5, 0.5)
        ]
        last = corners[-1][1]
        text = joined(" ", (label, figure(last, sigma / 100)))
        return [Line(corners, ink, dashed=True), Level(last, text, ink, drawn=False)]

    plotted = [(places[point.label], point.value) for point in points]
    return [
        *steps("lower", Ink.BAD, _("LCL")),
        *steps("centre", Ink.GOOD, _("CL")),
        *steps("upper", Ink.BAD, _("UCL")),
        Line(plotted),
        Dots(plotted if len(plotted) <= _MOST_DOTS else []),
        Dots([xy for xy, point in zip(plotted, points, strict=True) if point.rules], Ink.BAD, 4),
    ]


def pareto_chart(study: Yield) -> Chart:
    causes, rest = list(study.pareto[:_MOST_CAUSES]), study.pareto[_MOST_CAUSES:]
    if rest:
        failures, percent = sum(c.failures for c in rest), sum(c.percent for c in rest)
        causes.append(Cause("all_others", failures, percent, 100))
    running = [(place, cause.cumulative_percent) for place, cause in enumerate(causes)]
    bars = _bars([(cause.percent, str(cause.failures)) for cause in causes])
    # Each dot stands on its bar's far corner, clear of the count.
    corners = [(place + _BAR, percent) for place, percent in running]
    return Chart(
        _("Failures at the first attempt"),
        "" if causes else _("No part failed."),
        _("Share of failures, %"),
        [*bars, Line(corners, Ink.BAD), Dots(corners, Ink.BAD)],
        [title(cause.name) for cause in causes] or [""],
        worded=True,
        caption=_(
            "First-pass yield: {percent:.1f} %, or {count} of {size}.",
            percent=study.percent,
            count=study.passed,
            size=study.tested,
        ),
    )


def gauge_chart(study: GaugeStudy) -> Chart:
    sources = [source for source in study.sigmas if source != "total"]
    shares = [study.percent(source) for source in sources]
    marks = [
        *_bars([(share, as_text(share, ".1f")) for share in shares]),
        Level(10, "10 %", Ink.GOOD),
        Level(30, "30 %"),
    ]
    names = [source_title(source) for source in sources]
    return Chart(_("Sources of variation"), "", _("Study variation, %"), marks, names, worded=True)


def source_title(source: str) -> str:
    return {
        "repeatability": _("Repeatability"),
        "reproducibility": _("Reproducibility"),
        "gauge": _("Gauge R&R"),
        "part": _("Part to part"),
        "operator": _("Operator"),
        "interaction": _("Part × operator"),
        "total": _("Total"),
    }[source]


def _bars(heights: Sequence[tuple[float, str]]) -> list[Mark]:
    return [
        Box(place - _BAR, place + _BAR, 0, height, label=label)
        for place, (height, label) in enumerate(heights)
    ]
