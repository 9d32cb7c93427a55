from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from decimal import ROUND_DOWN, Decimal
from functools import cached_property

from acceptance.base_part import BasePart, Specimen
from acceptance.errors import BadInput
from acceptance.limits import Limit
from acceptance.qualifiers import amount, qualified
from acceptance.specification import Specification
from acceptance.spelling import with_comma
from acceptance.threads import fields
from acceptance.threads.fields import Field
from acceptance.threads.size import Size
from acceptance.threads.standard import STANDARD, TABLES, clause
from acceptance.units import from_micrometres
from acceptance.wording import _

NUT, SCREW = "nut", "screw"
GO_GAUGE = "go_gauge"

_PITCH_ERROR_SHARE = Decimal("0.3")
_COT_15 = Decimal("3.732")


@dataclass(frozen=True)
class Qualifiers:
    es_um: Decimal | None = field(default=None, metadata=amount("es", -1000, 0))
    pitch_error: bool = False


@dataclass(frozen=True)
class Thread(BasePart):
    """A screw, a nut, or with both fields their fit."""

    size: Size
    left_hand: bool = False
    nut: Field | None = None
    screw: Field | None = None
    engagement_mm: Decimal | None = None
    qualifiers: Qualifiers = Qualifiers()

    def __post_init__(self) -> None:
        if self.qualifiers.es_um is not None and not (self.screw and self.screw.position == "g"):
            raise BadInput(_("'es' is for a screw of position g; the others have their own."))
        if self.engagement_mm == 0:
            raise BadInput(_("The length of engagement must be above zero."))

    @property
    def designation(self) -> str:
        words = (
            f"{self.size} LH" if self.left_hand else str(self.size),
            "/".join(map(str, self.members.values())),
            with_comma(self.engagement_mm) if self.engagement_mm else "",
        )
        return qualified("-".join(filter(None, words)), self.qualifiers)

    @property
    def members(self) -> dict[str, Field]:
        given = {NUT: self.nut, SCREW: self.screw}
        return {member: own for member, own in given.items() if own}

    def name_of(self, member: str, characteristic: str) -> str:
        """Names say which member they belong to, unless there is just one."""
        return characteristic if len(self.members) == 1 else f"{member}_{characteristic}"

    @cached_property
    def specification(self) -> Specification:
        limits = tuple(
            replace(limit, name=self.name_of(member, limit.name))
            for member in self.members or (NUT, SCREW)
            for limit in self._limits(member)
        )
        return Specification(self.designation, STANDARD, limits, (), tuple(self._notes()))

    @property
    def specimen(self) -> Specimen:
        middles_mm = {
            f"{member}_{name}_mm": self.specification[
                self.name_of(member, f"{name}_diameter")
            ].middle
            for member, name in ((SCREW, "major"), (SCREW, "pitch"), (NUT, "pitch"), (NUT, "minor"))
        }
        return Specimen(
            "thread", pitch_mm=self.size.pitch_mm, lead_mm=self.size.lead_mm, **middles_mm
        )

    def _limits(self, member: str) -> Iterator[Limit]:
        size, own = self.size, self.members.get(member)
        if own is None:
            basic_mm = {
                NUT: (size.nut_major_mm, size.pitch_diameter_mm, size.nut_minor_mm),
                SCREW: (size.diameter_mm, size.pitch_diameter_mm, size.screw_minor_mm),
            }
            for name, nominal_mm in zip(fields.DIAMETERS, basic_mm[member], strict=True):
                yield Limit.missing(name, "mm", clause("3.2"), nominal_mm)
            return
        if member == NUT:
            yield from fields.nut_limits(size, own)
        else:
            yield from fields.screw_limits(size, own, self.qualifiers.es_um)
        yield Limit.yes_no(GO_GAUGE, clause("4.3", "derived"))
        if self.qualifiers.pitch_error:
            whole_um = fields.tolerance_row(size, member, own).number("value_um")
            most_um = (whole_um * _PITCH_ERROR_SHARE / _COT_15).quantize(Decimal("0.1"), ROUND_DOWN)
            source = clause("4.4", "derived")
            yield Limit.around("pitch_error", "mm", Decimal(0), from_micrometres(most_um), source)

    def _notes(self) -> Iterator[str]:
        yield from self.size.notes()
        if not self.members:
            yield _("With no field there are only basic sizes. Add one, as in '-8e' or '-8H'.")
        if self.screw and self.screw.position == "g" and self.qualifiers.es_um is None:
            yield _(
                "The fundamental deviation of position g is in GOST 9562, which qcbench lacks. "
                "Add it in micrometres from there or from the drawing, as 'es=NUMBER'."
            )
        normal = self.size.row("engagement")
        assert normal
        long = self.engagement_mm and self.engagement_mm > normal.number("normal_upto_mm")
        for own in self.members.values():
            if TABLES.find("fields", field=own.name) is None:
                yield _(
                    "Table 6 does not list the field {field}; it needs a justification.",
                    field=own.name,
                )
            elif self.engagement_mm and not long and self._is_for_long_only(own):
                yield _(
                    "Table 6 gives the field {field} for long engagements, which seem to begin "
                    "above {length} mm. That figure is recalled, and changes no limit.",
                    field=own.name,
                    length=normal["normal_upto_mm"],
                )

    @staticmethod
    def _is_for_long_only(own: Field) -> bool:
        return TABLES.find("fields", field=own.name, engagement="N") is None
