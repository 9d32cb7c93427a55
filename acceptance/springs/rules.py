"""What a standard of tolerances is told of a spring, and what it gives."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal

from acceptance.errors import BadInput
from acceptance.limits import Limit, Source
from acceptance.units import plain, significant
from acceptance.wording import _, joined


@dataclass(frozen=True)
class Design:
    """In N and mm."""

    extends: bool
    wire_mm: Decimal
    mean_diameter_mm: Decimal
    active_coils: Decimal
    total_coils: Decimal | None
    free_height_mm: Decimal
    rate_n_mm: Decimal | None
    initial_tension_n: Decimal | None
    forces_n: Mapping[str, Decimal]
    """At stated heights, by the names of their limits."""
    point_count: int
    least_deflection_mm: Decimal | None
    judges_rate: bool
    ground_ends: bool
    grade: int | None
    grades: Mapping[str, int]
    """Of the characteristics that have their own."""

    @property
    def index(self) -> Decimal:
        return self.mean_diameter_mm / self.wire_mm

    @property
    def outer_mm(self) -> Decimal:
        return self.mean_diameter_mm + self.wire_mm

    def grade_of(self, name: str, usual: int | None = None) -> str:
        if grade := self.grades.get(name) or self.grade or usual:
            return str(grade)
        raise BadInput(_("Add grade: 1, 2 or 3."))


@dataclass
class Derived:
    limits: dict[str, Limit] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def add(self, limit: Limit) -> None:
        self.limits[limit.name] = limit


def rounded(tolerance: Decimal | float) -> Decimal:
    return significant(float(tolerance), 4)


def graded(source: Source, grade: str) -> Source:
    place = joined(", ", (source.clause_text, _("grade {grade}", grade=grade)))
    return Source(source.standard, place, source.status)


def require_scope(standard: str, key: str, value: Decimal, low: str, high: str | None) -> None:
    if value < Decimal(low) or (high and value > Decimal(high)):
        raise BadInput(
            _(
                "{key} is {value}, and {standard} covers {scope}. Give the drawing's tolerances.",
                key=key,
                value=plain(significant(float(value), 6)),
                standard=standard,
                scope=f"{low} … {high}" if high else f"≥ {low}",
            )
        )


def for_reference() -> str:
    return _("With these forces stated, the free height is for reference and is not judged.")
