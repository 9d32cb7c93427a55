"""How one standard spring would work in a task (clause 10)."""

import math

from acceptance.calculation import Calculation, resting_on
from acceptance.limits import Source
from acceptance.springs.coils import STANDARD, TABLES, Coil, Series
from acceptance.springs.sizes import THIN_WIRE_MM
from acceptance.springs.spring import Spring
from acceptance.springs.task import SpringTask
from acceptance.units import NEWTONS_PER_KGF, plain
from acceptance.wording import _

KGF = float(NEWTONS_PER_KGF)
_END_COILS = 2


def item(number: int, status: str = "repaired") -> Source:
    return Source(STANDARD, f"table 9, item {number}", status)


def ends_source(spring: Spring) -> Source:
    """The height that unground ends take up is lost from the table."""
    unground = not spring.extends and spring.coil.wire_mm <= THIN_WIRE_MM
    return Source(STANDARD, "table 10", "recalled" if unground else "derived")


def heights_mm(spring: Spring, task: SpringTask) -> tuple[float, float]:
    """At the preload and at the working force."""
    sign = 1 if spring.extends else -1
    working_mm = float(spring.free_height_mm) + sign * task.p2_n / float(spring.rate_n_mm)
    return working_mm - sign * task.stroke_mm, working_mm


def preload_n(spring: Spring, task: SpringTask) -> float:
    return task.p2_n - task.stroke_mm * float(spring.rate_n_mm)


def critical_speed(series: Series, coil: Coil, force_n: float) -> tuple[float, float, Source]:
    """In m/s, with the stress τ3 in kgf/mm² that it follows from, and where that stands."""
    row = TABLES.get("stresses", wire_mm=plain(coil.wire_mm))
    second = series is Series.COMPRESSION_CLASS_2
    stress = float(row["class_2_kgf_mm2" if second else "class_1_kgf_mm2"])
    unused = 1 - force_n / KGF / float(coil.greatest_force_kgf)
    return stress * unused / 3.58, stress, row.source("class_2_status" if second else "status")


def add_service(sheet: Calculation, spring: Spring, task: SpringTask) -> None:
    coil, coils, rate_n_mm = spring.coil, float(spring.active_coils), float(spring.rate_n_mm)
    counted = resting_on(item(11, "derived"), ends_source(spring))

    def add(key: str, text: str, value: float, unit: str, number: int, working: str) -> None:
        sheet.figure(key, text, value, unit, resting_on(item(number), counted), working)

    preload_mm, working_mm = heights_mm(spring, task)
    sign = "+" if spring.extends else "−"
    sheet.figure("active_coils", _("Active coils n"), coils, "", counted)
    add("rate_n_mm", _("Rate Z"), rate_n_mm, "N/mm", 16, "Z1/n")
    add("p1_n", _("Preload P1"), preload_n(spring, task), "N", 4, "P2 − h·Z")
    free_mm, furthest_mm = float(spring.free_height_mm), float(spring.furthest_height_mm)
    if spring.extends:
        add(
            "free_height_mm",
            _("Free length in the hooks"),
            free_mm,
            "mm",
            29,
            "(n + 1)·d + 2·(D − 2·d)",
        )
    else:
        sheet.figure(
            "free_height_mm", _("Free height"), free_mm, "mm", Source(STANDARD, "table 5", "read")
        )
    add("preload_height_mm", _("Height at preload H1"), preload_mm, "mm", 24, f"H0 {sign} P1/Z")
    add("working_height_mm", _("Working height H2"), working_mm, "mm", 25, f"H0 {sign} P2/Z")
    control_mm = float(spring.control_height_mm)
    add("control_height_mm", _("Control height Hk"), control_mm, "mm", 26, f"H0 {sign} Pk/Z")
    add("furthest_height_mm", _("Height at greatest deflection H3"), furthest_mm, "mm", 27, "")
    if not spring.extends:
        gap_mm = float(coil.travel_mm) - task.p2_n / KGF / float(coil.rate_kgf_mm)
        sheet.figure("coil_gap_mm", _("Coil gap at P2"), gap_mm, "mm", item(19), "f3 − P2/Z1")
    _add_stress_and_mass(sheet, coil, task.p2_n, coils + _END_COILS)
    if not spring.extends:
        _add_clash(sheet, spring, task)


def _add_stress_and_mass(sheet: Calculation, coil: Coil, force_n: float, coils: float) -> None:
    wire_mm, mean_mm = float(coil.wire_mm), float(coil.outer_mm - coil.wire_mm)
    index = mean_mm / wire_mm
    curvature = (4 * index - 1) / (4 * index - 4) + 0.615 / index
    stress_mpa = curvature * 8 * force_n * mean_mm / (math.pi * wire_mm**3)
    source, working = item(30, "recalled"), f"K·8·P2·D0/(π·d³), K = {curvature:.3f}"
    sheet.figure("stress_mpa", _("Shear stress at P2"), stress_mpa, "MPa", source, working)
    mass_kg, working = 19.25e-6 * mean_mm * wire_mm**2 * coils, "19.25·10⁻⁶·D0·d²·(n + 2)"
    sheet.figure("mass_kg", _("Mass"), mass_kg, "kg", item(37, "recalled"), working)


def _add_clash(sheet: Calculation, spring: Spring, task: SpringTask) -> None:
    critical_m_s, stress, table = critical_speed(spring.series, spring.coil, task.p2_n)
    source, working = resting_on(item(35), table), f"{stress:g}·(1 − P2/P3)/3.58"
    sheet.figure("critical_speed_m_s", _("Critical speed"), critical_m_s, "m/s", source, working)
    if task.speed_m_s:
        ratio, source = task.speed_m_s / critical_m_s, resting_on(item(33, "read"), table)
        text = _("No coil clash")
        sheet.figure("clash_ratio", text, ratio, "", source, "v0/vcr ≤ 1", holds=ratio <= 1)
