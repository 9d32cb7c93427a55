import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from pathlib import Path

from acceptance.base_part import BasePart
from acceptance.belts.standard import STANDARD, STANDARD_RU
from acceptance.errors import BadInput
from acceptance.limits import Limit, Source
from acceptance.qualifiers import amount, qualified
from acceptance.specification import Specification
from acceptance.spelling import with_comma
from acceptance.tables import Row, Tables
from acceptance.wording import _

TABLES = Tables(STANDARD, Path(__file__).with_name("tables"))

_DIAMETERS_MM = (63, 4000)
_SHORT_WRAP_EXTRA_DEG = 2
_STAMPED_ANGLE_SPREAD_DEG = Decimal("0.5")
_STAMPED_EXTRA_PITCH_MM = Decimal("4.5")
_BALANCED_ABOVE_M_S = 5


@dataclass(frozen=True)
class Qualifiers:
    """With none, a cast and machined pulley of several grooves, for an open drive."""

    single_groove: bool = False
    built_up: bool = False
    stamped: bool = False
    crossed: bool = False
    short_wrap: bool = False
    existing: bool = False
    angle_deg: Decimal | None = field(default=None, metadata=amount("angle", 30, 42))
    rpm: Decimal | None = field(default=None, metadata=amount("rpm", 1, 20000))


@dataclass(frozen=True)
class Pulley(BasePart):
    section: str
    diameter_mm: Decimal
    """The pitch diameter, where the groove is as wide as the belt's pitch width."""
    qualifiers: Qualifiers = Qualifiers()

    def __post_init__(self) -> None:
        low_mm, high_mm = _DIAMETERS_MM
        if not low_mm <= self.diameter_mm <= high_mm:
            raise BadInput(
                _("A pulley's diameter must be from {low} to {high} mm.", low=low_mm, high=high_mm)
            )
        if self.qualifiers.built_up and self.qualifiers.stamped:
            raise BadInput(_("A pulley is either built up from castings or stamped, not both."))

    @property
    def designation(self) -> str:
        size = f"{self.section}-{with_comma(self.diameter_mm)}"
        return qualified(f"Шкив {size} {STANDARD_RU}", self.qualifiers)

    @cached_property
    def specification(self) -> Specification:
        limits = (
            *self._angles(),
            *self._grooves(),
            self._runout(),
            *self._unbalance(),
            Limit.yes_no("appearance", _item("6")),
        )
        return Specification(self.designation, STANDARD, limits, (), tuple(self._notes()))

    def _angles(self) -> Iterator[Limit]:
        nominal, source = self._nominal_angle_deg, _item("9", self._by_section["angle_status"])
        if nominal is None or self.qualifiers.stamped:
            yield Limit.missing("groove_angle", "deg", source, nominal)
        else:
            tolerance = self._by_section.number("angle_tolerance_deg")
            yield Limit.around("groove_angle", "deg", nominal, tolerance, source)
        if self.qualifiers.stamped:
            yield Limit.at_most("angle_variation", "deg", [_STAMPED_ANGLE_SPREAD_DEG], _item("9"))

    def _grooves(self) -> Iterator[Limit]:
        given = self.qualifiers
        row = TABLES.get("grooves", section=self.section, drive=self._drive)
        if not given.stamped:
            yield Limit("groove_depth", "mm", None, row.number("depth_mm"), None, row.source())
        if given.single_groove:
            return
        yield self._pitch(row)
        most_mm = self._by_section.number("difference_mm")
        yield Limit.at_most("groove_difference", "mm", [most_mm], self._by_section.source())

    def _pitch(self, row: Row) -> Limit:
        if not row["pitch_mm"]:
            return Limit.missing("groove_pitch", "mm", row.source())
        existing = self.qualifiers.existing and row["existing_pitch_mm"]
        pitches_mm = row.readings("existing_pitch_mm" if existing else "pitch_mm")
        shifts_mm = [pitch_mm - pitches_mm[0] for pitch_mm in pitches_mm]
        below_mm = row.number("pitch_tolerance_mm")
        above_mm = below_mm + (_STAMPED_EXTRA_PITCH_MM if self.qualifiers.stamped else 0)
        lowers, uppers = ([each + end for each in shifts_mm] for end in (-below_mm, above_mm))
        return Limit.deviated("groove_pitch", pitches_mm[0], lowers, uppers, row.source())

    def _runout(self) -> Limit:
        given = self.qualifiers
        if given.rpm is None:
            return Limit.missing("runout", "mm", _item("10"))
        row = TABLES.first_upto("runout", "upto_rpm", given.rpm)
        factor = 2 if given.stamped else Decimal("1.5") if given.built_up else 1
        most_mm = row.number("per_100_mm") * factor * self.diameter_mm / 100
        return Limit.at_most("runout", "mm", [most_mm], row.source())

    def _unbalance(self) -> Iterator[Limit]:
        speed_m_s = self._speed_m_s
        if speed_m_s is None:
            yield Limit.missing("unbalance", "g·m", _item("11"))
        elif speed_m_s > _BALANCED_ABOVE_M_S:
            row = TABLES.first_upto("unbalance", "upto_m_s", Decimal(speed_m_s))
            yield Limit.at_most("unbalance", "g·m", [row.number("max_g_m")], row.source())

    def _notes(self) -> Iterator[str]:
        least = self._by_section
        if self.diameter_mm < (least.optional("least_cord_mm") or least.number("least_fabric_mm")):
            yield _("Table 1 allows no pulley this small in a new drive.")
        elif self.diameter_mm < least.number("least_fabric_mm"):
            yield _("Table 1 allows a pulley this small in a new drive only with cord belts.")
        if self._nominal_angle_deg is None:
            yield _("The tables give no angle for this diameter. Add the drawing's: 'angle=36'.")
        elif self.qualifiers.stamped:
            yield _("Item 9 limits only how much a stamped groove's angle varies round the rim.")
        if self._speed_m_s is None:
            yield _("Run-out and unbalance depend on the speed. Add it, as in 'rpm=1450'.")
        elif self._speed_m_s <= _BALANCED_ABOVE_M_S:
            yield _("At {speed:.1f} m/s the pulley need not be balanced.", speed=self._speed_m_s)

    @property
    def _nominal_angle_deg(self) -> Decimal | None:
        if self.qualifiers.angle_deg:
            return self.qualifiers.angle_deg
        for row in TABLES.rows("angles"):
            ours = (row["section"], row["drive"]) == (self.section, self._drive)
            if ours and row.number("from_mm") <= self.diameter_mm <= row.number("to_mm"):
                return row.number("angle_deg") + _SHORT_WRAP_EXTRA_DEG * self.qualifiers.short_wrap
        return None

    @property
    def _speed_m_s(self) -> float | None:
        rpm = self.qualifiers.rpm
        return math.pi * float(self.diameter_mm * rpm) / 60_000 if rpm else None

    @property
    def _drive(self) -> str:
        return "crossed" if self.qualifiers.crossed else "open"

    @property
    def _by_section(self) -> Row:
        return TABLES.get("sections", section=self.section)


def _item(number: str, status: str = "read") -> Source:
    return Source(STANDARD, f"appendix 2, item {number}", status)
