"""Patterns on a control chart that chance alone seldom makes."""

from collections.abc import Iterator, Sequence
from enum import StrEnum
from itertools import pairwise

from acceptance.wording import _

_TREND_POINTS = 6


class Rule(StrEnum):
    """The four Western Electric rules, and Nelson's rule for a trend."""

    BEYOND_LIMITS = "beyond_limits"
    TWO_OF_THREE = "two_of_three"
    FOUR_OF_FIVE = "four_of_five"
    ONE_SIDE = "one_side"
    TREND = "trend"

    @property
    def text(self) -> str:
        return {
            Rule.BEYOND_LIMITS: _("beyond a control limit"),
            Rule.TWO_OF_THREE: _("2 of 3 beyond two sigma"),
            Rule.FOUR_OF_FIVE: _("4 of 5 beyond one sigma"),
            Rule.ONE_SIDE: _("8 in a row on one side"),
            Rule.TREND: _("6 in a row rising or falling"),
        }[self]


_ZONES = {
    # So many points, among so many in a row, beyond so many sigmas on one side.
    Rule.BEYOND_LIMITS: (1, 1, 3),
    Rule.TWO_OF_THREE: (2, 3, 2),
    Rule.FOUR_OF_FIVE: (4, 5, 1),
    Rule.ONE_SIDE: (8, 8, 0),
}


def broken_rules(scores: Sequence[float]) -> list[tuple[Rule, ...]]:
    """For each point, given in sigmas from the centre, the patterns that it completes."""
    return [tuple(_completed(scores, end)) for end in range(1, len(scores) + 1)]


def _completed(scores: Sequence[float], end: int) -> Iterator[Rule]:
    side = 1 if scores[end - 1] > 0 else -1
    for rule, (count, among, sigmas) in _ZONES.items():
        beyond = [side * score > sigmas for score in scores[max(0, end - among) : end]]
        if beyond[-1] and sum(beyond) >= count:
            yield rule
    if end >= _TREND_POINTS:
        steps = [after - before for before, after in pairwise(scores[end - _TREND_POINTS : end])]
        if min(steps) > 0 or max(steps) < 0:
            yield Rule.TREND
