"""A seat and its bearing, as the drawing describes them."""

from dataclasses import dataclass, field
from decimal import Decimal

from acceptance.errors import BadInput
from acceptance.qualifiers import amount, choice, qualified
from acceptance.seats.standard import ORDINARY_CLASSES, STANDARD, TABLES
from acceptance.spelling import with_comma
from acceptance.tables import Row
from acceptance.wording import _

TAPER = "1:12"
"""Stands in place of the field of a tapered shaft."""

_LARGEST_MM = {"shaft": 2500, "housing": 3150}
_SLEEVE_FIELDS = ("h8", "h9", "h10")
_AGREED_ROUGHNESS_UPTO_MM = 10


@dataclass(frozen=True)
class Qualifiers:
    cast_iron: bool = False
    lightly_loaded: bool = False
    sleeve: bool = False
    farm: bool = False
    agreed_roughness: bool = False
    no_shoulder: bool = False
    as_class: str | None = field(
        default=None, metadata=choice("as-class", lambda: ORDINARY_CLASSES)
    )
    bearing: str | None = field(
        default=None, metadata=choice("bearing", lambda: TABLES.column("bearings", "bearing"))
    )
    width_mm: Decimal | None = field(default=None, metadata=amount("width", 0.5, 2000))


@dataclass(frozen=True)
class Joint:
    size_mm: Decimal
    field: str
    bearing_class: str | None
    """None where the drawing gives only the seat's own field."""
    qualifiers: Qualifiers = Qualifiers()

    def __post_init__(self) -> None:
        largest = _LARGEST_MM[self.seat]
        if not 0 < self.size_mm <= largest:
            raise BadInput(
                _(
                    "{standard} covers such seats from over 0 to {largest} mm.",
                    standard=STANDARD,
                    largest=largest,
                )
            )
        if objection := self._objection():
            raise BadInput(objection)

    @property
    def designation(self) -> str:
        return qualified(f"Ø{with_comma(self.size_mm)} {self.fit}", self.qualifiers)

    @property
    def fit(self) -> str:
        """The hole comes first (1.6)."""
        if self.bearing_class is None:
            return self.field
        if self.is_shaft:
            return f"L{self.bearing_class}/{self.field}"
        return f"{self.field}/l{self.bearing_class}"

    @property
    def is_shaft(self) -> bool:
        return not self.field[0].isupper()

    @property
    def is_tapered(self) -> bool:
        return self.field == TAPER

    @property
    def seat(self) -> str:
        return "shaft" if self.is_shaft else "housing"

    @property
    def grade(self) -> int:
        return int("".join(filter(str.isdigit, self.field)))

    @property
    def bearing(self) -> Row | None:
        name = self.qualifiers.bearing
        return TABLES.get("bearings", bearing=name) if name else None

    @property
    def family(self) -> str:
        """Of the bearing. One that is not named is taken to be radial."""
        return self.bearing["family"] if self.bearing else "radial"

    def row(self, table: str, **cells: str) -> Row | None:
        """The table's row for this size and, unless another is given, this class."""
        wanted = {"class": self.bearing_class or ""} | cells
        return TABLES.covering(table, self.size_mm, **wanted)

    def _objection(self) -> str | None:
        given = self.qualifiers
        small_shaft = self.is_shaft and self.size_mm <= _AGREED_ROUGHNESS_UPTO_MM
        if self.bearing_class is None and given != Qualifiers():
            return _("Give the bearing's class too, as in 'Ø50 L0/js6' or 'Ø90 H7/l0'.")
        if given.cast_iron and self.is_shaft:
            return _("'cast-iron' is for a housing (2.1, 2.5).")
        if given.sleeve and self.field not in _SLEEVE_FIELDS:
            return _("'sleeve' is for a shaft of field h8, h9 or h10 (2.6).")
        if given.farm and not (given.sleeve and self.field == "h8"):
            return _("'farm' is for a shaft of field h8, together with 'sleeve' (2.6).")
        if given.agreed_roughness and not (small_shaft and self.bearing_class == "2"):
            return _("'agreed-roughness' is for a class 2 shaft of up to 10 mm (table 3).")
        if given.as_class and self.bearing_class not in ("5", "4"):
            return _("'as-class' is for a bearing of class 5 or 4 (2.7).")
        return None
