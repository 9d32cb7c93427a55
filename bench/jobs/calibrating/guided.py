"""Takes a load cell through reference weights, or a gauge through blocks. No motor moves."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from statistics import fmean

from acceptance import BadInput
from acceptance.uncertainty import COVERAGE, rectangular
from acceptance.units import NEWTONS_PER_KGF
from acceptance.wording import _
from bench.records.entries import Calibration, CalibrationOutcome
from bench.runner.cell_lag import CellLag
from bench.runner.sensing import Sensing
from bench.station.calibration.correction import HIGHEST_DEGREE, Correction, Points, fit_correction
from bench.station.station import Station
from drivers.roles import Role
from procedures import BenchFault
from procedures.dialogue import Dialogue

_READINGS = 5
_STEADY = 0.002
"""As a share of the greatest reference."""
_STEADY_STEPS = 4
_PATIENCE_S = 20.0
_MOST_SERIES = 10


@dataclass(frozen=True)
class References:
    values: tuple[float, ...]
    """Forces in newtons, or the spans in millimetres that blocks set."""
    degree: int = 1
    series: int = 3
    tolerance: float | None = None
    """Of the error found. By default, what this calibration and the last are uncertain by."""

    def check(self, role: Role, station: Station) -> None:
        if not (1 <= self.degree <= HIGHEST_DEGREE and 2 <= self.series <= _MOST_SERIES):
            raise BadInput(_("The degree is from 1 to 3, and the series number from 2 to 10."))
        if self.tolerance is not None and not 0 < self.tolerance < math.inf:
            raise BadInput(_("The tolerance must be above zero."))
        if len(set(self.values)) < self.degree + 2:
            raise BadInput(
                _(
                    "A correction of degree {degree} needs {count} different references.",
                    degree=self.degree,
                    count=self.degree + 2,
                )
            )
        setup = station.setup
        low, high = (0, setup.capacity_n) if role is Role.FORCE else setup.keys.limits.travel_mm
        for value in self.values:
            if not low <= value <= high or (role is Role.FORCE and not value):
                raise BadInput(
                    _(
                        "A reference of {value:g} is outside the station's {low:g} to {high:g}.",
                        value=value,
                        low=low,
                        high=high,
                    )
                )


class Comparison:
    """Reads an instrument, uncorrected, against each reference in turn."""

    def __init__(self, station: Station, sensing: Sensing, operator: Dialogue, role: Role) -> None:
        self._station = station
        self._sensing = sensing
        self._operator = operator
        self._role = role
        self.resolution = 0.0

    def make(self, references: References) -> Points:
        rising = sorted(set(references.values))
        band = _STEADY * (rising[-1] if self._role is Role.FORCE else rising[-1] - rising[0])
        series = self._weigh if self._role is Role.FORCE else self._gauge
        points = [point for _count in range(references.series) for point in series(rising, band)]
        self._operator.do("remove_reference", _("Take the reference out of the fixture."))
        return points

    def _weigh(self, forces_n: Sequence[float], band_n: float) -> Points:
        self._operator.do("remove_reference", _("Take every load off the cell."))
        zero_n, points = self._steady(band_n), []
        for force_n in forces_n:
            text = _(
                "Load the cell with {force:.6g} N ({kgf:.6g} kgf) in all.",
                force=force_n,
                kgf=force_n / float(NEWTONS_PER_KGF),
            )
            self._operator.do("reference_weight", text, force_n)
            points.append((force_n, abs(self._steady(band_n) - zero_n)))
        return points

    def _gauge(self, spans_mm: Sequence[float], band_mm: float) -> Points:
        points = []
        for span_mm in spans_mm:
            text = _("Set the fixture to {span:.10g} mm with blocks, by hand.", span=span_mm)
            self._operator.do("reference_block", text, span_mm)
            points.append((span_mm, self._steady(band_mm)))
        return points

    def _steady(self, band: float) -> float:
        clock, mechanics = self._station.clock, self._station.setup.keys.fixture
        read = self._sensing.read_cell if self._role is Role.FORCE else self._sensing.read_span
        if self._role is Role.FORCE:
            clock.sleep(CellLag(mechanics).total_s)
        deadline_s = clock.now() + mechanics.settle_s + _PATIENCE_S
        while clock.now() < deadline_s:
            values = []
            for _count in range(_READINGS):
                clock.sleep(mechanics.settle_s / _READINGS)
                value, self.resolution = read()
                values.append(value)
            if max(values) - min(values) <= max(band, _STEADY_STEPS * self.resolution):
                return fmean(values)
        raise BenchFault(_("The readings do not settle. Look for vibration or a loose connection."))


def evaluated(
    draft: Calibration,
    points: Points,
    resolution: float,
    references: References,
    before: Calibration | None,
) -> Calibration:
    """The draft states the references' uncertainty, and the entry the instrument's."""
    draft = replace(draft, points=tuple(points), guided=True)
    try:
        fit = fit_correction(draft.item, points, references.degree)
    except BadInput:  # The readings hardly changed.
        return replace(draft, outcome=CalibrationOutcome.FAILED)
    if not Correction.over(draft.item, points, fit.coefficients).is_plausible:
        return replace(draft, outcome=CalibrationOutcome.FAILED)
    # A scatter found from few points is itself uncertain, as Student's distribution has it.
    scatter = fit.residual_sd * math.sqrt(fit.freedom / (fit.freedom - 2))
    of_the_fit = COVERAGE * math.hypot(scatter, rectangular(resolution / 2))
    made = replace(
        draft,
        correction=fit.coefficients,
        uncertainty=math.hypot(draft.uncertainty, of_the_fit),
        repeatability=fit.residual_sd,
    )
    held = _had_held(made, before, references.tolerance)
    return made if held else replace(made, outcome=CalibrationOutcome.ADJUSTED)


def _had_held(made: Calibration, before: Calibration | None, tolerance: float | None) -> bool:
    """Whether the bench was right, as found: that is, with the correction that it was using."""
    if before and before.outcome is CalibrationOutcome.FAILED:
        return False
    corrected = (before and Correction.of(before)) or float
    for reference in {reference for reference, _reading in made.points}:
        found = fmean(corrected(reading) for at, reading in made.points if at == reference)
        allowed = math.hypot(_at(made, reference), _at(before, reference)) if before else math.inf
        if abs(found - reference) > (tolerance or allowed):
            return False
    return True


def _at(calibration: Calibration, reading: float) -> float:
    return calibration.uncertainty + calibration.uncertainty_percent / 100 * abs(reading)
