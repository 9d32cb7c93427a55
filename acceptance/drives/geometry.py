"""Speed, length, centre distance and wrap."""

import math
from dataclasses import dataclass, replace

from acceptance.belts import standard as farm_belts
from acceptance.calculation import Calculation
from acceptance.drives.drive import Drive, Layout, ThirdPulley
from acceptance.drives.standards import GENERAL, Figure, Standard
from acceptance.drives.tangents import Path, Wheel, belt_path, require_apart
from acceptance.errors import BadInput
from acceptance.limits import Source
from acceptance.wording import _

_EXACT = Source("geometry", "common tangents", "derived")
_FARM_FORMULAS = "appendix 3, item 6"
_SHORT_FORMULA_ABOVE_DEG = 110
_LONGEST_STEP = 0.15
"""Of the series of lengths. A belt further off than this is no rounding."""
_FITTING_ROUNDS = 30


@dataclass(frozen=True)
class Geometry:
    length_mm: float
    centres_mm: float
    centres_source: Source
    wraps: tuple[Figure, ...]
    """On each pulley that carries power, in their order."""


def length_for(drive: Drive, centres_mm: float) -> float:
    """Of two pulleys, by the standards' formulas. They all have the form 2a + w + k/a."""
    return 2 * centres_mm + _arcs_mm(drive) + _slant_mm2(drive) / centres_mm


def touching_length_mm(drive: Drive) -> float:
    """At which the two pulleys meet."""
    return length_for(drive, (drive.d1_mm + drive.d2_mm) / 2)


def centres_for(drive: Drive, length_mm: float) -> float:
    """The inverse of `length_for`."""
    least_mm = touching_length_mm(drive)
    if length_mm <= least_mm:
        raise BadInput(
            _(
                "A belt of {length:g} mm is too short: the pulleys would overlap. They need more "
                "than {least:.0f} mm.",
                length=length_mm,
                least=least_mm,
            )
        )
    strands_mm = length_mm - _arcs_mm(drive)
    return (strands_mm + math.sqrt(strands_mm**2 - 8 * _slant_mm2(drive))) / 4


def add_geometry(sheet: Calculation, drive: Drive) -> Geometry:
    speed, ratio = (
        _clause(drive, "formula 2", "appendix 3"),
        _clause(drive, "formula 4", "appendix 3"),
    )
    sheet.figure("speed_m_s", _("Belt speed"), drive.speed_m_s, "m/s", speed, "π·d1·n1/60000")
    if drive.standard is Standard.GENERAL:
        ratio = replace(ratio, status="recalled")
    sheet.figure("ratio", _("Speed ratio"), drive.d2_mm / drive.d1_mm, "", ratio, "d2/d1")
    driven_rpm = drive.rpm * drive.d1_mm / drive.d2_mm
    sheet.figure(
        "driven_rpm", _("Driven speed, without slip"), driven_rpm, "rpm", ratio, "n1·d1/d2"
    )
    if drive.third and drive.centres_mm:
        return _add_three(sheet, drive, drive.third, drive.centres_mm)
    return _add_two(sheet, drive)


def _add_two(sheet: Calculation, drive: Drive) -> Geometry:
    length_source, working = _length_formula(drive)
    needed_mm, least_mm = 0.0, touching_length_mm(drive)
    if drive.centres_mm:
        require_apart(_wheels(drive, drive.centres_mm))
        needed_mm = length_for(drive, drive.centres_mm)
        text = _("Length at the given centres")
        sheet.figure("computed_length_mm", text, needed_mm, "mm", length_source, working)
    length_mm = _add_length(sheet, drive, Figure(needed_mm, length_source), least_mm)
    centres_mm = centres_for(drive, length_mm)
    source, working = length_source, _("solved from {formula}", formula=working)
    if drive.standard is Standard.GENERAL and drive.layout is Layout.OPEN:
        source, working = drive.standard.clause("formula 10"), "0.25·[(L − w) + √((L − w)² − 8q)]"
    text = _("Nominal centre distance")
    sheet.figure("centre_distance_mm", text, centres_mm, "mm", source, working)
    wrap, working = _wrap(drive, centres_mm)
    sheet.figure("wrap_deg", _("Wrap on the smaller pulley"), wrap.value, "°", wrap.source, working)
    if drive.layout is not Layout.HALF_CROSSED:
        path = belt_path(_wheels(drive, centres_mm))
        sheet.figure("exact_wrap_deg", _("Exact wrap"), min(path.wraps_deg), "°", _EXACT)
        sheet.figure("exact_length_mm", _("Exact belt path"), path.length_mm, "mm", _EXACT)
    larger = wrap._replace(value=max(wrap.value, 360 - wrap.value))
    wraps = (wrap, larger) if drive.d1_mm <= drive.d2_mm else (larger, wrap)
    return Geometry(length_mm, centres_mm, source, wraps)


