"""Polynomials fitted by least squares."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from acceptance.errors import BadInput
from acceptance.wording import _


@dataclass(frozen=True)
class Fit:
    coefficients: tuple[float, ...]
    """Lowest power first."""
    residuals: tuple[float, ...]
    """Each point less the polynomial."""
    freedom: int

    @property
    def residual_sd(self) -> float:
        return math.hypot(*self.residuals) / math.sqrt(self.freedom)


def fit_polynomial(
    points: Sequence[tuple[float, float]], degree: int, through_zero: bool = False
) -> Fit:
    """Of each point's second value against its first.

    The fit is made with x mapped onto a unit range. Powers of x itself differ by so many orders,
    once it runs into the millions, that they would leave no digit of the answer.
    """
    import numpy as np

    x, y = [point[0] for point in points], [point[1] for point in points]
    powers = list(range(1 if through_zero else 0, degree + 1))
    _require_enough(x, degree, len(powers))
    reach = max(map(abs, x)) or 1.0
    spread = not through_zero and min(x) < max(x)
    domain = [min(x), max(x)] if spread else [-reach, reach]
    with np.errstate(all="ignore"):
        scaled, (_squares, rank, *_rest) = np.polynomial.Polynomial.fit(
            x, y, powers, domain=domain, full=True
        )
        coefficients = [float(each) for each in scaled.convert().coef]
        residuals = [float(each) for each in np.asarray(y) - scaled(np.asarray(x))]
    if rank != len(powers) or not all(map(math.isfinite, coefficients + residuals)):
        raise BadInput(
            _("These points do not settle a fit of degree {degree}. Lower it.", degree=degree)
        )
    coefficients += [0.0] * (degree + 1 - len(coefficients))  # NumPy drops trailing zeros.
    return Fit(tuple(coefficients), tuple(residuals), len(x) - len(powers))


def evaluate(coefficients: Sequence[float], x: float) -> float:
    total = 0.0
    for coefficient in reversed(coefficients):
        total = total * x + coefficient
    return total


def _require_enough(x: Sequence[float], degree: int, unknowns: int) -> None:
    """With no point to spare, a fit would be perfect whatever the instrument did."""
    if len(set(x)) < unknowns or len(x) <= unknowns:
        raise BadInput(
            _(
                "A fit of degree {degree} needs at least {count} readings at {different} different "
                "references. Add some, or lower the degree.",
                degree=degree,
                count=unknowns + 1,
                different=unknowns,
            )
        )
