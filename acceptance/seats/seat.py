from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Self

from acceptance.base_part import BasePart, Specimen
from acceptance.limits import Limit
from acceptance.seats import form, sizes
from acceptance.seats.alignment import alignment_limits
from acceptance.seats.joint import Joint
from acceptance.seats.standard import STANDARD
from acceptance.seats.surfaces import seat_roughness, shoulder_limits
from acceptance.specification import Specification
from acceptance.units import plain
from acceptance.wording import _

_NEEDING_A_CLASS = (*form.NAMES, "roughness", "shoulder_roughness", "shoulder_runout")


@dataclass(frozen=True)
class BearingSeat(BasePart):
    joint: Joint
    diameter: Limit
    """Of the mean of several two-point readings."""
    mistyped: str | None = field(default=None, compare=False)
    """The ring's field as it was typed, if that took a look-alike for a letter or a digit."""

    @property
    def designation(self) -> str:
        return self.joint.designation

    @cached_property
    def specification(self) -> Specification:
        joint = self.joint
        if joint.bearing_class is None:
            note = _(
                "Form, roughness and run-out depend on the bearing's class. Give it as in "
                "'Ø50 L0/js6' or 'Ø90 H7/l0'."
            )
            return Specification(
                self.designation, STANDARD, (self.diameter,), (), (note,), _NEEDING_A_CLASS
            )
        limits = (
            self.diameter,
            *((sizes.taper_deviation(joint),) if joint.is_tapered else form.form_limits(joint)),
            *seat_roughness(joint),
            *shoulder_limits(joint),
            *alignment_limits(joint),
        )
        conditions = (sizes.ring_diameter(joint),) if self.has_fit else ()
        notes = (*self.size_notes, *self.notes_on(limits), *self._hints())
        return Specification(self.designation, STANDARD, limits, conditions, notes)

    @property
    def specimen(self) -> Specimen:
        """A machinist aims at the middle of the tolerance, not at the nominal size."""
        cone_mm = 0.0
        if self.joint.is_tapered:
            cone_mm = float(sizes.GAUGED_SHARE * (self.joint.qualifiers.width_mm or 0) / 12)
            cone_mm += self.specification["taper_deviation"].middle
        return Specimen("seat", diameter_mm=self.diameter.middle, cone_mm=cone_mm)

    def overridden(self, limits: Mapping[str, Limit]) -> Self:
        return self.revised(diameter=limits.get("diameter", self.diameter))

    @property
    def has_fit(self) -> bool:
        """Whether a ring of a known class sits straight on a cylinder."""
        joint = self.joint
        return not (joint.bearing_class is None or joint.is_tapered or joint.qualifiers.sleeve)

    @cached_property
    def size_notes(self) -> tuple[str, ...]:
        joint, notes = self.joint, []
        if self.mistyped:
            notes.append(_("'{typed}' was read as in {fit}.", typed=self.mistyped, fit=joint.fit))
        if self.has_fit:
            listed = sizes.permitted_fields(joint).get(joint.field)
            if listed is None:
                notes.append(_("Appendix 2 does not list the fit {fit}.", fit=joint.fit))
            elif listed["restricted"]:
                notes.append(_("The fit {fit} is for restricted use.", fit=joint.fit))
        return tuple(notes)

    def notes_on(self, limits: tuple[Limit, ...]) -> Iterator[str]:
        """What a verdict by these of its limits rests on."""
        names = {limit.name for limit in limits}
        if any(limit.name in form.NAMES and limit.zones for limit in limits):
            yield _(
                "Table 4 is lost. Form limits follow the rule of 2.4, and a value within 15 % of "
                "one is for review. A drawing's value overrides them."
            )
        if any(f"{name}_rz" in names for name in names):
            yield _("Where both Ra and Rz are given, either will do; Rz is preferred.")
        if "coaxiality" in names:
            yield _("Coaxiality is a recommendation of appendix 7, computed from its formula.")

    def _hints(self) -> Iterator[str]:
        joint, width_mm = self.joint, self.joint.qualifiers.width_mm
        if joint.is_tapered and width_mm:
            yield _(
                "The taper's deviation is the difference of two diameters {apart} mm apart, less "
                "{difference:.4f} mm.",
                apart=plain(width_mm * sizes.GAUGED_SHARE),
                difference=width_mm * sizes.GAUGED_SHARE / 12,
            )
        elif joint.is_tapered:
            yield _(
                "The taper's deviation is the difference of two diameters 0.7·B apart, less "
                "0.7·B/12, where B is the ring's width."
            )
        if not (joint.bearing and width_mm):
            yield _(
                "For coaxiality and misalignment, add the bearing's type and the seat's length, "
                "as in 'bearing=ball width=20'."
            )
