import math
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property

from acceptance.belts.endurance import ELONGATION, run_in_notes, running_time
from acceptance.belts.lengths import Band, SetClass, is_listed
from acceptance.belts.machines import pulley_size
from acceptance.belts.mounting import AnyBelt, Mounting
from acceptance.belts.sections import Construction, Section
from acceptance.belts.standard import STANDARD, STANDARD_RU
from acceptance.belts.visual import VisualCheck, visual_checks
from acceptance.limits import Limit
from acceptance.specification import Specification
from acceptance.units import plain
from acceptance.wording import _

_LONGEST_CORD_BELT_MM = 4500
_QUARTERS = ("I", "II", "III", "IV")


@dataclass(frozen=True)
class Belt(AnyBelt):
    section: Section
    length_mm: Decimal
    """The nominal design length, at the neutral line under the measuring force."""
    construction: Construction | None
    band: Band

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
        notes = self.size_notes + run_in_notes(self.section, self.construction)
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

    def group(self, length_mm: Decimal, set_class: SetClass) -> str | None:
        return self.band.group(length_mm - self.length_mm, set_class)

    def marking(self, group: str, maker: str | None, made: date | None) -> str:
        """The text on the belt's base (5.1), less the maker or the date if it is not known."""
        quarter = f"{_QUARTERS[(made.month - 1) // 3]} {made:%y}" if made else None
        words = (maker, self._size + (self.construction or ""), quarter, group, STANDARD_RU)
        return " ".join(word for word in words if word)

    @property
    def _size(self) -> str:
        return f"{self.section.name}-{plain(self.length_mm)}"
