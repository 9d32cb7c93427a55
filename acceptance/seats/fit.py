"""The fit of a ring on its seat. Interference is positive, and clearance negative."""

from decimal import Decimal

from acceptance.calculation import Calculation
from acceptance.errors import BadInput
from acceptance.limits import Limit
from acceptance.seats.assembly import Assembly, add_budget, add_measured, add_wall
from acceptance.seats.joint import Joint
from acceptance.seats.seat import BearingSeat
from acceptance.seats.service import (
    CIRCULATING,
    Service,
    add_duty,
    add_loading,
    add_recommended_fields,
)
from acceptance.seats.sizes import field_limit, permitted_fields, ring_diameter
from acceptance.seats.standard import STANDARD, clause
from acceptance.specification import Part
from acceptance.units import MICROMETRES
from acceptance.wording import _

_LIMITS = clause("1.7", "derived")


def design_fit(
    part: Part, service: Service | None = None, assembly: Assembly | None = None
) -> Calculation:
    if not (isinstance(part, BearingSeat) and part.has_fit):
        raise BadInput(
            _(
                "{part} is not a ring's fit on a cylindrical seat. Type one like 'Ø50 L0/js6' or "
                "'Ø90 H7/l0'.",
                part=part.designation,
            )
        )
    service, assembly = service or Service(), assembly or Assembly()
    joint, ring = part.joint, ring_diameter(part.joint)
    sheet = Calculation(part.designation, STANDARD, warnings=list(part.size_notes))
    least_um = _add_interference(sheet, joint, part.diameter, ring)
    if assembly.seat_mm:
        add_measured(sheet, joint, part.diameter, ring, assembly)
    loading = add_loading(sheet, joint, service)
    add_duty(sheet, service)
    if loading == CIRCULATING and least_um is not None and least_um < 0:
        sheet.warnings.append(
            _(
                "This fit may leave clearance under a circulating load. Clause 3.1 asks for "
                "guaranteed interference, unless clearance is justified."
            )
        )
    _add_permitted(sheet, joint, ring)
    add_recommended_fields(sheet, joint, loading)
    if assembly.wall_mm is not None:
        add_wall(sheet, joint, assembly.wall_mm)
    add_budget(sheet, joint, assembly)
    return sheet


def _deviations_um(limit: Limit) -> tuple[Decimal, Decimal] | None:
    if limit.nominal is None or limit.lower is None or limit.upper is None:
        return None
    return (limit.lower - limit.nominal) * 1000, (limit.upper - limit.nominal) * 1000


def _interference_um(joint: Joint, seat: Limit, ring: Limit) -> tuple[Decimal, Decimal] | None:
    """The least and the greatest."""
    inner, outer = map(_deviations_um, (seat, ring) if joint.is_shaft else (ring, seat))
    return (inner[0] - outer[1], inner[1] - outer[0]) if inner and outer else None


def _add_interference(sheet: Calculation, joint: Joint, seat: Limit, ring: Limit) -> Decimal | None:
    rows = (
        ("seat", _("Seat, lower deviation"), _("Seat, upper deviation"), seat),
        ("ring", _("Ring, lower deviation"), _("Ring, upper deviation"), ring),
    )
    for key, lower_text, upper_text, limit in rows:
        lower_um, upper_um = _deviations_um(limit) or (None, None)
        sheet.add(f"{key}_lower_um", lower_text, lower_um, MICROMETRES, limit.source)
        sheet.add(f"{key}_upper_um", upper_text, upper_um, MICROMETRES, limit.source)
    least_um, most_um = _interference_um(joint, seat, ring) or (None, None)
    workings = (_("seat lower − ring upper"), _("seat upper − ring lower"))
    if not joint.is_shaft:
        workings = (_("ring lower − seat upper"), _("ring upper − seat lower"))
    least, most = _("Least interference"), _("Greatest interference")
    sheet.add("interference_min_um", least, least_um, MICROMETRES, _LIMITS, workings[0])
    sheet.add("interference_max_um", most, most_um, MICROMETRES, _LIMITS, workings[1])
    if least_um is None:
        sheet.warnings.append(_("qcbench lacks the ring's limits for this bearing and size."))
    else:
        sheet.notes.append(_("A negative interference is a clearance."))
    if seat.zones or ring.zones:
        sheet.notes.append(_("A deviation here has a second reading: see the part's limits."))
    return least_um


def _add_permitted(sheet: Calculation, joint: Joint, ring: Limit) -> None:
    """With those that are sure to be tight (3.1), and sure to be free (3.2)."""
    listed = permitted_fields(joint)
    seats = {field: seat for field in listed if (seat := field_limit(joint.size_mm, field))}
    restricted = ", ".join(field for field in seats if listed[field]["restricted"])
    working = _("restricted use: {fields}", fields=restricted) if restricted else ""
    source = clause("appendix 2", "repaired")
    sheet.add("permitted_fields", _("Permitted fields"), tuple(seats), "", source, working)
    ranges = {f: ends for f, seat in seats.items() if (ends := _interference_um(joint, seat, ring))}
    if ranges:
        tight = tuple(field for field, (least_um, _most) in ranges.items() if least_um >= 0)
        free = tuple(field for field, (_least, most_um) in ranges.items() if most_um <= 0)
        sheet.add("tight_fields", _("Never with clearance"), tight, "", clause("3.1", "derived"))
        sheet.add("free_fields", _("Never with interference"), free, "", clause("3.2", "derived"))
