"""Turns a reading into the true value, by a polynomial found at its calibration."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Self

from acceptance.fits import Fit, evaluate, fit_polynomial
from bench.records.entries import Calibration
from drivers.roles import Role

Points = Sequence[tuple[float, float]]
"""References, each with its reading."""

HIGHEST_DEGREE = 3
LARGEST_SHARE = 0.05
"""Of the calibrated range. An instrument that is further out needs repair, not arithmetic."""
_PROBES = 200


def fit_correction(item: str, points: Points, degree: int) -> Fit:
    """A force is read from a fresh zero, so no load must stay no load."""
    inverted = [(reading, reference) for reference, reading in points]
    return fit_polynomial(inverted, degree, through_zero=item == Role.FORCE)


@dataclass(frozen=True)
class Correction:
    coefficients: tuple[float, ...]
    low: float
    high: float
    """The readings between which it was found."""

    @classmethod
    def over(cls, item: str, points: Points, coefficients: tuple[float, ...]) -> Self:
        readings = [reading for _reference, reading in points]
        return cls(coefficients, 0.0 if item == Role.FORCE else min(readings), max(readings))

    @classmethod
    def of(cls, calibration: Calibration) -> Self | None:
        if not calibration.correction:
            return None
        return cls.over(calibration.item, calibration.points, calibration.correction)

    def __call__(self, reading: float) -> float:
        """Beyond its range a polynomial runs wild, so there the error at the nearer end is used."""
        within = min(max(reading, self.low), self.high)
        return evaluate(self.coefficients, within) + (reading - within)

    @property
    def is_plausible(self) -> bool:
        """Whether it is small, and a greater reading always means a greater value."""
        small = max(map(abs, self.amounts)) <= LARGEST_SHARE * (self.high - self.low)
        return small and all(a < b for a, b in pairwise(map(self, self._probes)))

    @property
    def amounts(self) -> list[float]:
        """What it adds to readings all along its range."""
        return [self(reading) - reading for reading in self._probes]

    @property
    def _probes(self) -> list[float]:
        return [self.low + (self.high - self.low) * step / _PROBES for step in range(_PROBES + 1)]

    def covers(self, value: float) -> bool:
        margin = LARGEST_SHARE * (self.high - self.low)
        return self(self.low) - margin <= value <= self(self.high) + margin


def under_datum(calibration: Calibration, datum_mm: float) -> Calibration:
    """A new datum has taken out a gauge's error at some span, and must not have it taken out twice.

    Which span is not known, so the correction gives way to an uncertainty as wide as it varies.
    """
    correction = Correction.of(calibration)
    if correction is None or calibration.datum_mm in (None, datum_mm):
        return calibration
    spread = max(correction.amounts) - min(correction.amounts)
    return replace(calibration, correction=(), uncertainty=calibration.uncertainty + spread)
