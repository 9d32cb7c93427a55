"""A belt of which its standard's tables give the length, the pulleys and the force."""

import math
from dataclasses import dataclass
from decimal import Decimal

from acceptance.belts.mounting import AnyBelt, Mounting
from acceptance.belts.typed import require_long_enough
from acceptance.errors import BadInput
from acceptance.groups import SetClass
from acceptance.limits import Limit
from acceptance.specification import Specification
from acceptance.table_values import TableValue
from acceptance.tables import Row
from acceptance.units import quantity
from acceptance.wording import _, title

_HELD_WITHIN = Decimal("0.01")
"""As closely as the GOSTs hold their measuring forces."""


@dataclass(frozen=True)
class TabledBelt(AnyBelt):
    name: str
    section: Row
    length: Limit
    spread_mm: Decimal | None
    ribs: int = 1
    notes: tuple[str, ...] = ()
    word: str = ""
    """That follows the standard in its designation."""

    required_checks = ("length",)

    def __post_init__(self) -> None:
        require_long_enough(self._length_mm, self.section.number("circumference_mm"))

    @property
    def designation(self) -> str:
        return f"{self.name} {self.section.standard} {self.word}".strip()

    @property
    def specification(self) -> Specification:
        force_n = self.ribs * self.section.number("force_n")
        force = Limit.around(
            "measuring_force", "N", force_n, _HELD_WITHIN * force_n, self.section.source()
        )
        notes = [*self.notes, _("The measuring force has no known tolerance; ±1 % is assumed.")]
        if self.ribs > 1:
            notes.append(_("A joined belt is taken to have the length limits of a single one."))
        standard = self.section.standard
        return Specification(self.designation, standard, (self.length,), (force,), tuple(notes))

    @property
    def mounting(self) -> Mounting:
        row = self.section
        name, circumference_mm = row["section"], row.number("circumference_mm")
        named = name if name[1:2].isalpha() else f"DIN-{name}"
        return Mounting(
            section=name if self.ribs == 1 else f"{self.ribs} × {name}",
            pulleys=named,
            height_mm=row.optional("height_mm") or row.number("top_width_mm"),
            outer_mm=self._length_mm,
            circumference_mm=circumference_mm,
            revolutions=math.ceil(row.number("belt_turns") * self._length_mm / circumference_mm),
            run_in_pulley_mm=None,
        )

    @property
    def dimensions(self) -> dict[str, Decimal | str]:
        sizes = {_("Top width"): "top_width_mm", _("Height"): "height_mm"}
        known = {name: self.section.number(key) for name, key in sizes.items() if self.section[key]}
        return {**super().dimensions, **known}

    @property
    def table_values(self) -> tuple[TableValue, ...]:
        """The tolerance on the force is assumed, so only the force is there to be compared."""
        row, length = self.section, ("length",)
        cells = {
            title("measuring_force"): (quantity(row.number("force_n"), "N"), ("measuring_force",)),
            _("Pulley circumference"): (quantity(row.number("circumference_mm"), "mm"), length),
        }
        values = [each for each in super().table_values if "measuring_force" not in each.limits]
        values += (
            TableValue(name, text, row.source(), limits, row["section"])
            for name, (text, limits) in cells.items()
        )
        if self.spread_mm:
            spread = quantity(self.spread_mm, "mm")
            values.append(TableValue(_("Spread of a set"), spread, self.length.source, length))
        return tuple(values)

    def set_spread_mm(self, set_class: SetClass) -> Decimal:
        if self.spread_mm is None or set_class is not SetClass.GENERAL:
            return super().set_spread_mm(set_class)
        return self.spread_mm

    @property
    def _length_mm(self) -> Decimal:
        return self.length.nominal or Decimal()


def not_covered(length_mm: Decimal, standard: str) -> BadInput:
    return BadInput(
        _(
            "qcbench has no limits of {standard} for a length of {length}.",
            length=quantity(length_mm, "mm"),
            standard=standard,
        )
    )
