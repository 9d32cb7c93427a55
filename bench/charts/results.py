"""Charts of stored results and lots."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from typing import TYPE_CHECKING

from acceptance import BadInput, Limit, parse_part
from acceptance.belts import Belt
from acceptance.belts.lengths import SetClass
from acceptance.units import YES_NO
from acceptance.wording import _
from bench.charts.curves import force_charts, trend_charts
from bench.charts.histogram import histogram
from bench.charts.model import Chart, Zone
from bench.charts.scales import bounds, shown
from bench.output.conditions import characteristics
from bench.output.figures import quantity_title

if TYPE_CHECKING:
    from bench.records.entries import LotResult, Result

_MOST_CURVES = 50


def result_charts(result: "Result") -> list[Chart]:
    charts = force_charts([result]) + trend_charts([result])
    return [replace(chart, simulated=result.simulated) for chart in charts]


def lot_charts(lot: "LotResult") -> list[Chart]:
    """The few parts of an endurance test show as their curves, and others as histograms."""
    finished = [result for result in lot.results if not result.verdict.stopped]
    charts = trend_charts(finished) or _distributions(lot, finished)
    if len(finished) <= _MOST_CURVES:
        charts += force_charts(finished)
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
    groups = _length_groups(lot) if limit.name == "length" else []
    lower, upper = bounds(limit)
    bars = histogram([shown(limit, value) for value in values], lower, upper, len(groups) or 1)
    heading = _("Distribution and length groups") if groups else _("Distribution")
    marks = [*groups, *bars]
    return Chart(heading, quantity_title(limit), _("Count"), marks, counts=True)


def _length_groups(lot: "LotResult") -> list[Zone]:
    try:
        belt = parse_part(lot.part)
    except BadInput:  # A part that only its own file describes.
        return []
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
