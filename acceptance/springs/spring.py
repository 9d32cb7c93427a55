"""A spring's heights and control force (clause 10)."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Self

from acceptance.base_part import Specimen
from acceptance.errors import BadInput
from acceptance.limits import GIVEN, Limit, Source
from acceptance.specification import Specification
from acceptance.spelling import with_comma
from acceptance.springs.coils import STANDARD, Coil, Series
from acceptance.springs.points import AnySpring, Point
from acceptance.springs.sizes import (
    THIN_WIRE_MM,
    end_wires,
    extension_coil_count,
    listed_heights_mm,
)
from acceptance.table_values import TableValue, stated_value
from acceptance.units import newtons, plain, quantity
from acceptance.wording import _

_FORCE_TOLERANCE = Decimal("0.1")
_HEIGHT_STEP_MM = Decimal("0.0001")


@dataclass(frozen=True)
class Spring(AnySpring):
    """Heights of an extension spring are lengths inside its hooks."""

    series: Series
    coil: Coil
    size_mm: Decimal
    """The designation's third number: the free height, or an extension spring's body length."""
    drawn_coils: Decimal | None = None
    drawn_control_height_mm: Decimal | None = None

    def __post_init__(self) -> None:
        if self.active_coils <= 0:
            raise BadInput(_("A spring of this size has no active coils. Check its height."))
        low, high = sorted((self.free_height_mm, self.furthest_height_mm))
        if not low < self.control_height_mm < high:
            raise BadInput(
                _(
                    "A control height of {height:.2f} mm is outside this spring's travel, from "
                    "{free:.2f} to {furthest:.2f} mm. Check the drawing's height and coil count.",
                    height=self.control_height_mm,
                    free=self.free_height_mm,
                    furthest=self.furthest_height_mm,
                )
            )

    def as_drawn(self, coils: Decimal | None, control_height_mm: Decimal | None) -> Self:
        if coils is None and control_height_mm is None:
            return self
        height_mm = control_height_mm or self.drawn_control_height_mm
        return self.revised(drawn_coils=coils, drawn_control_height_mm=height_mm)

    def require_within_travel(self, height_mm: Decimal) -> None:
        self.as_drawn(None, height_mm)

    def overridden(self, limits: Mapping[str, Limit]) -> Self:
        height = limits.get("control_height")
        return self.as_drawn(None, height.nominal if height else None)

    @property
    def dimensions(self) -> dict[str, Decimal | str]:
        coil = {_("Wire"): self.coil.wire_mm, _("Outside diameter"): self.coil.outer_mm}
        return {**coil, **super().dimensions}

    @property
    def specimen(self) -> Specimen:
        return Specimen(
            "wound-spring",
            wire_mm=self.coil.wire_mm,
            outer_mm=self.coil.outer_mm,
            active_coils=self.active_coils,
            free_height_mm=self.free_height_mm,
            extends=self.extends,
        )

    @property
    def designation(self) -> str:
        sizes = (self.coil.wire_mm, self.coil.outer_mm, self.size_mm)
        size = "x".join(map(with_comma, sizes))
        return f"Пружина {size} ОСТ2 Д81-{self.series.value}-73"

    @property
    def extends(self) -> bool:
        return self.series is Series.EXTENSION

    @cached_property
    def active_coils(self) -> Decimal:
        """Left unrounded: only that reproduces the one control height the standard prints."""
        if self.drawn_coils is not None:
            return self.drawn_coils
        if self.extends:
            return extension_coil_count(self.coil, self.size_mm)
        pitch_mm = self.coil.wire_mm + self.coil.travel_mm
        return (self.size_mm - self._ends_mm) / pitch_mm

    @cached_property
    def rate_n_mm(self) -> Decimal:
        return newtons(self.coil.rate_kgf_mm) / self.active_coils

    @cached_property
    def free_height_mm(self) -> Decimal:
        if not self.extends:
            return self.size_mm
        hook_mm = self.coil.outer_mm - 2 * self.coil.wire_mm
        return (self.active_coils + 1) * self.coil.wire_mm + 2 * hook_mm

    @cached_property
    def furthest_height_mm(self) -> Decimal:
        """H3: the solid height, or the length of an extension spring at its greatest force."""
        if self.extends:
            return self.free_height_mm + self.active_coils * self.coil.travel_mm
        return self.active_coils * self.coil.wire_mm + self._ends_mm

    @cached_property
    def control_height_mm(self) -> Decimal:
        if self.drawn_control_height_mm is not None:
            return self.drawn_control_height_mm
        deflection_mm = self.coil.control_force_kgf * self.active_coils / self.coil.rate_kgf_mm
        height_mm = self.free_height_mm + (deflection_mm if self.extends else -deflection_mm)
        return height_mm.quantize(_HEIGHT_STEP_MM)

    @cached_property
    def points(self) -> tuple[Point, ...]:
        force_n = newtons(self.coil.control_force_kgf)
        return (Point("control_force", "control_height", self.control_height_mm, force_n),)

    @cached_property
    def specification(self) -> Specification:
        force_kgf = self.coil.control_force_kgf
        force = Limit.around_kgf(
            "control_force", force_kgf, force_kgf * _FORCE_TOLERANCE, self.coil.source
        )
        height = Limit(
            "control_height", "mm", self.control_height_mm, None, None, self._height_source
        )
        return Specification(self.designation, STANDARD, (force,), (height,), self._notes)

    @property
    def endurance(self) -> Limit:
        status = "recalled" if self.series is Series.COMPRESSION_CLASS_1 else "repaired"
        least = Decimal(self.series.endurance_cycles)
        return Limit("cycles", "cycles", None, least, None, Source(STANDARD, "table 1", status))

    @property
    def table_values(self) -> tuple[TableValue, ...]:
        coil = self.coil
        row = quantity(f"{plain(coil.wire_mm)} × {plain(coil.outer_mm)}", "mm")
        cells = {
            _("Rate of one coil"): quantity(coil.rate_kgf_mm, "kgf/mm"),
            _("Travel of one coil"): quantity(coil.travel_mm, "mm"),
        }
        return (
            stated_value(self.specification["control_force"], row),
            *(TableValue(*cell, coil.source, ("control_height",), row) for cell in cells.items()),
            stated_value(self.endurance),
        )

    @property
    def _ends_mm(self) -> Decimal:
        return self.coil.wire_mm * end_wires(self.coil)

    @property
    def _height_is_assumed(self) -> bool:
        drawn = self.drawn_coils is not None or self.drawn_control_height_mm is not None
        return not self.extends and self.coil.wire_mm <= THIN_WIRE_MM and not drawn

    @property
    def _height_source(self) -> Source:
        if self.drawn_control_height_mm is not None:
            return Source("drawing", "control height", GIVEN)
        if self.drawn_coils is not None:
            return Source("drawing", f"{plain(self.drawn_coils)} active coils", "derived")
        return Source(STANDARD, "clause 10", "assumed" if self._height_is_assumed else "derived")

    @property
    def _notes(self) -> tuple[str, ...]:
        notes = []
        if self._height_is_assumed:
            notes.append(
                _(
                    "The control height rests on an assumption: for wire up to 0.8 mm, table 10 is "
                    "illegible and the unground ends are taken to add 3·d. Give the drawing's "
                    "control height or coil count to remove it."
                )
            )
        if self.coil.source.status == "derived":
            notes.append(_("Table 13 has lost this control force; it is taken as 0.90·P3."))
        if not self.extends and self.size_mm not in listed_heights_mm(self.coil):
            notes.append(_("Tables 5 and 7 do not list this free height for this spring."))
        return tuple(notes)
