"""How a ring is loaded, how hard, and what that asks of its fit (section 3)."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from acceptance.calculation import Calculation, keep_exact, require_among
from acceptance.errors import BadInput
from acceptance.seats.joint import Joint
from acceptance.seats.standard import ORDINARY_CLASSES, TABLES, clause
from acceptance.units import plain, significant
from acceptance.wording import _

CIRCULATING = "circulating"


@dataclass(frozen=True)
class Service:
    """What is known of a bearing's work. Steps are made for as much as is given."""

    rotating: Literal["inner", "outer", "both"] | None = None
    fixed_load_n: Decimal | None = None
    rotating_load_n: Decimal | None = None
    turns_with: Literal["inner", "outer"] | None = None
    """The ring that the rotating load follows, where both rotate."""
    indeterminate: bool = False
    equivalent_load_n: Decimal | None = None
    rating_n: Decimal | None = None
    shock: bool = False

    def __post_init__(self) -> None:
        keep_exact(self)
        require_among(self.rotating, ["inner", "outer", "both"])
        require_among(self.turns_with, ["inner", "outer"])
        loaded = self.fixed_load_n or self.rotating_load_n
        if loaded and not self.rotating:
            raise BadInput(_("Say which ring rotates: inner, outer or both."))
        if bool(self.turns_with) != bool(self.rotating == "both" and self.rotating_load_n):
            raise BadInput(
                _(
                    "Say which ring the load turns with if, and only if, both rings rotate under "
                    "a rotating load."
                )
            )
        if (self.equivalent_load_n is None) != (self.rating_n is None):
            raise BadInput(_("Duty needs both the equivalent load and the dynamic rating."))
        loads = (self.fixed_load_n, self.rotating_load_n, self.equivalent_load_n)
        if any(load and load < 0 for load in loads):
            raise BadInput(_("A load cannot be negative."))
        if self.rating_n is not None and self.rating_n <= 0:
            raise BadInput(_("The dynamic rating must be above zero."))


def add_loading(sheet: Calculation, joint: Joint, service: Service) -> str | None:
    """The kind of loading on the ring that this seat takes."""
    if not (service.rotating or service.indeterminate):
        return None
    load, words = _load(service)
    row = TABLES.find("loading", load=load, rotating=service.rotating or "")
    kind = row["inner" if joint.is_shaft else "outer"] if row else CIRCULATING
    source = row.source() if row else clause("appendix 4")
    sheet.add("loading", _("Loading of this ring"), kind, "", source, words)
    return kind


def _load(service: Service) -> tuple[str, str]:
    """Its name in table 8, and in words."""
    fixed_n, turning_n = service.fixed_load_n or 0, service.rotating_load_n or 0
    if service.indeterminate or (service.turns_with and fixed_n):
        return "", _("an indeterminate load counts as circulating")
    if not turning_n:
        return "fixed", _("a load of fixed direction")
    if service.turns_with:
        return f"with-{service.turns_with}", _("a load that turns with one ring")
    if turning_n <= fixed_n:
        return "mostly-fixed", _("a rotating load no larger than the fixed one")
    return "mostly-rotating", _("a rotating load larger than the fixed one")


def add_duty(sheet: Calculation, service: Service) -> None:
    duty = None
    if service.equivalent_load_n is not None and service.rating_n:
        ratio = service.equivalent_load_n / service.rating_n
        duty = TABLES.first_upto("duties", "upto_ratio", ratio)
        working = f"{plain(service.equivalent_load_n)} / {plain(service.rating_n)}"
        sheet.add("load_ratio", "P/C", significant(float(ratio)), "", clause("3.5"), working)
    if service.shock:
        working = _("shock or vibration takes the fits of heavy duty")
        sheet.add("duty", _("Duty"), "special", "", clause("3.6"), working)
    elif duty:
        working = _("light to 0.07, normal to 0.15, heavy above")
        sheet.add("duty", _("Duty"), duty["duty"], "", duty.source(), working)


def add_recommended_fields(sheet: Calculation, joint: Joint, loading: str | None) -> None:
    ordinary = joint.bearing_class in ORDINARY_CLASSES
    if joint.family == "thrust" and joint.is_shaft and ordinary:
        text = _("Fields for a thrust bearing's tight ring")
        sheet.add("thrust_fields", text, ("js6", "j6"), "", clause("3.9", "repaired"))
    elif joint.family in ("angular", "tapered-roller") and ordinary:
        texts = {
            (CIRCULATING, "fixed"): _("Fields: circulating load, ring not adjusted"),
            (CIRCULATING, "adjusted"): _("Fields: circulating load, ring adjusted"),
            ("local", "fixed"): _("Fields: local load, ring does not slide"),
            ("local", "adjusted"): _("Fields: local load, ring adjusted"),
        }
        for row in TABLES.rows("angular-fits"):
            ours = (row["seat"], row["class"]) == (joint.seat, joint.bearing_class)
            if ours and (loading == row["loading"] or loading in (None, "oscillating")):
                case = row["loading"], row["ring"]
                fields = tuple(row["fields"].split())
                sheet.add("{}_{}_fields".format(*case), texts[case], fields, "", row.source())
    elif loading:
        sheet.notes.append(
            _("Table 10 and appendix 5 are lost, so no one fit can be called the recommended one.")
        )
