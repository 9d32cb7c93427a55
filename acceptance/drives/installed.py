"""A belt in its drive, and the force that shows whether it is tensioned as designed."""

from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property

from acceptance.calculation import resting_on
from acceptance.drives.drive import not_of
from acceptance.drives.standards import BELT_CLASSES, FARM, GENERAL, Figure, Standard, both_names
from acceptance.errors import BadInput
from acceptance.limits import Limit, Source
from acceptance.qualifiers import amount, choice, qualified
from acceptance.specification import Specification
from acceptance.units import newtons, plain, significant
from acceptance.wording import _

_DEFLECTION_SHARE = Decimal("0.0155")
_DIVISOR = 16
_NEW_BELT_FACTORS = (Decimal("1.2"), Decimal("1.4"))
_FARM_CLAUSE = "appendix 4, item 6"


@dataclass(frozen=True)
class Setting:
    """The words after a drive's designation."""

    centres_mm: Decimal | None = field(default=None, metadata=amount("centres", 20, 100_000))
    tension_n: Decimal | None = field(default=None, metadata=amount("tension", 0.01, 100_000))
    """Of one strand of one belt, at rest."""
    tolerance_percent: Decimal | None = field(default=None, metadata=amount("tolerance", 0.5, 50))
    belt_class: str | None = field(
        default=None, metadata=choice("class", lambda: map(str.lower, BELT_CLASSES))
    )
    run_in: bool = False


@dataclass(frozen=True)
class InstalledBelt:
    standard: Standard
    section: str
    length_mm: Decimal
    setting: Setting

    def __post_init__(self) -> None:
        if self.setting.belt_class and self.standard is Standard.FARM:
            raise not_of(self.standard, "class")
        if self.centres_mm >= self.length_mm / 2:
            raise BadInput(_("The centre distance must be less than half the belt's length."))

    @property
    def designation(self) -> str:
        size = f"{both_names(self.section)}-{plain(self.length_mm)}"
        return qualified(f"Drive {size} {self.standard.full_name}", self.setting)

    @property
    def centres_mm(self) -> Decimal:
        return self.setting.centres_mm or Decimal(0)

    @cached_property
    def deflection(self) -> Limit:
        source = self._clause("formula 17", "repaired")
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
        high = self.setting.belt_class in ("iii", "iv")
        return Figure(float(row["high_classes_n" if high else "low_classes_n"]), row.source())

    @cached_property
    def test_force(self) -> Limit:
        """Only a new belt of GOST 1284.3-96 has a range of its own."""
        ranged = self.standard is Standard.GENERAL and not self.setting.run_in
        source = self._clause("formula 18" if ranged else "formula 19", "recalled")
        if self.stiffness is None:
            return Limit.missing("test_force", "N", source)
        source = resting_on(source, self.stiffness.source)
        tension_n, stiffness_n = self.setting.tension_n or 0, Decimal(f"{self.stiffness.value:f}")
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
    def objection(self) -> str | None:
        """Why its tension cannot be judged."""
        if self.stiffness is None:
            return _(
                "GOST 10286-75 has no test force for section 40×20. It is tensioned to 130 to "
                "160 kgf on both strands together."
            )
        if self.test_force.lower is None:
            return _(
                "{standard} gives no tolerance on this test force. State one in percent, as in "
                "'tolerance=10'.",
                standard=self.standard.full_name,
            )
        return None

    @cached_property
    def specification(self) -> Specification:
        notes = [self.objection] if self.objection else []
        if self.setting.tolerance_percent:
            notes.append(_("The tolerance on the test force is the user's, not the standard's."))
        if self.standard is Standard.GENERAL:
            notes.append(_("The test force is provisional: its formula is partly recalled."))
            if self.setting.belt_class is None:
                notes.append(_("The belt is taken to be of class I or II."))
        limits, conditions = (self.test_force,), (self.deflection,)
        return Specification(
            self.designation, self.standard.full_name, limits, conditions, tuple(notes)
        )

    def _clause(self, general: str, status: str) -> Source:
        if self.standard is Standard.FARM:
            return self.standard.clause(_FARM_CLAUSE)
        return self.standard.clause(general, status)