def _add_three(sheet: Calculation, drive: Drive, third: ThirdPulley, centres_mm: float) -> Geometry:
    def path_at(offset_mm: float) -> Path:
        wheel = Wheel(complex(third.x_mm, offset_mm), third.diameter_mm, third.idler == "outside")
        driving, driven = _wheels(drive, centres_mm)
        return belt_path((driving, wheel, driven))

    offset_mm = third.y_mm if third.idler == "outside" else abs(third.y_mm)
    path = path_at(offset_mm)
    text = _("Length at the given centres")
    sheet.figure("computed_length_mm", text, path.length_mm, "mm", _EXACT)
    length_mm = _add_length(sheet, drive, Figure(path.length_mm, _EXACT), 0.0)
    try:
        fitted_mm = offset_mm
        for _round in range(_FITTING_ROUNDS):  # Newton's method.
            here_mm = path_at(fitted_mm).length_mm
            slope = (path_at(fitted_mm + 0.001).length_mm - here_mm) / 0.001
            fitted_mm += (length_mm - here_mm) / slope
        fits = abs(path_at(fitted_mm).length_mm - length_mm) < 0.001
    except (BadInput, ZeroDivisionError):
        fits = False
    if fits:
        path = path_at(fitted_mm)
    else:
        sheet.warnings.append(
            _(
                "Moving the third pulley square to the line of centres does not take up this belt. "
                "The wraps are those of its given place."
            )
        )
    text = _("Third pulley's offset for this belt")
    sheet.figure("third_offset_mm", text, fitted_mm if fits else None, "mm", _EXACT)
    given = drive.standard.given
    sheet.figure("centre_distance_mm", _("Nominal centre distance"), centres_mm, "mm", given)
    driving_deg, third_deg, driven_deg = path.wraps_deg
    sheet.figure("wrap_1_deg", _("Wrap on the driving pulley"), driving_deg, "°", _EXACT)
    sheet.figure("wrap_2_deg", _("Wrap on the driven pulley"), driven_deg, "°", _EXACT)
    sheet.figure("wrap_3_deg", _("Wrap on the third pulley"), third_deg, "°", _EXACT)
    working_deg = (driving_deg, driven_deg, third_deg)[: len(drive.working_mm)]
    sheet.figure("wrap_deg", _("Least wrap that carries power"), min(working_deg), "°", _EXACT)
    return Geometry(length_mm, centres_mm, given, tuple(Figure(deg, _EXACT) for deg in working_deg))


def _standard_lengths(drive: Drive) -> dict[float, Source]:
    if drive.standard is Standard.FARM:
        rows = [row for row in farm_belts.TABLES.rows("listed-lengths") if not row["section"]]
        return {float(row["length_mm"]): row.source() for row in rows}
    lengths = {float(row["length_mm"]): row.source() for row in GENERAL.rows("lengths")}
    if drive.section is None:
        return lengths
    return {mm: source for mm, source in lengths.items() if is_made(drive.section, mm)}


def is_made(section: str, length_mm: float) -> bool:
    """To GOST 1284.1. A range that is missing excludes nothing."""
    row = GENERAL.get("sections", section=section)
    return float(row["shortest_mm"] or 0) <= length_mm <= float(row["longest_mm"] or math.inf)


