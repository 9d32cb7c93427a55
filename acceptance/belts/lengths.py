"""Length tolerances, and the spread of a set (tables 6 and 7, appendix 5)."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

from acceptance.belts.standard import STANDARD, TABLES
from acceptance.errors import BadInput, Declined
from acceptance.groups import SetClass
from acceptance.limits import Source
from acceptance.units import plain
from acceptance.wording import _

_SHORT_LENGTHS_MM = (1600, 1700)  # Below the first band, yet toleranced as if in it.


@dataclass(frozen=True)
class Band:
    """The deviations allowed to a range of nominal lengths."""

    lower_mm: Decimal
    upper_mm: Decimal
    spreads_mm: Mapping[SetClass, Decimal]
    source: Source
    nominals_mm: tuple[Decimal, Decimal]
    """Over the first, and up to the second."""

    def spread_mm(self, set_class: SetClass) -> Decimal:
        """The most by which the belts of one set may differ, and so the width of a group."""
        if set_class not in self.spreads_mm:
            raise BadInput(
                _("Table 7 has no class {name} for this length. Use class I.", name=set_class)
            )
        return self.spreads_mm[set_class]


def band_for(nominal_mm: Decimal) -> Band:
    rows = TABLES.rows("length-bands")
    shortest, longest = rows[0].number("over_mm"), rows[-1].number("up_to_mm")
    if not (shortest <= nominal_mm <= longest or nominal_mm in _SHORT_LENGTHS_MM):
        raise Declined(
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
    nominals_mm = row.number("over_mm"), row.number("up_to_mm")
    return Band(row.number("lower_mm"), row.number("upper_mm"), spreads, row.source(), nominals_mm)


def is_listed(section: str, nominal_mm: Decimal) -> bool:
    """Whether table 3 or table 4 lists the length."""
    return any(
        row["section"] in ("", section) and row.number("length_mm") == nominal_mm
        for row in TABLES.rows("listed-lengths")
    )
