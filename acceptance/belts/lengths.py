"""Length tolerances, length groups and matched sets (tables 6 and 7, appendix 5)."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum

from acceptance.belts.standard import STANDARD, TABLES
from acceptance.errors import BadInput
from acceptance.limits import Source
from acceptance.units import plain
from acceptance.wording import _

_SHORT_LENGTHS_MM = (1600, 1700)  # Below the first band, yet toleranced as if in it.


class SetClass(StrEnum):
    GENERAL = "I"
    PRECISION = "II"


@dataclass(frozen=True)
class Band:
    """The deviations allowed to a range of nominal lengths."""

    lower_mm: Decimal
    upper_mm: Decimal
    spreads_mm: Mapping[SetClass, Decimal]
    source: Source

    def spread_mm(self, set_class: SetClass) -> Decimal:
        """The most by which the belts of one set may differ, and so the width of a group."""
        if set_class not in self.spreads_mm:
            raise BadInput(
                _("Table 7 has no class {name} for this length. Use class I.", name=set_class)
            )
        return self.spreads_mm[set_class]

    def group(self, deviation_mm: Decimal, set_class: SetClass) -> str | None:
        """The length group, if any. A boundary belongs to the group below it."""
        if not self.lower_mm <= deviation_mm <= self.upper_mm:
            return None
        index = max(1, math.ceil((deviation_mm - self.lower_mm) / self.spread_mm(set_class)))
        # The leading zero is the only sign of class II, so its tenth group is 010.
        return f"0{index}" if set_class is SetClass.PRECISION else str(index)


def band_for(nominal_mm: Decimal) -> Band:
    rows = TABLES.rows("length-bands")
    shortest, longest = rows[0].number("over_mm"), rows[-1].number("up_to_mm")
    if not (shortest <= nominal_mm <= longest or nominal_mm in _SHORT_LENGTHS_MM):
        raise BadInput(
            _(
                "A length of {length} mm is not covered: {standard} gives tolerances for 1600, "
                "1700 and 1800 to 8000 mm.",
                length=plain(nominal_mm),
                standard=STANDARD,
            )
        )
    row = next(row for row in rows if nominal_mm <= row.number("up_to_mm"))
    spreads = {SetClass.GENERAL: row.number("spread_class_1_mm")}
    if precise := row.optional("spread_class_2_mm"):
        spreads[SetClass.PRECISION] = precise
    return Band(row.number("lower_mm"), row.number("upper_mm"), spreads, row.source())


def is_listed(section: str, nominal_mm: Decimal) -> bool:
    """Whether table 3 or table 4 lists the length."""
    return any(
        row["section"] in ("", section) and row.number("length_mm") == nominal_mm
        for row in TABLES.rows("listed-lengths")
    )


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
