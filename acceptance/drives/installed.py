"""A belt in its drive, and the force that shows whether it is tensioned as designed."""

from dataclasses import dataclass, field, fields, replace
from decimal import Decimal
from functools import cached_property
from typing import Self, cast

from acceptance.base_part import BasePart, Specimen
from acceptance.belts import Belt
from acceptance.calculation import require_within, resting_on
from acceptance.drives.drive import require_of
from acceptance.drives.standards import (
    BELT_CLASSES,
    FARM,
    GENERAL,
    HIGH_CLASS_NAMES,
    BeltClass,
    Figure,
    Standard,
    both_names,
    section_named,
)
from acceptance.errors import BadInput
from acceptance.further_checks import FurtherCheck
from acceptance.limits import Limit, Source
from acceptance.qualifiers import amount, choice, qualified
from acceptance.specification import Part, Specification
from acceptance.units import newtons, plain, significant
from acceptance.wording import _, joined

_DEFLECTION_SHARE = Decimal("0.0155")
_DIVISOR = 16
_OFFSET_SHARE, _MOST_OFFSET_MM = Decimal("0.003"), Decimal(5)
_NEW_BELT_FACTORS = (Decimal("1.2"), Decimal("1.4"))
_FARM_CLAUSE = "appendix 4, item 6"
_CENTRES_MM, _TENSION_N, _TOLERANCE_PERCENT = (20, 100_000), (0.01, 100_000), (0.5, 50)


@dataclass(frozen=True)
class Setting:
    """The figures of a drive: the options of its check, or words after the belt's designation."""

    centres_mm: Decimal | None = field(default=None, metadata=amount("centres", *_CENTRES_MM))
    """Between the two pulleys of the strand. It is needed. As a word, centres=MM."""
    tension_n: Decimal | None = field(default=None, metadata=amount("tension", *_TENSION_N))
    """The design tension of one strand of one belt, at rest. It is needed. As a word, tension=N."""
    tolerance_percent: Decimal | None = field(
        default=None, metadata=amount("tolerance", *_TOLERANCE_PERCENT)
    )
    """On the test force, each way. As a word, tolerance=PERCENT."""
    belt_class: BeltClass | None = field(
        default=None, metadata=choice("class", lambda: BELT_CLASSES)
    )
    """For C0 of GOST 1284.3-96. By default I or II. As a word, class=III."""
    run_in: bool = False
    """The belt is no longer new. As a word, run-in."""

    def __post_init__(self) -> None:
        require_within("centres_mm", self.centres_mm, *_CENTRES_MM)
        require_within("tension_n", self.tension_n, *_TENSION_N)
        require_within("tolerance_percent", self.tolerance_percent, *_TOLERANCE_PERCENT)


