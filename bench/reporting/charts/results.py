"""Charts of stored results and lots."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from typing import TYPE_CHECKING

from acceptance import BadInput, Limit, parse_part
from acceptance.groups import SetClass
from acceptance.units import YES_NO
from acceptance.wording import _
from bench.reporting.charts.curves import force_charts, trend_charts, turning_charts
from bench.reporting.charts.histogram import histogram
from bench.reporting.charts.model import Chart, Zone
from bench.reporting.charts.scales import bounds, shown
from bench.reporting.conditions import characteristics
from bench.reporting.figures import quantity_title, title

if TYPE_CHECKING:
    from bench.records.entries import LotResult, Result

_MOST_CURVES = 50


def result_charts(result: "Result") -> list[Chart]:
    charts = force_charts([result]) + trend_charts([result]) + turning_charts([result])
    return [replace(chart, simulated=result.simulated) for chart in charts]


def lot_charts(lot: "LotResult") -> list[Chart]:
    """The few parts of an endurance test show as their curves, and others as histograms."""
    finished = [result for result in lot.results if not result.verdict.stopped]
    charts = trend_charts(finished) or _distributions(lot, finished)
    if len(finished) <= _MOST_CURVES:
        charts += force_charts(finished) + turning_charts(finished)
    return [replace(chart, simulated=lot.simulated) for chart in charts]


def _distributions(lot: "LotResult", results: Sequence["Result"]) -> list[Chart]:
    limits: dict[str, Limit] = {}
    values: dict[str, dict[int, Decimal]] = {}
    for result in results:
        for taken in characteristics(result):
            if taken.value is not None and taken.limit.unit != YES_NO:
                limits.setdefault(taken.name, taken.limit)
                values.setdefault(taken.name, {})[result.unit] = taken.value
    return [_distribution(lot, each, list(values[name].values())) for name, each in limits.items()]


def _distribution(lot: "LotResult", limit: Limit, values: Sequence[Decimal]) -> Chart:
    groups = _group_zones(lot, limit)
    lower, upper = bounds(limit)
    bars = histogram([shown(limit, value) for value in values], lower, upper, len(groups) or 1)
    heading = _("Distribution: {name}", name=title(limit.name).lower())
    heading = _("Distribution and length groups") if groups else heading
    marks = [*groups, *bars]
    return Chart(heading, quantity_title(limit), _("Count"), marks, counts=True)


def _group_zones(lot: "LotResult", limit: Limit) -> list[Zone]:
    set_class = SetClass(lot.plan.get("options", {}).get("set_class", SetClass.GENERAL))
    try:
        groups = parse_part(lot.part).groups(set_class)
    except BadInput:  # A part that only its own file describes.
        return []
    if groups is None or groups.characteristic != limit.name:
        return []
    return [
        Zone(
            shown(limit, start),
            shown(limit, end),
            _("group {group}", group=name),
            name,
            index % 2 == 0,
        )
        for index, (name, start, end) in enumerate(groups)
    ]
