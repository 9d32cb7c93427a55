"""Automotive V-belts to ISO 2790:2004, which leaves the limits of length to a drawing."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from pathlib import Path
from typing import Self

from acceptance.belts.mounting import VARIATION
from acceptance.belts.tabled import TabledBelt
from acceptance.belts.typed import OUTSIDE, typed_belt
from acceptance.errors import BadInput
from acceptance.further_checks import FurtherCheck
from acceptance.limits import Limit, Source
from acceptance.specification import Specification
from acceptance.tables import Tables
from acceptance.units import plain
from acceptance.wording import _

STANDARD = "ISO 2790"
EXAMPLE = "AVX10 1125"
TABLES = Tables(STANDARD, Path(__file__).with_name("tables"))
PULLEYS = ("AV10", "AV13", "AV17")

_RIDE_OUT = Limit(
    "ride_out", "mm", None, Decimal(0), Decimal("2.4"), Source(STANDARD, "ride-out", "one-source")
)


@dataclass(frozen=True)
class AutomotiveBelt(TabledBelt):
    has_tolerance: bool = False

    is_measured_turning = True
    required_checks = ("length", VARIATION, _RIDE_OUT.name)  # type: ignore[assignment]

    @property
    def specification(self) -> Specification:
        row = TABLES.first_upto("variation", "upto_mm", self._length_mm)
        variation = Limit.at_most(VARIATION, "mm", [row.number("most_mm")], row.source())
        advice = _(
            "{standard} sets no limits of length. Name this belt as base in a part file, and give "
            "the drawing's as [overrides.length] (unit, and tolerance or deviations).",
            standard=STANDARD,
        )
        stated = super().specification
        notes = stated.notes if self.has_tolerance else (advice, *stated.notes)
        return replace(stated, limits=(self.length, variation, _RIDE_OUT), notes=notes)

    @property
    def further_checks(self) -> tuple[FurtherCheck, ...]:
        question = _("Measure how far the belt's top stands above the pulley's rim.")
        return FurtherCheck(VARIATION), FurtherCheck(_RIDE_OUT.name, question=question, loaded=True)

    def overridden(self, limits: Mapping[str, Limit]) -> Self:
        length = limits.get("length")
        if length and (length.lower is None or length.upper is None):
            raise BadInput(_("It needs a nominal value with a bound on each side, all above zero."))
        return self.revised(has_tolerance=bool(length))


def parse(text: str) -> AutomotiveBelt | None:
    typed = typed_belt(text)
    if typed is None or not typed.is_for(STANDARD, typed.section.startswith("AV")):
        return None
    section = typed.section.replace("X", "")
    typed.require_among(list(PULLEYS), section, STANDARD)
    if typed.system not in (None, OUTSIDE):
        raise BadInput(_("This belt is named by its effective outside length."))
    if typed.rest or typed.ribs > 1:
        raise typed.unreadable(EXAMPLE)
    row = TABLES.get("sections", section=section)
    length = Limit.missing("length", "mm", row.source(), typed.number)
    return AutomotiveBelt(f"{typed.section} {plain(typed.number)}", row, length, None)
