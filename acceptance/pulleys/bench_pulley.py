"""The pulleys of the measuring machine (table 11) and of the test bench (table 13)."""

from dataclasses import dataclass
from decimal import Decimal

from acceptance.base_part import BasePart
from acceptance.belts.standard import STANDARD, STANDARD_RU
from acceptance.limits import Limit
from acceptance.pulleys.pulley import TABLES
from acceptance.specification import Specification
from acceptance.wording import _

USES = {"measuring": "измерительный", "test": "испытательный"}
_MARKS_WITHIN_MM = Decimal("0.1")


@dataclass(frozen=True)
class BenchPulley(BasePart):
    section: str
    use: str

    @property
    def designation(self) -> str:
        return f"Шкив {self.section} {USES[self.use]} {STANDARD_RU}"

    @property
    def specification(self) -> Specification:
        row = TABLES.get("bench-pulleys", section=self.section, use=self.use)
        source = row.source()

        def size(name: str, column: str, unit: str) -> Limit:
            nominal = row.number(f"{column}_{unit}")
            if tolerance := row.optional(f"{column}_tolerance_{unit}"):
                return Limit.around(name, unit, nominal, tolerance, source)
            return Limit.missing(name, unit, source, nominal)

        depth_mm = row.number("depth_mm")
        limits = [
            size("outside_diameter", "outside", "mm"),
            size("groove_angle", "angle", "deg"),
            size("roller_height", "roller_height", "mm"),
            Limit("groove_depth", "mm", None, depth_mm, None, source)
            if self.use == "measuring"
            else Limit.missing("groove_depth", "mm", source, depth_mm),
        ]
        for mark in ("mark_1", "mark_2", "mark_3"):
            if mark_mm := row.optional(f"{mark}_mm"):
                limits.append(Limit.around(mark, "mm", mark_mm, _MARKS_WITHIN_MM, source))
        conditions = (
            Limit("pitch_diameter", "mm", row.number("pitch_mm"), None, None, source),
            Limit("roller_diameter", "mm", row.number("roller_mm"), None, None, source),
        )
        notes = [_("The roller's height is that of its top above the pitch line.")]
        if any(limit.lower is None for limit in limits):
            notes.append(_("A size whose tolerance is lost or doubtful is not judged."))
        return Specification(self.designation, STANDARD, tuple(limits), conditions, tuple(notes))
