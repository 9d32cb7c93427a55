"""Choosing a standard spring (clause 14)."""

from dataclasses import replace
from decimal import Decimal

from acceptance.calculation import Calculation, resting_on
from acceptance.limits import GIVEN, Source
from acceptance.springs.coils import STANDARD, Coil, Series, coils_of
from acceptance.springs.service import (
    KGF,
    add_service,
    critical_speed,
    ends_source,
    heights_mm,
    preload_n,
)
from acceptance.springs.sizing import Unfit, height_limits, nearest_spring, wanted_coils
from acceptance.springs.spring import Spring
from acceptance.springs.task import SpringTask
from acceptance.units import newtons, plain, quantity, significant
from acceptance.wording import _

_LEAST_SHARE_OF_PK = 0.97
"""Clause 14.4 only recommends Pk ≤ P2, and example 5 takes 15 kgf where Pk is 15.3."""
_COLUMNS = {
    "rate_n_mm": "Z",
    "p1_n": "P1",
    "free_height_mm": "H0",
    "preload_height_mm": "H1",
    "working_height_mm": "H2",
    "coil_gap_mm": "e2",
    "stress_mpa": "τ2",
    "mass_kg": "m",
    "critical_speed_m_s": "vcr",
}


def design_spring(task: SpringTask) -> Calculation:
    """The steps are those of the best spring. `candidates` has all that fit, best first."""
    series = _series_for(task)
    if (task.cycles or 0) > series.endurance_cycles:
        limit = _(
            "No standard spring lasts over {cycles:d} cycles.", cycles=series.endurance_cycles
        )
        return _special(task, [limit])
    fitting, refusals = [], []
    coils = sorted(_coils_for(series, task), key=lambda coil: _rank(coil, task))
    for coil in coils:
        try:
            fitting.append(_worked(series, coil, task))
        except Unfit as why:
            size = f"{plain(coil.wire_mm)}×{plain(coil.outer_mm)}"
            refusals.append(_("Coil {size} does not suit. {why}", size=size, why=why))
    if not fitting:
        return _special(task, refusals or [_("No coil of this kind and class suits this force.")])
    best = fitting[0]
    sheet = replace(best, notes=best.notes + refusals, candidates=fitting)
    keys = {step.key for step in best.steps}
    sheet.columns = {key: heading for key, heading in _COLUMNS.items() if key in keys}
    if task.outer_mm and best["outer_mm"] != coils[0].outer_mm:
        sheet.warnings = [
            *best.warnings,
            _("At the diameter asked for, a special spring is needed."),
        ]
    return sheet


def _series_for(task: SpringTask) -> Series:
    if task.extension:
        return Series.EXTENSION
    second = Series.COMPRESSION_CLASS_2
    return second if (task.cycles or 0) <= second.endurance_cycles else Series.COMPRESSION_CLASS_1


def _coils_for(series: Series, task: SpringTask) -> list[Coil]:
    force_kgf = _force_kgf(task)
    return [
        coil
        for coil in coils_of(series)
        if _LEAST_SHARE_OF_PK * float(coil.control_force_kgf) <= force_kgf
        and force_kgf <= float(coil.working_force_kgf)
    ]


def _force_kgf(task: SpringTask) -> float:
    """Rounded, so that a force typed in kgf is still exactly on a table's figure."""
    return round(task.p2_n / KGF, 9)


def _rank(coil: Coil, task: SpringTask) -> tuple[float | Decimal, ...]:
    """The nearest diameter (14.4), and then the fullest use of the spring (example 2)."""
    wanted_mm = task.outer_mm or task.bore_mm
    away_mm = abs(float(coil.outer_mm) - wanted_mm) if wanted_mm else 0
    return away_mm, coil.working_force_kgf, coil.outer_mm


