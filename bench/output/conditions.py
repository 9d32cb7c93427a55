"""Tells what was asked of a part from what was asked of the bench."""

from functools import lru_cache
from typing import TYPE_CHECKING

from acceptance import BadInput, Measurement, parse_part

if TYPE_CHECKING:
    from bench.records.entries import Result


def characteristics(result: "Result") -> list[Measurement]:
    return [each for each in result.measurements if each.name not in _held(result.part)]


def conditions(result: "Result") -> list[Measurement]:
    return [each for each in result.measurements if each.name in _held(result.part)]


@lru_cache
def _held(part: str) -> frozenset[str]:
    try:
        return frozenset(limit.name for limit in parse_part(part).specification.conditions)
    except BadInput:  # A part that only its own file describes.
        return frozenset()
