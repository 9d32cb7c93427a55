"""Yield and mean values by date, part or supplier."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from statistics import fmean

from acceptance import Verdict
from acceptance.units import YES_NO
from acceptance.wording import _, as_text
from bench.records.entries import LotResult, Result, day_of
from bench.records.near_matches import supplier_key
from bench.reporting.charts.model import Chart, Dots, Ink, Level, Line, Mark
from bench.reporting.conditions import characteristics
from bench.reporting.figures import printed, quantity_title

GROUPINGS = ("day", "month", "part", "supplier")


@dataclass(frozen=True)
class TrendRow:
    label: str
    results: list[Result]
    """Each part's first finished try at each test."""

    @property
    def passed(self) -> int:
        return sum(each.verdict is Verdict.PASS for each in self.results)

    @property
    def percent(self) -> float:
        return 100 * self.passed / len(self.results)

    @property
    def lots(self) -> int:
        return len({(each.part, each.lot) for each in self.results if each.lot})


def trend_rows(
    results: Iterable[Result], lots: Iterable[LotResult], by: str, supplier: str = ""
) -> list[TrendRow]:
    spellings: dict[str, str] = {}
    suppliers = {
        lot.job: spellings.setdefault(supplier_key(name), name)
        for lot in lots
        if (name := lot.plan.get("supplier"))
    }
    labels: Mapping[str, Callable[[Result], str]] = {
        "day": lambda result: as_text(day_of(result.recorded_at)),
        "month": lambda result: f"{result.recorded_at.astimezone():%Y-%m}",
        "part": lambda result: result.part,
        "supplier": lambda result: suppliers.get(result.job, "—"),
    }
    firsts: dict[object, Result] = {}
    for result in results:
        is_theirs = supplier_key(supplier) in supplier_key(suppliers.get(result.job))
        if (
            is_theirs
            and not (result.retest or result.repeat)
            and result.values
            and not result.verdict.stopped
        ):
            firsts.setdefault(
                (result.part, result.lot, result.serial, result.procedure), result.decided
            )
    rows: dict[str, list[Result]] = {}
    for result in firsts.values():
        rows.setdefault(labels[by](result), []).append(result)
    return [TrendRow(label, rows[label]) for label in sorted(rows)]


def group_charts(rows: list[TrendRow], are_dates: bool) -> list[Chart]:
    """Values are shown only where all were judged by one limit of one part."""
    names = [row.label for row in rows]

    def chart(title: str, up: str, points: list[tuple[float, float]], *more: Mark) -> Chart:
        return Chart(
            title, "", up, [Line(points if are_dates else []), Dots(points, radius=4), *more], names
        )

    yields: list[tuple[float, float]] = [(place, row.percent) for place, row in enumerate(rows)]
    charts = [chart(_("Passed at the first try"), "%", yields, Level(100, "100", Ink.GOOD))]
    taken = [
        [m for r in row.results for m in characteristics(r)[:1] if m.value is not None]
        for row in rows
    ]
    limits = {(m.name, m.limit.lower, m.limit.upper): m.limit for row in taken for m in row}
    if len(limits) != 1 or len({each.part for row in rows for each in row.results}) != 1:
        return charts
    [limit] = limits.values()
    if limit.unit == YES_NO:
        return charts
    means: list[tuple[float, float]] = [
        (place, fmean(float(printed(limit, m.value)) for m in row if m.value is not None))
        for place, row in enumerate(taken)
        if row
    ]
    ends = [float(printed(limit, end)) for end in (limit.lower, limit.upper) if end is not None]
    bounds = [Level(end, as_text(end, ".6g")) for end in ends]
    return [*charts, chart(_("Mean"), quantity_title(limit), means, *bounds)]