def _special(task: SpringTask, reasons: list[str]) -> Calculation:
    sheet = Calculation(_("A special spring is needed"), STANDARD, notes=reasons)
    source = Source(STANDARD, "14.6", "read")
    sheet.add("designation", _("Designation"), None, "", source, holds=False)
    sheet.warnings.append(
        _("No standard spring fits. Change the task, or design one to GOST 13767-68 to 13772-68.")
    )
    if task.extension and task.cycles is None:
        sheet.notes.append(
            _(
                "With no endurance required, clause 14.7 lets an extension spring take Pm, Z1 and "
                "f3 from table 12. It then takes a set at that table's P3."
            )
        )
    return sheet


def _worked(series: Series, coil: Coil, task: SpringTask) -> Calculation:
    _require_room(coil, task)
    if task.speed_m_s and task.speed_m_s > (critical := critical_speed(series, coil, task.p2_n)[0]):
        raise Unfit(_("Its coils clash above {speed:.3g} m/s.", speed=critical))
    wanted, working = wanted_coils(coil, task)
    spring = nearest_spring(series, coil, wanted, task)
    if preload_n(spring, task) < -1e-9:
        raise Unfit(_("The stroke is longer than its deflection at the working force."))
    if task.max_height_mm and (needed_mm := max(heights_mm(spring, task))) > task.max_height_mm:
        raise Unfit(_("It needs {height:.1f} mm of height.", height=needed_mm))

    sheet = Calculation(spring.designation, STANDARD, notes=list(spring.specification.notes))
    chosen = resting_on(Source(STANDARD, "14.4", "read"), ends_source(spring))
    sheet.add("designation", _("Designation"), spring.designation, "", chosen)
    _add_coil(sheet, spring, task)
    example = Source(STANDARD, "appendix", "derived")
    if task.height_mm:
        example = resting_on(example, ends_source(spring))
    sheet.figure("wanted_coils", _("Active coils wanted"), wanted, "", example, working)
    add_service(sheet, spring, task)
    if _force_kgf(task) < float(coil.control_force_kgf):
        sheet.warnings.append(_("The working force is a little below the Pk that 14.4 recommends."))
    if not task.extension and height_limits(coil)[2]:
        sheet.warnings.append(_("A limit of table 7 is lost for this coil. Confirm the height."))
    return sheet


def _require_room(coil: Coil, task: SpringTask) -> None:
    if task.bore_mm and float(coil.outer_mm) >= task.bore_mm:
        raise Unfit(_("It does not go into the bore."))
    if task.rod_mm and float(coil.outer_mm - 2 * coil.wire_mm) <= task.rod_mm:
        raise Unfit(_("It does not go over the rod."))


def _add_coil(sheet: Calculation, spring: Spring, task: SpringTask) -> None:
    coil, cycles = spring.coil, spring.series.endurance_cycles
    table = replace(coil.source, status="repaired")
    name = "I" if spring.series is Series.COMPRESSION_CLASS_1 else "II"
    working = _("{cycles:d} cycles or more", cycles=cycles)
    sheet.add("spring_class", _("Class"), name, "", spring.endurance.source, working)
    sheet.add("wire_mm", _("Wire d"), coil.wire_mm, "mm", table)
    sheet.add("outer_mm", _("Outside diameter D"), coil.outer_mm, "mm", table)
    given = Source(STANDARD, "input", GIVEN)
    for key, text, force_kgf, source in (
        ("control_force_n", _("Control force Pk"), coil.control_force_kgf, coil.source),
        ("p2_n", _("Working force P2"), significant(_force_kgf(task), 5), given),
        ("pm_n", _("Greatest recommended force Pm"), coil.working_force_kgf, table),
        ("p3_n", _("Force at greatest deflection P3"), coil.greatest_force_kgf, table),
    ):
        force_n = task.p2_n if source is given else float(newtons(force_kgf))
        sheet.figure(key, text, force_n, "N", source, quantity(force_kgf, "kgf"))
    rate_n_mm, working = float(newtons(coil.rate_kgf_mm)), quantity(coil.rate_kgf_mm, "kgf/mm")
    sheet.figure("coil_rate_n_mm", _("Rate of one coil Z1"), rate_n_mm, "N/mm", table, working)
    sheet.add(
        "coil_travel_mm", _("Greatest deflection of one coil f3"), coil.travel_mm, "mm", table
    )
