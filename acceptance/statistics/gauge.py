"""Repeatability and reproducibility of a gauge, by analysis of variance of a crossed study."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from itertools import product
from math import floor, sqrt
from statistics import fmean
from typing import NamedTuple

from acceptance.errors import BadInput
from acceptance.statistics.distributions import f_tail
from acceptance.wording import _

POOL_ABOVE = 0.05
"""An interaction with a p-value above this is taken for chance."""


class Trial(NamedTuple):
    part: str
    operator: str
    value: float


@dataclass(frozen=True)
class Effect:
    """A row of the analysis of variance."""

    name: str
    freedom: int
    squares: float
    f: float | None = None
    p: float | None = None

    @property
    def mean_square(self) -> float:
        return self.squares / self.freedom if self.freedom else 0.0

    def against(self, error: "Effect") -> "Effect":
        if not (self.freedom and error.mean_square):
            return self
        ratio = self.mean_square / error.mean_square
        return replace(self, f=ratio, p=f_tail(ratio, self.freedom, error.freedom))


@dataclass(frozen=True)
class GaugeStudy:
    parts: int
    operators: int
    repeats: int
    effects: tuple[Effect, ...]
    interaction_p: float | None
    pooled: bool
    sigmas: dict[str, float]
    """Of `repeatability`, `reproducibility`, `gauge` (the two together), `part` and `total`."""

    def percent(self, source: str = "gauge") -> float:
        """Of the study's variation, as a ratio of standard deviations."""
        return 100 * self.sigmas[source] / self.sigmas["total"]

    def percent_of(self, tolerance: float) -> float:
        return 100 * 6 * self.sigmas["gauge"] / tolerance

    @property
    def ndc(self) -> int:
        """The number of distinct categories into which the gauge can sort these parts."""
        return max(1, floor(1.41 * self.sigmas["part"] / self.sigmas["gauge"]))


def gauge_study(trials: Sequence[Trial], pool_above: float = POOL_ABOVE) -> GaugeStudy:
    parts, operators, repeats = _layout(trials)
    part, operator, interaction, error = _effects(trials, parts, operators, repeats)
    interaction = interaction.against(error)
    # With no error to test it against, an interaction that exists at all is real.
    pooled = not interaction.mean_square if interaction.p is None else interaction.p > pool_above
    if pooled:
        freedom, squares = error.freedom + interaction.freedom, error.squares + interaction.squares
        error = Effect(error.name, freedom, squares)
    below = error if pooled else interaction

    def variance(effect: Effect, under: Effect, readings: int) -> float:
        return max(0, effect.mean_square - under.mean_square) / readings

    variances = {
        "repeatability": error.mean_square,
        "reproducibility": variance(operator, below, parts * repeats)
        + variance(below, error, repeats),
    }
    variances["gauge"] = sum(variances.values())
    variances["part"] = variance(part, below, operators * repeats)
    variances["total"] = variances["gauge"] + variances["part"]
    if variances["gauge"] <= 1e-20 * variances["total"]:
        raise BadInput(_("Every part read the same each time. Measure with a finer gauge."))
    rows = [part.against(below), operator.against(below), *([] if pooled else [interaction]), error]
    effects = tuple(row for row in rows if row.freedom)
    sigmas = {source: sqrt(value) for source, value in variances.items()}
    return GaugeStudy(parts, operators, repeats, effects, interaction.p, pooled, sigmas)


def _layout(trials: Sequence[Trial]) -> tuple[int, int, int]:
    parts = dict.fromkeys(trial.part for trial in trials)
    operators = dict.fromkeys(trial.operator for trial in trials)
    counts = Counter((trial.part, trial.operator) for trial in trials)
    if len(parts) < 2 or (repeats := Counter(counts.values()).most_common(1)[0][0]) < 2:
        raise BadInput(_("A study needs two parts or more, each measured twice or more."))
    for part, operator in product(parts, operators):
        if counts[part, operator] != repeats:
            raise BadInput(
                _(
                    "Each operator must measure each part equally often. Readings of '{part}' by "
                    "'{operator}': {count}, not {usual}.",
                    part=part,
                    operator=operator,
                    count=counts[part, operator],
                    usual=repeats,
                )
            )
    return len(parts), len(operators), repeats


def _effects(trials: Sequence[Trial], parts: int, operators: int, repeats: int) -> list[Effect]:
    def means(key: Callable[[Trial], Hashable]) -> list[float]:
        """For each trial, the mean of those like it."""
        alike = defaultdict(list)
        for trial in trials:
            alike[key(trial)].append(trial.value - trials[0].value)
        found = {name: fmean(values) for name, values in alike.items()}
        return [found[key(trial)] for trial in trials]

    grand = means(lambda trial: None)[0]
    by_part = means(lambda trial: trial.part)
    by_operator = means(lambda trial: trial.operator)
    by_cell = means(lambda trial: (trial.part, trial.operator))
    crossed = zip(by_cell, by_part, by_operator, strict=True)
    own = zip(trials, by_cell, strict=True)
    return [
        Effect("part", parts - 1, sum((mean - grand) ** 2 for mean in by_part)),
        Effect("operator", operators - 1, sum((mean - grand) ** 2 for mean in by_operator)),
        Effect(
            "interaction",
            (parts - 1) * (operators - 1),
            sum((cell - part - operator + grand) ** 2 for cell, part, operator in crossed),
        ),
        Effect(
            "repeatability",
            parts * operators * (repeats - 1),
            sum((trial.value - trials[0].value - cell) ** 2 for trial, cell in own),
        ),
    ]
