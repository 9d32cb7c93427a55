"""The drift of a station, as its checks against a master show it."""

from collections.abc import Sequence

from acceptance.units import unit_text
from acceptance.wording import _, as_text, joined
from bench.records.entries import MasterCheck
from bench.reporting.charts.model import Chart, Dots, Ink, Level, Line, Mark


def drift_charts(checks: Sequence[MasterCheck]) -> list[Chart]:
    """One for each master."""
    masters = dict.fromkeys((each.name, each.unit) for each in checks)
    return [_chart([c for c in checks if (c.name, c.unit) == master]) for master in masters]


def _chart(checks: Sequence[MasterCheck]) -> Chart:
    last = checks[-1]
    points = [(place, each.value - each.reference) for place, each in enumerate(checks)]
    failed = [point for point, each in zip(points, checks, strict=True) if not each.passed]
    marks: list[Mark] = [
        *(Level(end, as_text(end, "+g")) for end in (-last.tolerance, last.tolerance)),
        Level(0, "0", Ink.QUIET),
        Line(points),
        Dots(points),
        Dots(failed, Ink.BAD, 4),
    ]
    return Chart(
        _("Checks against the master '{name}'", name=last.name),
        _("Time"),
        joined(", ", (_("Error of reading"), unit_text(last.unit))),
        marks,
        categories=[f"{each.recorded_at.astimezone():%m-%d %H:%M}" for each in checks],
        simulated=last.simulated,
    )
