"""Judges a great many parts of one kind at once."""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from decimal import Context, Decimal
from functools import cache, reduce

from acceptance.limits import Limit
from acceptance.specification import Specification
from acceptance.verdict import Verdict, worst

Values = Sequence[Decimal | None]

_FINER_THAN_ANY_VALUE = Context(prec=100)


def judge_all(specification: Specification, columns: Mapping[str, Values]) -> list[Verdict]:
    """Each part's verdict, from one or more columns of finite values.

    Parts whose values lie alike among the bounds must fare alike, so only one of each sort goes
    through `Specification.judge`.
    """
    sorts = reduce(_joined, (_places(specification[name], columns[name]) for name in columns))
    examples = dict(zip(sorts, range(len(sorts)), strict=True))
    verdicts = {
        sort: worst(taken.verdict for taken in specification.judge(values_of(columns, row)))
        for sort, row in examples.items()
    }
    return list(map(verdicts.__getitem__, sorts))


def values_of(columns: Mapping[str, Values], row: int) -> dict[str, Decimal]:
    return {name: value for name, values in columns.items() if (value := values[row]) is not None}


def _joined(sorts: list[int], places: list[int]) -> list[int]:
    base = max(places) + 1
    return [sort * base + place for sort, place in zip(sorts, places, strict=True)]


def _places(limit: Limit, values: Values) -> list[int]:
    """Being on a bound is a place of its own, and so is having no value."""
    ends = (limit.lower, limit.upper, *(end for zone in limit.zones for end in zone))
    bounds = {end for end in ends if end is not None}
    cuts = sorted(bounds | set(map(_FINER_THAN_ANY_VALUE.next_plus, bounds)))
    missing = len(cuts) + 1
    return [missing if value is None else bisect_right(cuts, value) for value in values]


def worst_readings(limit: Limit, readings: Sequence[Values]) -> list[Decimal | None]:
    """For each part, the one of its several readings that decides its verdict."""

    @cache
    def standing(value: Decimal | None) -> tuple[int, Decimal]:
        sides = ((limit.lower, 1), (limit.upper, -1))
        room = [side * ((value or 0) - bound) for bound, side in sides if bound is not None]
        return limit.judge(value).verdict.rank, min(room, default=Decimal())

    return [min(values, key=standing) for values in zip(*readings, strict=True)]