@dataclass(frozen=True)
class InstalledBelt(BasePart):
    standard: Standard
    section: str
    length_mm: Decimal
    setting: Setting

    def __post_init__(self) -> None:
        require_of(self.standard, self.setting)
        if self.centres_mm >= self.length_mm / 2:
            raise BadInput(_("The centre distance must be less than half the belt's length."))

    @classmethod
    def of(cls, part: Part) -> "InstalledBelt | None":
        """None unless a standard says how such a belt is tensioned."""
        from acceptance.belts.gost_1284.belt import GostBelt

        if isinstance(part, Belt):
            section = section_named(part.section.iso_name, Standard.FARM)
            return cls(Standard.FARM, section, part.length_mm, Setting())
        if isinstance(part, GostBelt):
            belt_class = cast(BeltClass | None, part.belt_class if part.belt_class != "0" else None)
            setting = Setting(belt_class=belt_class)
            return cls(Standard.GENERAL, part.section, part.length_mm, setting)
        return part if isinstance(part, InstalledBelt) else None

    def with_setting(self, more: Setting) -> Self:
        setting = self.setting
        for key in fields(Setting):
            own, given = getattr(setting, key.name), getattr(more, key.name)
            if own and given and own != given:
                raise BadInput(
                    _("The designation and the options differ in '{name}'.", name=key.name)
                )
            setting = replace(setting, **{key.name: own or given})
        return replace(self, setting=setting)

    @property
    def designation(self) -> str:
        size = f"{both_names(self.section)}-{plain(self.length_mm)}"
        return qualified(f"Drive {size} {self.standard.full_name}", self.setting)

    @property
    def specimen(self) -> Specimen:
        """A fitter is told how hard the strand should be to press, and tightens it to that."""
        self.require_judgeable()
        return Specimen(
            "drive",
            section=self.section,
            length_mm=self.length_mm,
            centres_mm=self.centres_mm,
            deflection_mm=self.deflection.target,
            force_n=self.test_force.target,
        )

    @property
    def centres_mm(self) -> Decimal:
        return self.setting.centres_mm or Decimal(0)

    @cached_property
    def deflection(self) -> Limit:
        source = self._clause("formula 17", "repaired")
        if not self.centres_mm:
            return Limit.missing("deflection", "mm", source)
        nominal_mm = significant(float(_DEFLECTION_SHARE * self.centres_mm))
        return Limit("deflection", "mm", nominal_mm, None, None, source)

    @cached_property
    def stiffness(self) -> Figure | None:
        """C0, in newtons."""
        if self.standard is Standard.FARM:
            row = FARM.find("tension", section=self.section)
            if row is None:
                return None
            return Figure(float(newtons(row.number("stiffness_kgf"))), row.source())
        row = GENERAL.get("stiffness", section=self.section)
        high = self.setting.belt_class in HIGH_CLASS_NAMES
        return Figure(float(row["high_classes_n" if high else "low_classes_n"]), row.source())

    @cached_property
    def test_force(self) -> Limit:
        ranged, tension_n = self._has_range, self.setting.tension_n
        source = self._clause("formula 18" if ranged else "formula 19", "recalled")
        if self.stiffness is None or tension_n is None:
            return Limit.missing("test_force", "N", source)
        source = resting_on(source, self.stiffness.source)
        stiffness_n = Decimal(f"{self.stiffness.value:f}")
        lower_n, upper_n = (
            (factor * tension_n + stiffness_n) / _DIVISOR
            for factor in (_NEW_BELT_FACTORS if ranged else (1, 1))
        )
        nominal_n = (lower_n + upper_n) / 2
        if percent := self.setting.tolerance_percent:
            lower_n, upper_n = nominal_n * (1 - percent / 100), nominal_n * (1 + percent / 100)
        elif not ranged:
            return Limit("test_force", "N", significant(float(nominal_n), 5), None, None, source)
        nominal_n, lower_n, upper_n = (
            significant(float(n), 5) for n in (nominal_n, lower_n, upper_n)
        )
        return Limit("test_force", "N", nominal_n, lower_n, upper_n, source)

    @property
    def objections(self) -> list[str]:
        """Why its tension cannot be judged."""
        if self.stiffness is None:
            return [
                _(
                    "GOST 10286-75 has no test force for section 40×20. It is tensioned to 130 to "
                    "160 kgf on both strands together."
                )
            ]
        setting, missing = self.setting, []
        if setting.centres_mm is None:
            missing.append(_("Give the option centres_mm: the centre distance."))
        if setting.tension_n is None:
            missing.append(
                _(
                    "Give the option tension_n: the pre-tension of one strand, which "
                    "'qcbench design belt-drive' works out from the power."
                )
            )
        if setting.tolerance_percent is None and not self._has_range:
            missing.append(
                _(
                    "Give the option tolerance_percent: {standard} has no tolerance on this test "
                    "force.",
                    standard=self.standard.full_name,
                )
            )
        return missing

    @cached_property
    def specification(self) -> Specification:
        notes = self.objections
        if self.setting.tolerance_percent:
            notes.append(_("The tolerance on the test force is the user's, not the standard's."))
        if self.standard is Standard.GENERAL:
            notes.append(_("The test force is provisional: its formula is partly recalled."))
            if self.setting.belt_class is None:
                notes.append(_("The belt is taken to be of class I or II."))
        limits, conditions = (self.test_force, *self._alignment), (self.deflection,)
        return Specification(
            self.designation, self.standard.full_name, limits, conditions, tuple(notes)
        )

    @property
    def further_checks(self) -> tuple[FurtherCheck, ...]:
        questions = (
            _("Measure by how much the shafts part over 100 mm of their length."),
            _("Measure how far the grooves of the two pulleys are out of line."),
        )
        return tuple(
            FurtherCheck(limit.name, usual=False, question=question)
            for limit, question in zip(self._alignment, questions, strict=False)
        )

    @property
    def _alignment(self) -> tuple[Limit, ...]:
        if self.standard is not Standard.FARM:
            return ()
        source = self.standard.clause("appendix 4, item 4", "read")
        offset = Limit.missing("groove_offset", "mm", source)
        if self.centres_mm:
            most_mm = min(_OFFSET_SHARE * self.centres_mm, _MOST_OFFSET_MM)
            offset = Limit.at_most("groove_offset", "mm", [most_mm], source)
        return Limit.at_most("shaft_parallelism", "mm", [Decimal(1)], source), offset

    def require_judgeable(self) -> None:
        if self.objections:
            raise BadInput(joined("\n", self.objections))

    @property
    def _has_range(self) -> bool:
        """Only a new belt of GOST 1284.3-96 has a range of test force of its own."""
        return self.standard is Standard.GENERAL and not self.setting.run_in

    def _clause(self, general: str, status: str) -> Source:
        if self.standard is Standard.FARM:
            return self.standard.clause(_FARM_CLAUSE)
        return self.standard.clause(general, status)
