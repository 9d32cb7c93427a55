"""The two distributions that the studies need and the standard library lacks."""

import math
from functools import cache
from statistics import NormalDist
from typing import NamedTuple

_STEP = 0.1
_STEPS = 160
_TINY = 1e-300


class RangeFactors(NamedTuple):
    """The mean and the standard deviation of a normal sample's range, in sigmas."""

    d2: float
    d3: float


@cache
def range_factors(size: int) -> RangeFactors:
    """Integrated rather than looked up, so that no size of subgroup is off the table."""
    below = [NormalDist().cdf((index - _STEPS / 2) * _STEP) for index in range(_STEPS + 1)]

    def excess(width: int) -> float:
        """The mean amount by which the range exceeds this many steps."""
        spans = zip(below, below[width:], strict=False)
        return _STEP * sum(1 - b**size - (1 - a) ** size + (b - a) ** size for a, b in spans)

    simpson = excess(0) + sum((4 if w % 2 else 2) * excess(w) for w in range(1, _STEPS))
    mean_square = 2 * simpson * _STEP / 3
    return RangeFactors(excess(0), math.sqrt(mean_square - excess(0) ** 2))


def f_tail(ratio: float, above: int, below: int) -> float:
    """The chance of a variance ratio at least this large, with these degrees of freedom."""
    return _incomplete_beta(below / (below + above * ratio), below / 2, above / 2)


def _incomplete_beta(x: float, a: float, b: float) -> float:
    """Regularised. Its continued fraction is evaluated by Lentz's method."""
    if not 0 < x < 1:
        return float(x >= 1)
    if x > (a + 1) / (a + b + 2):  # The fraction converges quickly only on this side.
        return 1 - _incomplete_beta(1 - x, b, a)
    fraction, upper, lower = 1.0, 1.0, 0.0
    for step in range(1, 10_000):
        m = step // 2
        term = -(a + m) * (a + b + m) if step % 2 else m * (b - m)
        term *= x / ((a + step - 1) * (a + step))
        upper = 1 + term / upper or _TINY
        lower = 1 / (1 + term * lower or _TINY)
        fraction *= upper * lower
        if abs(upper * lower - 1) < 1e-14:
            break
    log_beta = math.lgamma(a) + math.lgamma(b) - math.lgamma(a + b)
    return math.exp(a * math.log(x) + b * math.log1p(-x) - log_beta) / (a * fraction)
