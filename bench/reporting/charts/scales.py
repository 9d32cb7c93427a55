"""Axes with round numbers on them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Self

from acceptance import Limit
from acceptance.wording import Digits
from bench.reporting.charts.model import Box, Chart, Dots, Level, Line, Post, Zone
from bench.reporting.figures import printed

_MARGIN = 0.05
_HEADROOM = 1.3


def round_step(least: float) -> float:
    """The smallest of 1, 2 or 5 times a power of ten that is no less than this."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power >= least * (1 - 1e-9))


def figure(value: float, step: float) -> str:
    """With as many decimals as it takes to tell steps apart."""
    decimals = max(0, -math.floor(math.log10(step) + 1e-9))
    return Digits(f"{value:z.{decimals}f}".replace("-", "−"))


@dataclass(frozen=True)
class Scale:
    low: float
    high: float
    start: float
    end: float

    @classmethod
    def over(cls, values: Sequence[float], start: float, end: float) -> Self:
        low, high = min(values, default=0), max(values, default=1)
        margin = _MARGIN * (high - low or abs(high) or 1)
        return cls(low and low - margin, high + margin, start, end)

    @classmethod
    def counting(cls, values: Sequence[float], start: float, end: float) -> Self:
        return cls(0, _HEADROOM * max([1, *values]), start, end)

    def __call__(self, value: float) -> float:
        return self.start + (value - self.low) / (self.high - self.low) * (self.end - self.start)

    def ticks(self, most: int, finest: float = 0) -> list[tuple[float, str]]:
        step = round_step(max(finest, (self.high - self.low) / most))
        places = range(math.ceil(self.low / step), math.floor(self.high / step) + 1)
        return [(place * step, figure(place * step, step)) for place in places]


def xs(chart: Chart) -> Iterator[float]:
    for mark in chart.marks:
        match mark:
            case Line() | Dots():
                yield from (x for x, _y in mark.points)
            case Box() | Zone():
                yield from (mark.left, mark.right)
            case Post():
                yield mark.x


def ys(chart: Chart) -> Iterator[float]:
    for mark in chart.marks:
        match mark:
            case Line() | Dots():
                yield from (y for _x, y in mark.points)
            case Box():
                yield from (mark.bottom, mark.top)
            case Level():
                yield mark.y


def shown(limit: Limit, value: Decimal | float) -> float:
    return float(printed(limit, Decimal(value)))


def bounds(limit: Limit) -> list[float | None]:
    return [None if bound is None else shown(limit, bound) for bound in (limit.lower, limit.upper)]
