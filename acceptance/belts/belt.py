import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from functools import cached_property
from typing import Self

from acceptance.base_part import Specimen
from acceptance.belts import lot_rules
from acceptance.belts.endurance import ELONGATION, run_in_notes, running_time, running_time_notes
from acceptance.belts.lengths import Band, is_listed
from acceptance.belts.lot_rules import Fibre, Inspector
from acceptance.belts.machines import pulley_size
from acceptance.belts.mounting import AnyBelt, Mounting, VisualCheck
from acceptance.belts.sections import Construction, Section
from acceptance.belts.standard import STANDARD, STANDARD_RU
from acceptance.belts.table_values import band_values, section_values
from acceptance.belts.visual import grade_question, visual_checks
from acceptance.equipment import Interval
from acceptance.groups import Groups, SetClass
from acceptance.limits import Limit, Source
from acceptance.lots import Scheme
from acceptance.specification import Specification
from acceptance.table_values import TableValue
from acceptance.units import plain
from acceptance.wording import _

_LONGEST_CORD_BELT_MM = 4500


@dataclass(frozen=True)
class Belt(AnyBelt):
    section: Section
    length_mm: Decimal
    """The nominal design length, at the neutral line under the measuring force."""
    construction: Construction | None
    band: Band
    overrides: frozenset[str] = frozenset()
    """The limits that a drawing has changed."""

    must_rest = True
    storage = Interval(3, Source(STANDARD, "6.2", "read"))
    required_checks = lot_rules.REQUIRED_CHECKS
    repeat_clause = "3.3"
    method_clauses = lot_rules.METHOD_CLAUSES

    @property
    def designation(self) -> str:
        words = ("Ремень", self._size, self.construction, STANDARD_RU)
        return " ".join(word for word in words if word)

    @cached_property
    def outer_mm(self) -> Decimal:
        """Round the outer face, which lies one belt height outside the inner."""
        inner_mm = self.length_mm - self.section.over_inner_mm
        return round(inner_mm + Decimal(math.tau) * self.section.height_mm, 1)

    @cached_property
    def mounting(self) -> Mounting:
        section = self.section
        return Mounting(
            section=f"{section.name} (ISO {section.iso_name})",
            pulleys=pulley_size(section.iso_name),
            height_mm=section.height_mm,
            outer_mm=self.outer_mm,
            circumference_mm=section.measuring.circumference_mm,
            revolutions=section.measuring.revolutions,
            run_in_pulley_mm=section.run_in.pulley_mm,
        )

    @cached_property
    def visual_checks(self) -> dict[str, VisualCheck]:
        return visual_checks(self.section)

    @cached_property
    def specification(self) -> Specification:
        limits = (
            self.length,
            ELONGATION,
            running_time(self.section, self.length_mm, self.construction),
            *(check.limit for check in self.visual_checks.values()),
        )
        run_in = self.section.run_in
        conditions = (self.section.measuring.force, run_in.force, run_in.speed)
        notes = self.size_notes
        if "running_time" not in self.overrides:
            notes += running_time_notes(self.section, self.construction)
        notes += run_in_notes(self.section)
        return Specification(self.designation, STANDARD, limits, conditions, notes)

    @cached_property
    def length(self) -> Limit:
        lower, upper = self.length_mm + self.band.lower_mm, self.length_mm + self.band.upper_mm
        return Limit("length", "mm", self.length_mm, lower, upper, self.band.source)

    @cached_property
    def size_notes(self) -> tuple[str, ...]:
        notes = []
        if not is_listed(self.section.name, self.length_mm):
            notes.append(
                _("Tables 3 and 4 do not list this length; maker and customer must agree on it.")
            )
        if self.construction is Construction.CORD and self.length_mm > _LONGEST_CORD_BELT_MM:
            notes.append(_("Clause 2.2 provides for cord belts only up to 4500 mm."))
        return tuple(notes)

    @property
    def grade_question(self) -> str:
        return grade_question(self.section)

    @property
    def dimensions(self) -> dict[str, Decimal | str]:
        return {
            **super().dimensions,
            _("Top width"): self.section.top_width_mm,
            _("Pitch width"): self.section.pitch_width_mm,
            _("Height"): self.section.height_mm,
        }

    @property
    def specimen(self) -> Specimen | None:
        if self.overrides:
            return super().specimen
        corded = self.construction is Construction.CORD
        return Specimen(
            "belt", section=self.section.iso_name, length_mm=self.length_mm, corded=corded
        )

    @property
    def table_values(self) -> tuple[TableValue, ...]:
        return (
            *band_values(self.band),
            *section_values(self.section, self.construction),
        )

    def overridden(self, limits: Mapping[str, Limit]) -> Self:
        return self.revised(overrides=frozenset(limits))

    def set_spread_mm(self, set_class: SetClass) -> Decimal:
        return self.band.spread_mm(set_class)

    def groups(self, set_class: SetClass) -> Groups:
        # The leading zero is the only sign of class II, so its tenth group is 010.
        prefix = "0" if set_class is SetClass.PRECISION else ""
        lower, upper = self.length_mm + self.band.lower_mm, self.length_mm + self.band.upper_mm
        return Groups("length", lower, upper, self.set_spread_mm(set_class), prefix)

    def check_lot_size(self, size: int) -> None:
        lot_rules.check_lot_size(size)

    def sample_sizes(self, lot_size: int, checks: Collection[str]) -> dict[str, int]:
        return lot_rules.sample_sizes(lot_size, checks)

    def rested_at(self, made: datetime | date, fibre: Fibre | None) -> datetime:
        return lot_rules.rested_at(made, fibre)

    def run_in_scheme(self, size: int, checks: tuple[str, ...], inspector: Inspector) -> Scheme:
        return lot_rules.BenchSample(size, checks, inspector)

    def marking(self, group: str, maker: str | None, made: date | None) -> str:
        """Clause 5.1."""
        quarter = lot_rules.quarter_of(made) if made else None
        words = (maker, self._size + (self.construction or ""), quarter, group, STANDARD_RU)
        return " ".join(word for word in words if word)

    @property
    def _size(self) -> str:
        return f"{self.section.name}-{plain(self.length_mm)}"
