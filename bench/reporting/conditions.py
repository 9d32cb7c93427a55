"""Tells what was asked of a part from what was asked of the bench."""

from typing import TYPE_CHECKING

from acceptance import Measurement

if TYPE_CHECKING:
    from bench.records.entries import Result


def characteristics(result: "Result") -> list[Measurement]:
    return [each for each in result.measurements if each.name not in result.conditions]


def conditions(result: "Result") -> list[Measurement]:
    return [each for each in result.measurements if each.name in result.conditions]
