"""Charts of stored results and lots."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from typing import TYPE_CHECKING

from acceptance import Limit, Measurement, Verdict, parse_part
from acceptance.belts import Belt, SetClass
from acceptance.units import YES_NO
from acceptance.wording import _
from bench.charts.histogram import histogram
from bench.charts.model import Box, Chart, Dots, Ink, Level, Line, Mark, Post, Zone
from bench.output.conditions import characteristics
from bench.output.figures import printed, quantity_title

if TYPE_CHECKING:
    from bench.records.entries import LotResult, Result

_WINDOW_SHARE = 0.012
"""Of the stroke: the true window of heights is too narrow to see."""


def result_charts(result: "Result") -> list[Chart]:
    taken = {each.name: each for each in result.measurements}
    charts = []
    if result.curve and {"control_force", "control_height"} <= taken.keys():
        charts.append(_force(result.curve, taken["control_force"], taken["control_height"]))
    return [replace(chart, simulated=result.simulated) for chart in charts]


def lot_charts(lot: "LotResult") -> list[Chart]:
    """A histogram for each characteristic that has a number and limits."""
    limits: dict[str, Limit] = {}
    values: dict[str, dict[int, Decimal]] = {}
    for result in lot.results:
        for taken in () if result.verdict.stopped else characteristics(result):
            if taken.value is not None and taken.limit.unit != YES_NO:
                limits.setdefault(taken.name, taken.limit)
                values.setdefault(taken.name, {})[result.unit] = taken.value
    return [
        _distribution(lot, limit, list(values[name].values())) for name, limit in limits.items()
    ]


def _shown(limit: Limit, value: Decimal | float) -> float:
    return float(printed(limit, Decimal(value)))


def _bounds(limit: Limit) -> list[float | None]:
    return [None if bound is None else _shown(limit, bound) for bound in (limit.lower, limit.upper)]


def _ink(taken: Measurement) -> Ink:
    return {Verdict.PASS: Ink.GOOD, Verdict.FAIL: Ink.BAD}.get(taken.verdict, Ink.QUIET)


def _force(curve: Sequence[tuple[float, float]], force: Measurement, height: Measurement) -> Chart:
    limit, at_mm = force.limit, height.limit.target
    heights = [height_mm for height_mm, _force_n in curve]
    half_mm = _WINDOW_SHARE * (max(heights) - min(heights))
    marks: list[Mark] = [Post(at_mm, f"{at_mm:.2f}", Ink.QUIET)]
    lower, upper = _bounds(limit)
    if lower is not None and upper is not None:
        marks.append(Box(at_mm - half_mm, at_mm + half_mm, lower, upper, Ink.GOOD, faint=True))
        marks += [Level(bound, f"{bound:.6g}") for bound in (lower, upper)]
    marks.append(Line([(height_mm, _shown(limit, force_n)) for height_mm, force_n in curve]))
    if force.value is not None and height.value is not None:
        marks.append(Dots([(float(height.value), _shown(limit, force.value))], _ink(force), 4))
    force_axis = _("Force, kgf") if limit.in_kgf else _("Force, N")
    return Chart(_("Force against height"), _("Height, mm"), force_axis, marks)


def _distribution(lot: "LotResult", limit: Limit, values: Sequence[Decimal]) -> Chart:
    groups = _length_groups(lot) if limit.name == "length" else []
    lower, upper = _bounds(limit)
    bars = histogram([_shown(limit, value) for value in values], lower, upper, len(groups) or 1)
    heading = _("Distribution and length groups") if groups else _("Distribution")
    marks = [*groups, *bars]
    return Chart(
        heading, quantity_title(limit), _("Count"), marks, counts=True, simulated=lot.simulated
    )


def _length_groups(lot: "LotResult") -> list[Zone]:
    belt = parse_part(lot.part)
    if not isinstance(belt, Belt):
        return []
    set_class = SetClass(lot.plan.get("options", {}).get("set_class", SetClass.GENERAL))
    band, width_mm = belt.band, belt.band.spread_mm(set_class)
    zones = []
    for index in range(int((band.upper_mm - band.lower_mm) / width_mm)):
        end_mm = belt.length_mm + band.lower_mm + (index + 1) * width_mm
        name = belt.group(end_mm, set_class) or ""
        label = _("group {group}", group=name)
        zones.append(Zone(float(end_mm - width_mm), float(end_mm), label, name, index % 2 == 0))
    return zones
