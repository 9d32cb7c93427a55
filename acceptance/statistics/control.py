"""Shewhart charts: means with ranges, or individual values with moving ranges."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import sqrt
from statistics import fmean

from acceptance.errors import BadInput
from acceptance.statistics.distributions import range_factors
from acceptance.statistics.run_rules import Rule, broken_rules
from acceptance.wording import _


@dataclass(frozen=True)
class Subgroup:
    label: str
    values: tuple[float, ...]


@dataclass(frozen=True)
class Point:
    """It has limits of its own, because subgroups may differ in size."""

    label: str
    value: float
    centre: float
    lower: float
    upper: float
    rules: tuple[Rule, ...]


@dataclass(frozen=True)
class Control:
    individuals: bool
    baseline: int
    """How many of the first subgroups set the limits."""
    mean: float
    sigma: float
    """Within subgroups, from their ranges."""
    location: tuple[Point, ...]
    spread: tuple[Point, ...]

    @property
    def stable(self) -> bool:
        return not any(point.rules for point in self.location + self.spread)


def control(subgroups: Sequence[Subgroup], baseline: int | None = None) -> Control:
    """Subgroups come in the order of time. If each holds one value, the chart is of individuals."""
    if baseline is not None and not 1 <= baseline <= len(subgroups):
        raise BadInput(_("The baseline must be from 1 to {count}.", count=len(subgroups)))
    individuals = all(len(each.values) == 1 for each in subgroups)
    first = subgroups[:baseline]
    if not (ranged := _ranged(first, individuals)):
        raise BadInput(_("There are too few values to show any spread."))
    mean = fmean(value for each in first for value in each.values)
    sigma = fmean(_range(each) / range_factors(len(each.values)).d2 for each in ranged)
    if sigma == 0:
        raise BadInput(_("The values do not vary within subgroups. Measure with a finer gauge."))
    spread = tuple(_range_point(each, sigma) for each in _ranged(subgroups, individuals))
    return Control(individuals, len(first), mean, sigma, _means(subgroups, mean, sigma), spread)


def _ranged(subgroups: Sequence[Subgroup], individuals: bool) -> list[Subgroup]:
    if individuals:
        return [Subgroup(b.label, a.values + b.values) for a, b in pairwise(subgroups)]
    return [each for each in subgroups if len(each.values) > 1]


def _range(subgroup: Subgroup) -> float:
    return max(subgroup.values) - min(subgroup.values)


def _means(subgroups: Sequence[Subgroup], centre: float, sigma: float) -> tuple[Point, ...]:
    means = [fmean(each.values) for each in subgroups]
    errors = [sigma / sqrt(len(each.values)) for each in subgroups]
    rules = broken_rules([(m - centre) / error for m, error in zip(means, errors, strict=True)])
    return tuple(
        Point(each.label, mean, centre, centre - 3 * error, centre + 3 * error, broken)
        for each, mean, error, broken in zip(subgroups, means, errors, rules, strict=True)
    )


def _range_point(subgroup: Subgroup, sigma: float) -> Point:
    """Ranges are skewed, and moving ones overlap, so only their limits count."""
    d2, d3 = range_factors(len(subgroup.values))
    lower, upper = max(0, d2 - 3 * d3) * sigma, (d2 + 3 * d3) * sigma
    value = _range(subgroup)
    rules = () if lower <= value <= upper else (Rule.BEYOND_LIMITS,)
    return Point(subgroup.label, value, d2 * sigma, lower, upper, rules)
