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
    letters: str = ""
    """Where so many steps in a row share a number, and are told apart by these."""

    def of(self, value: Decimal) -> str | None:
        """A boundary belongs to the group below it."""
        if not self.lower <= value <= self.upper:
            return None
        return self._name(max(1, self._steps_to(value)) - 1)

    def __iter__(self) -> Iterator[tuple[str, Decimal, Decimal]]:
        """Each group's name and bounds."""
        for index in range(self._steps_to(self.upper)):
            start = self.lower + index * self.width
            yield self._name(index), start, min(start + self.width, self.upper)

    def _steps_to(self, value: Decimal) -> int:
        """A width such as a third is not exact, and its last digit must not make a group."""
        return math.ceil(round((value - self.lower) / self.width, 15))

    def _name(self, index: int) -> str:
        number, place = divmod(index, len(self.letters) or 1)
        return f"{self.prefix}{number + 1}{self.letters[place : place + 1]}"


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
