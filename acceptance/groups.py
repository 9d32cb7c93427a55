"""Sorts conforming parts into groups, and matches them into sets."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum


class SetClass(StrEnum):
    GENERAL = "I"
    PRECISION = "II"


@dataclass(frozen=True)
class Groups:
    """Equal steps of one characteristic, numbered from 1 at the low end."""

    characteristic: str
    lower: Decimal
    upper: Decimal
    width: Decimal
    prefix: str = ""

    def of(self, value: Decimal) -> str | None:
        """A boundary belongs to the group below it."""
        if not self.lower <= value <= self.upper:
            return None
        return f"{self.prefix}{max(1, math.ceil((value - self.lower) / self.width))}"

    def __iter__(self) -> Iterator[tuple[str, Decimal, Decimal]]:
        """Each group's name and bounds."""
        for index in range(math.ceil((self.upper - self.lower) / self.width)):
            start = self.lower + index * self.width
            yield f"{self.prefix}{index + 1}", start, min(start + self.width, self.upper)


@dataclass(frozen=True)
class MatchedSet:
    serials: tuple[str, ...]
    spread_mm: Decimal


def matched_sets(
    lengths_mm: Mapping[str, Decimal], size: int, spread_mm: Decimal
) -> tuple[MatchedSet, ...]:
    """As many sets as the belts allow, judged by measured spread rather than by group.

    The shortest belt left either makes a set with its nearest neighbours or makes none at all,
    so working up from the short end cannot be bettered.
    """
    serials = sorted(lengths_mm, key=lengths_mm.__getitem__)
    sets = []
    first = 0
    while first + size <= len(serials):
        members = serials[first : first + size]
        spread = lengths_mm[members[-1]] - lengths_mm[members[0]]
        if spread <= spread_mm:
            sets.append(MatchedSet(tuple(members), spread))
            first += size
        else:
            first += 1
    return tuple(sets)