def _add_length(sheet: Calculation, drive: Drive, needed: Figure, least_mm: float) -> float:
    lengths = {mm: source for mm, source in _standard_lengths(drive).items() if mm > least_mm}
    wanted_mm = drive.length_mm or needed.value
    near = [mm for mm in lengths if abs(mm / wanted_mm - 1) < _LONGEST_STEP]
    nearest_mm = min(near, key=lambda mm: (abs(mm - wanted_mm), -mm), default=None)
    source = lengths[nearest_mm] if nearest_mm else _clause(drive, "3.3.7", "table 3")
    sheet.figure("standard_length_mm", _("Nearest standard length"), nearest_mm, "mm", source)
    length_mm, source = (nearest_mm, source) if nearest_mm else needed
    if drive.length_mm:
        length_mm, source = drive.length_mm, drive.standard.given
    sheet.figure("length_mm", _("Belt length"), length_mm, "mm", source)
    if length_mm != nearest_mm:
        sheet.warnings.append(
            _("{length:.5g} mm is not a preferred length of this belt.", length=length_mm)
        )
    return length_mm


def _wrap(drive: Drive, centres_mm: float) -> tuple[Figure, str]:
    if drive.layout is Layout.CROSSED:
        wrap_deg = belt_path(_wheels(drive, centres_mm)).wraps_deg[0]
        return Figure(wrap_deg, _EXACT), "180 + 2·arcsin((d1 + d2)/(2a))"
    if drive.layout is Layout.HALF_CROSSED:
        usual = Source("geometry", "quarter turn", "recalled")
        return Figure(180 + 60 * drive.small_mm / centres_mm, usual), "180 + 60·d/a"
    spread = (drive.large_mm - drive.small_mm) / centres_mm
    if drive.standard is Standard.FARM:
        source = drive.standard.clause("appendix 3, item 3")
        return Figure(180 - 60 * spread, source), "180 − 60·|d2 − d1|/a"
    if (wrap_deg := 180 - 57 * spread) > _SHORT_FORMULA_ABOVE_DEG:
        return Figure(wrap_deg, drive.standard.clause("formula 5")), "180 − 57·|d2 − d1|/a"
    wrap_deg = 2 * math.degrees(math.acos(spread / 2))
    return Figure(wrap_deg, drive.standard.clause("formula 6")), "2·arccos(|d2 − d1|/(2a))"


def _length_formula(drive: Drive) -> tuple[Source, str]:
    """GOST 1284.3-96 has only open drives, so the others always cite GOST 10286-75."""
    farm, begins = Standard.FARM.clause(_FARM_FORMULAS), "2a + π(d1 + d2)/2 + "
    if drive.layout is Layout.CROSSED:
        return farm, begins + "(d2 + d1)²/(4a)"
    if drive.layout is Layout.HALF_CROSSED:
        return replace(farm, status="recalled"), begins + "(d1² + d2²)/(2a)"
    general = Standard.GENERAL.clause("formula 8", "recalled")
    return farm if drive.standard is Standard.FARM else general, begins + "(d2 − d1)²/(4a)"


def _arcs_mm(drive: Drive) -> float:
    return math.pi * (drive.d1_mm + drive.d2_mm) / 2


def _slant_mm2(drive: Drive) -> float:
    if drive.layout is Layout.HALF_CROSSED:
        return (drive.d1_mm**2 + drive.d2_mm**2) / 2
    crossed = drive.layout is Layout.CROSSED
    return (drive.d2_mm + (drive.d1_mm if crossed else -drive.d1_mm)) ** 2 / 4


def _wheels(drive: Drive, centres_mm: float) -> tuple[Wheel, Wheel]:
    return Wheel(0, drive.d1_mm), Wheel(centres_mm, drive.d2_mm, drive.layout is Layout.CROSSED)


def _clause(drive: Drive, general: str, farm: str) -> Source:
    return drive.standard.clause(farm if drive.standard is Standard.FARM else general)
