"""Keeps a belt running, and counts the hours that it runs within its conditions."""

from collections import deque
from dataclasses import dataclass, field
from decimal import Decimal
from statistics import median

from acceptance import Limit
from acceptance.wording import _
from procedures.belts.layout import Layout
from procedures.belts.tensioners import Tensioner
from procedures.progress import Progress, Trend
from procedures.rig import BenchFault, Sample
from procedures.run import Run

_SLACK = 0.5
"""The share of its force below which a belt is no longer driven."""
_DROP = 0.01
"""The share of its length by which no whole belt gives between two polls."""
_LONGEST_LAPSE_S = 600.0
_MOVED_MM = 0.025
_SMOOTHED_OVER = 9
_LEAST_TELLING_H = 0.03
_STILL_FOR = (0.04, 0.1)
"""The shares of its time for which a belt may always be still, and may never be."""
_TREND_POINTS = 200
_PROJECT_FROM = 0.25
"""The share of its time by which a belt has bedded in."""


@dataclass
class Logbook:
    """All that must survive an interruption."""

    first_outer_mm: Decimal | None = None
    last_outer_mm: Decimal | None = None
    first_centres_mm: float | None = None
    last_centres_mm: float | None = None
    counted_s: float = 0.0
    uncounted_s: float = 0.0
    """Running with the force or the speed out of tolerance, or unobserved."""
    force_n_s: float = 0.0
    rpm_s: float = 0.0
    """Sums over the counted time, for the means."""
    power_kw_s: float = 0.0
    typed_kw: list[Decimal] = field(default_factory=list)
    brake_rechecked: bool = False
    intact: bool | None = None
    went_slack: bool = False
    broken: bool = False
    warned: bool = False
    moved_mm: float | None = None
    moved_h: float = 0.0
    still_h: float | None = None
    """Where and when the belt last showed that it runs, and the longest that it was still."""
    stood: bool = False
    doubts: list[str] = field(default_factory=list)
    trend: Trend = field(default_factory=lambda: Trend("stretch", "h"))

    @property
    def counted_h(self) -> float:
        return self.counted_s / 3600

    def stretch_percent(self, centres_mm: float, outer_mm: float) -> float:
        return 200 * (centres_mm - (self.first_centres_mm or centres_mm)) / outer_mm

    def projected_percent(self, required_h: float) -> float | None:
        """Along the slope of the latest half, since a new belt stretches fastest at first."""
        points = self.trend.points
        if len(points) < 4 or points[-1][0] < _PROJECT_FROM * required_h:
            return None
        (from_h, from_percent), (to_h, to_percent) = points[len(points) // 2], points[-1]
        return to_percent + (to_percent - from_percent) / (to_h - from_h) * max(
            0, required_h - to_h
        )


class Running:
    def __init__(
        self, run: Run, layout: Layout, tensioner: Tensioner, book: Logbook, reads_power: bool
    ) -> None:
        specification = layout.belt.specification
        self._run = run
        self._layout = layout
        self._tensioner = tensioner
        self._book = book
        self.reads_power = reads_power
        self._power_kw = 0.0
        self._power_range = _range(specification["run_in_power"]) if reads_power else (0.0, 0.0)
        self._recent_mm: deque[float] = deque(maxlen=_SMOOTHED_OVER)
        self._force_n, self._rpm = (specification[f"run_in_{name}"] for name in ("force", "speed"))
        self._force_range, self._rpm_range = _range(self._force_n), _range(self._rpm)
        self.required_h = _range(specification["running_time"])[0]
        self._most_percent = _range(specification["elongation"])[1]
        self._projected = book.projected_percent(self.required_h)
        book.trend.spacing = book.trend.spacing or self.required_h / _TREND_POINTS

    def until(self, hours: float) -> None:
        """Run until so many hours are counted, or the belt goes slack."""
        rig, book = self._run.rig, self._book
        self._run.step("run", _("Running"))
        slack_n, drop_mm = _SLACK * self._force_n.target, _DROP * self._layout.nominal_mm
        rig.turn(self._rpm.target)
        before = rig.poll()
        held_s = before.time_s
        while book.counted_h < hours:
            sample = rig.watch()
            if sample.force_n < slack_n or sample.span_mm - before.span_mm > drop_mm:
                book.went_slack = True
                break
            self._power_kw = rig.power_kw() if self.reads_power else 0.0
            if self._count(before, sample):
                held_s = sample.time_s
            elif sample.time_s - held_s > _LONGEST_LAPSE_S:
                raise BenchFault(
                    _(
                        "For ten minutes the bench has not held its conditions: it shows "
                        "{force:.4g} N and {rpm:.0f} rpm.",
                        force=sample.force_n,
                        rpm=sample.rpm,
                    )
                    + (
                        " " + _("The power is {power:.3g} kW.", power=self._power_kw)
                        if self.reads_power
                        else ""
                    )
                )
            self._show(sample)
            self._check_movement(sample)
            self._tensioner.tend(sample)
            before = sample
        rig.stop_turning()
        self._run.save()

    def _count(self, before: Sample, sample: Sample) -> bool:
        """An interval counts if it was on time, and both its ends were within tolerance."""
        book = self._book
        interval_s = sample.time_s - before.time_s
        longest_s = self._layout.fixture.longest_poll_s
        loaded = self._power_range[0] <= self._power_kw <= self._power_range[1]
        if interval_s > longest_s or not (loaded and self._holds(before) and self._holds(sample)):
            book.uncounted_s += min(interval_s, longest_s)
            return False
        book.counted_s += interval_s
        book.force_n_s += sample.force_n * interval_s
        book.rpm_s += sample.rpm * interval_s
        book.power_kw_s += self._power_kw * interval_s
        return True

    def _check_movement(self, sample: Sample) -> None:
        """A drive cannot tell that its belt stands. But a belt that runs goes on stretching."""
        book, centres_mm = self._book, self._tensioner.centres_at_force_mm(sample)
        self._recent_mm.append(centres_mm)
        centres_mm, still_h = median(self._recent_mm), book.counted_h - book.moved_h
        least_mm = max(_MOVED_MM, 1.5 * self._layout.fixture.span_resolution_mm)
        if book.moved_mm is None or abs(centres_mm - book.moved_mm) > least_mm:
            book.moved_mm, book.moved_h = centres_mm, book.counted_h
            book.still_h = max(still_h, book.still_h or 0.0)
            return
        least_h, most_h = (share * self.required_h for share in _STILL_FOR)
        allowed_h = min(most_h, max(least_h, 4 * (book.still_h or most_h)))
        telling_h = max(_LEAST_TELLING_H, 2 * _SMOOTHED_OVER * self._layout.fixture.poll_s / 3600)
        if still_h > max(allowed_h, telling_h) and not book.stood:
            book.stood = True
            book.doubts.append(
                _(
                    "The belt did not stretch at all for {hours:.3g} h from {start:.3g} h on. "
                    "Did it stand while the drive turned?",
                    hours=still_h,
                    start=book.moved_h,
                )
            )
            self._run.note(book.doubts[-1])

    def _holds(self, sample: Sample) -> bool:
        (least_n, most_n), (least_rpm, most_rpm) = self._force_range, self._rpm_range
        return least_n <= sample.force_n <= most_n and least_rpm <= sample.rpm <= most_rpm

    def _show(self, sample: Sample) -> None:
        book, required_h = self._book, self.required_h
        stretch = book.stretch_percent(sample.span_mm, self._layout.outer_mm)
        if book.trend.is_due(book.counted_h):
            book.trend.add(book.counted_h, stretch)
            self._projected = book.projected_percent(required_h)
        figures = {"speed_rpm": sample.rpm, "force_n": sample.force_n, "stretch_percent": stretch}
        warning = None
        if self._projected is not None and book.counted_h < required_h:
            figures["projected_percent"] = self._projected
            if self._projected > self._most_percent:
                warning = _("The stretch is heading for {percent:.1f} %.", percent=self._projected)
        if warning and not book.warned:
            book.warned = True
            self._run.note(warning)
        left_s = max(0.0, required_h * 3600 - book.counted_s)
        self._run.progress(
            Progress(book.counted_h, required_h, "h", left_s, figures, book.trend, warning)
        )


def _range(limit: Limit) -> tuple[float, float]:
    return float(limit.lower or "-inf"), float(limit.upper or "inf")
