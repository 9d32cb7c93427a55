"""What the actual parts make of a fit: its true interference, its wall and its alignment."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import ROUND_DOWN, Decimal

from acceptance.calculation import Calculation, keep_exact, resting_on
from acceptance.errors import BadInput
from acceptance.limits import Limit
from acceptance.seats.alignment import APPENDIX, Budget, misalignment
from acceptance.seats.joint import Joint
from acceptance.seats.standard import TABLES, clause
from acceptance.units import MICROMETRES, plain, significant
from acceptance.verdict import Verdict
from acceptance.wording import _

_THICK_WALL_RATIO = Decimal("1.25")
_PLAUSIBLE_MM = 1
_STEP_UM = Decimal("0.01")


@dataclass(frozen=True)
class Assembly:
    """What is known of the actual parts. Steps are made for as much as is given."""

    seat_mm: Sequence[Decimal] = ()
    ring_mm: Sequence[Decimal] = ()
    """Two-point readings of each, or their mean alone."""
    envelope: bool = False
    """Whether the sizes are those of the touching surfaces, which take in the form error."""
    wall_mm: Decimal | None = None
    """The bore of a hollow shaft, or the outside diameter of a housing."""
    machining_arcmin: Decimal | None = None
    deflection_arcmin: Decimal | None = None

    def __post_init__(self) -> None:
        keep_exact(self)
        if (self.seat_mm or self.ring_mm or self.envelope) and not (self.seat_mm and self.ring_mm):
            raise BadInput(
                _("The actual interference needs the sizes of both the seat and the ring.")
            )


def add_measured(
    sheet: Calculation, joint: Joint, seat: Limit, ring: Limit, assembly: Assembly
) -> None:
    """Form error makes a bore read large and a shaft small, so the joint is tighter."""
    seat_mm = _add_mean(sheet, "seat_mm", _("Mean of the seat"), seat, assembly.seat_mm)
    ring_mm = _add_mean(sheet, "ring_mm", _("Mean of the ring"), ring, assembly.ring_mm)
    by_means_um = (seat_mm - ring_mm) * (1000 if joint.is_shaft else -1000)
    correction_um, working = Decimal(0), _("none for the touching surfaces")
    if not assembly.envelope:
        seat_um = _form_error_um(joint, seat, assembly.seat_mm)
        ring_um = _form_error_um(joint, ring, assembly.ring_mm)
        correction_um = ((seat_um + ring_um) / 2).quantize(_STEP_UM)
        working = f"Σ ν·δ / 2 = ({plain(seat_um)} + {plain(ring_um)}) / 2"
        sheet.notes.append(
            _(
                "The form error ν·δ is the spread of a part's readings. With one reading it is "
                "the share of the tolerance that 2.4 allows."
            )
        )
    source = clause("appendix 6", "repaired")
    for key, text, value_um, shown in (
        ("interference_by_means_um", _("Interference by the means"), by_means_um, ""),
        ("form_correction_um", _("Form correction"), correction_um, working),
        ("interference_actual_um", _("Actual interference"), by_means_um + correction_um, ""),
    ):
        sheet.add(key, text, value_um, MICROMETRES, source, shown)


def _add_mean(
    sheet: Calculation, key: str, text: str, limit: Limit, readings_mm: Sequence[Decimal]
) -> Decimal:
    for reading_mm in readings_mm:
        if abs(float(reading_mm) - limit.target) > _PLAUSIBLE_MM:
            raise BadInput(
                _(
                    "{reading} mm is not a size of a {nominal:g} mm part. Give whole diameters in "
                    "millimetres, not deviations.",
                    reading=plain(reading_mm),
                    nominal=limit.target,
                )
            )
    mean_mm = (sum(readings_mm, Decimal(0)) / len(readings_mm)).quantize(_STEP_UM / 1000)
    holds = {Verdict.PASS: True, Verdict.FAIL: False}.get(limit.judge(mean_mm).verdict)
    if holds and any(limit.judge(each).verdict is Verdict.FAIL for each in readings_mm):
        sheet.warnings.append(
            _("{step} holds, but a single reading is outside the limits.", step=text)
        )
    working = ""
    if limit.lower and limit.upper:
        working = _("limits {low} … {high} mm", low=plain(limit.lower), high=plain(limit.upper))
    sheet.add(key, text, mean_mm, "mm", clause("3.11"), working, holds)
    return mean_mm


def _form_error_um(joint: Joint, limit: Limit, readings_mm: Sequence[Decimal]) -> Decimal:
    if len(readings_mm) > 1:
        return (max(readings_mm) - min(readings_mm)) * 1000
    if limit.lower is None or limit.upper is None:
        raise BadInput(_("qcbench lacks the ring's tolerance. Give several readings of it."))
    rule = TABLES.get("form", **{"class": joint.bearing_class or ""})
    return ((limit.upper - limit.lower) * 1000 / rule.number("divisor")).quantize(_STEP_UM)


def add_wall(sheet: Calculation, joint: Joint, wall_mm: Decimal) -> None:
    inner_mm, outer_mm = (wall_mm, joint.size_mm) if joint.is_shaft else (joint.size_mm, wall_mm)
    if not 0 < inner_mm < outer_mm:
        raise BadInput(
            _(
                "There is no wall between a bore of {inner} mm and an outside of {outer} mm.",
                inner=plain(inner_mm),
                outer=plain(outer_mm),
            )
        )
    # Rounded down, so that a wall that is just too thin does not show as 1.25.
    ratio = (outer_mm / inner_mm).quantize(Decimal("0.001"), ROUND_DOWN)
    thick = ratio >= _THICK_WALL_RATIO
    working = f"{plain(outer_mm)} / {plain(inner_mm)} ≥ {_THICK_WALL_RATIO}"
    source = clause("appendix 1", "repaired")
    sheet.add("wall_ratio", _("Thick wall"), ratio, "", source, working, thick)
    if not thick:
        sheet.warnings.append(
            _(
                "The wall is thin, so the standard does not bind. Appendix 9 still recommends its "
                "fits, provided the service life is met."
            )
        )


def add_budget(sheet: Calculation, joint: Joint, assembly: Assembly) -> None:
    given = (assembly.machining_arcmin, assembly.deflection_arcmin)
    angles = [angle for angle in given if angle is not None]
    if any(angle < 0 for angle in angles):
        raise BadInput(_("An angle of misalignment cannot be negative."))
    if joint.bearing is None:
        if angles:
            raise BadInput(_("Misalignment depends on the bearing. Add one, as in 'bearing=ball'."))
        return
    limit = misalignment(joint)
    text = _("Greatest misalignment θmax")
    sheet.add("misalignment_max_arcmin", text, limit.upper, limit.unit, limit.source)
    if limit.upper is None:
        sheet.warnings.append(_("Table 12 gives angles only for classes 0 and 6."))
        return
    budget = Budget(limit.upper)
    source = resting_on(replace(APPENDIX, status="repaired"), limit.source)
    shaft, housing = (significant(budget.of_seat(is_shaft)) for is_shaft in (True, False))
    for key, text, value, working in (
        ("machining", _("Machining and assembly θT"), budget.machining, "θmax / 2"),
        ("shaft", _("Of that, the shaft θB"), shaft, "θT / 3"),
        ("housing", _("Of that, the housing θK"), housing, "2·θT / 3"),
        ("deflection", _("Deflection under load θd"), budget.deflection, "0.2·θmax"),
        ("in_service", _("In service"), budget.in_service, "0.7·θmax"),
    ):
        sheet.add(f"{key}_max_arcmin", text, value, limit.unit, source, working)
    if length_mm := joint.qualifiers.width_mm:
        most_um = budget.coaxiality_um(joint.is_shaft, length_mm)
        working = f"{plain(length_mm)} mm · tan {'θB' if joint.is_shaft else 'θK'}"
        derived = resting_on(APPENDIX, limit.source)
        sheet.add("coaxiality_um", _("Coaxiality"), most_um, MICROMETRES, derived, working)
    if angles:
        # Shares may be traded. One that is not given is taken to be used up.
        shares = (budget.machining, budget.deflection)
        used = [share if own is None else own for own, share in zip(given, shares, strict=True)]
        total, text = used[0] + used[1], _("Misalignment θT + θd")
        working = f"{plain(used[0])} + {plain(used[1])} ≤ {plain(budget.in_service)}"
        holds = total <= budget.in_service
        sheet.add("misalignment_arcmin", text, total, limit.unit, source, working, holds)
