"""Classical inch V-belts to RMA/ARPM IP-20 (1988). Its pulleys and forces are missing."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Self

from acceptance.belts.bands import bands_beside, numbered_band
from acceptance.belts.mounting import AnyBelt, Mounting
from acceptance.belts.typed import require_long_enough, typed_belt
from acceptance.errors import BadInput
from acceptance.groups import SetClass
from acceptance.limits import Limit
from acceptance.specification import Specification
from acceptance.tables import Tables
from acceptance.units import MM_PER_INCH, plain
from acceptance.wording import _

STANDARD = "RMA IP-20"
EXAMPLE = "A42 RMA IP-20"
TABLES = Tables(STANDARD, Path(__file__).with_name("tables"))

_HEIGHTS_MM = {"A": 8, "B": 11, "C": 14, "D": 19}
"""They only set the slack with which a belt is fitted."""
_BELT_TURNS = 3
_PULLEY = "pulley_circumference"


@dataclass(frozen=True)
class InchBelt(AnyBelt):
    name: str
    section: str
    length: Limit
    spread_mm: Decimal
    notes: tuple[str, ...]
    supplied: tuple[Limit, ...] = ()
    """By a part file."""

    required_checks = ("length",)

    @property
    def designation(self) -> str:
        return self.name

    @property
    def specification(self) -> Specification:
        conditions = tuple(self._conditions.values())
        notes = (*self.notes, *filter(None, [self.why_unmeasurable]))
        return Specification(self.name, STANDARD, (self.length,), conditions, notes)

    @property
    def why_unmeasurable(self) -> str | None:
        if all(each.nominal for each in self._conditions.values()):
            return None
        return _(
            "qcbench lacks the pulleys and the force of {standard}. To measure this belt, name "
            "it as base in a part file, and give [overrides.pulley_circumference] (unit, nominal) "
            "and [overrides.measuring_force] (unit, nominal, tolerance).",
            standard=STANDARD,
        )

    @property
    def mounting(self) -> Mounting:
        round_mm, length_mm = self._conditions[_PULLEY].nominal, self.length.nominal or Decimal()
        return Mounting(
            section=self.section,
            pulleys=f"RMA-{self.section}",
            height_mm=Decimal(_HEIGHTS_MM[self.section]),
            outer_mm=length_mm,
            circumference_mm=round_mm or Decimal(),
            revolutions=math.ceil(_BELT_TURNS * length_mm / (round_mm or length_mm)),
            run_in_pulley_mm=None,
        )

    def overridden(self, limits: Mapping[str, Limit]) -> Self:
        if pulley := limits.get(_PULLEY):
            require_long_enough(self.length.nominal or Decimal(), pulley.nominal or Decimal())
        return self.revised(supplied=tuple(limits.values()))

    def set_spread_mm(self, set_class: SetClass) -> Decimal:
        return self.spread_mm if set_class is SetClass.GENERAL else super().set_spread_mm(set_class)

    @property
    def _conditions(self) -> dict[str, Limit]:
        given, source = {each.name: each for each in self.supplied}, self.length.source
        units = {"measuring_force": "N", _PULLEY: "mm"}
        return {n: given.get(n) or Limit.missing(n, unit, source) for n, unit in units.items()}


def parse(text: str) -> InchBelt | None:
    typed = typed_belt(text)
    if typed is None or typed.standard != STANDARD:
        return None
    typed.require_one_section()
    typed.require_among(list(_HEIGHTS_MM), typed.section, STANDARD)
    rows = [row for row in TABLES.rows("lengths") if row["section"] == typed.section]
    beside = bands_beside(rows, typed.number)
    additions = {row.number("datum_in") - row.number("to") for row in beside}
    if len(additions) != 1 or typed.system or typed.ribs > 1:
        raise BadInput(_("qcbench has no length for this number of {standard}.", standard=STANDARD))
    name = f"{typed.section}{plain(typed.number)} {STANDARD}"
    band, word, notes = numbered_band(beside, typed, name, EXAMPLE)
    length_mm, tolerance_mm, spread_mm = (
        MM_PER_INCH * inches
        for inches in (
            typed.number + additions.pop(),
            *map(band.number, ("tolerance_in", "spread_in")),
        )
    )
    length = Limit.around("length", "mm", length_mm, tolerance_mm, band.source())
    return InchBelt(f"{name} {word}".strip(), typed.section, length, spread_mm, notes)
