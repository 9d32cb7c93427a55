"""Diameter, pitch and lead, and the basic sizes that follow from them (sections 2 and 3)."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from acceptance.errors import BadInput
from acceptance.spelling import with_comma
from acceptance.tables import Row
from acceptance.threads.standard import STANDARD, TABLES
from acceptance.units import from_micrometres, plain
from acceptance.wording import _

_STEEP_DEG = 10
_STEEPEST_DEG = 30


@dataclass(frozen=True)
class Size:
    diameter_mm: Decimal
    lead_mm: Decimal
    pitch_mm: Decimal

    def __post_init__(self) -> None:
        if not self.pitch_mm or self.lead_mm % self.pitch_mm or self.starts < 2:
            raise BadInput(
                _("The lead must be 2 or more whole pitches, as in 'Tr 20×8 (P4)' with 2 starts.")
            )
        if self.row("engagement") is None:
            rows = TABLES.rows("engagement")
            pitches = [row["pitch_mm"] for row in rows if row.covers(self.diameter_mm)]
            advice = _("Choose from: {choices}.", choices=", ".join(pitches))
            raise BadInput(
                _(
                    "{standard} has no tolerances for a pitch of {pitch} mm at this diameter. "
                    "{advice}",
                    standard=STANDARD,
                    pitch=plain(self.pitch_mm),
                    advice=advice if pitches else _("It covers diameters over 5.6 to 355 mm."),
                )
            )
        if self.lead_angle_deg > _STEEPEST_DEG:
            raise BadInput(
                _(
                    "The lead angle is {angle:.1f}°, and table 1 bars one over 30°.",
                    angle=self.lead_angle_deg,
                )
            )

    def __str__(self) -> str:
        diameter, lead, pitch = map(with_comma, (self.diameter_mm, self.lead_mm, self.pitch_mm))
        return f"Tr {diameter}×{lead} (P{pitch})"

    @property
    def starts(self) -> int:
        return int(self.lead_mm / self.pitch_mm)

    @property
    def pitch_diameter_mm(self) -> Decimal:
        return self.diameter_mm - self.pitch_mm / 2

    @property
    def nut_minor_mm(self) -> Decimal:
        return self.diameter_mm - self.pitch_mm

    @property
    def nut_major_mm(self) -> Decimal:
        return self.diameter_mm + 2 * self._crest_clearance_mm

    @property
    def screw_minor_mm(self) -> Decimal:
        return self.nut_minor_mm - 2 * self._crest_clearance_mm

    @property
    def lead_angle_deg(self) -> float:
        return math.degrees(math.atan(float(self.lead_mm / self.pitch_diameter_mm) / math.pi))

    @property
    def is_steep(self) -> bool:
        """In six cells the asterisk of table 1 and the angle disagree. Either one counts."""
        starred = self._listed["starred"].split() if self._listed else []
        return self.lead_angle_deg > _STEEP_DEG or str(self.starts) in starred

    def row(self, table: str, **cells: str) -> Row | None:
        """Tolerances go by the pitch, never by the lead."""
        return TABLES.covering(table, self.diameter_mm, pitch_mm=plain(self.pitch_mm), **cells)

    def by_pitch(self, quantity: str) -> Row:
        return TABLES.get("pitches", quantity=quantity, pitch_mm=plain(self.pitch_mm))

    def notes(self) -> Iterator[str]:
        if self._listed is None or str(self.starts) not in self._listed["starts"].split():
            yield _("Table 1 does not list this size; it needs a justification.")
        elif self._listed["avoid"]:
            yield _("Table 1 advises against this pitch in new designs.")
        if self.is_steep:
            yield _(
                "With a lead angle of {angle:.1f}°, clause 4.5 applies: the tolerance does not "
                "cover the straightness of the flanks, which must bear at their middle.",
                angle=self.lead_angle_deg,
            )

    @property
    def _listed(self) -> Row | None:
        cells = {"diameter_mm": plain(self.diameter_mm), "pitch_mm": plain(self.pitch_mm)}
        return TABLES.find("sizes", **cells)

    @property
    def _crest_clearance_mm(self) -> Decimal:
        return from_micrometres(self.by_pitch("crest_clearance").number("value_um"))
