"""A drive's whole calculation, and the search for other sections and pulleys."""

from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

from acceptance.calculation import Calculation
from acceptance.drives.cautions import cautions
from acceptance.drives.drive import Drive, Load
from acceptance.drives.farm import add_farm_power, advised_sections
from acceptance.drives.general import add_general_power
from acceptance.drives.geometry import Geometry, add_geometry
from acceptance.drives.ordering import add_belt
from acceptance.drives.standards import FARM, Standard, both_names, sections_of
from acceptance.drives.take_up import add_take_up
from acceptance.errors import BadInput
from acceptance.limits import Source
from acceptance.wording import _

_RATIO_WITHIN = 0.06
"""Half a step of the series of pulleys."""
_COLUMNS = {
    "section": _("Section"),
    "d1_mm": "d1",
    "d2_mm": "d2",
    "belts": "z",
    "length_mm": "L",
    "centre_distance_mm": "a",
    "speed_m_s": "v",
    "wrap_deg": "α",
    "driven_rpm": "n2",
    "belt_power_kw": "N1",
}


@dataclass(frozen=True)
class _Worked:
    drive: Drive
    sheet: Calculation
    geometry: Geometry
    belts: int
    """0 where the drive has no rating."""
    sound: bool
    """Whether it has one, and the standard advises against nothing in it."""


def design_belt_drive(drive: Drive, load: Load | None = None) -> Calculation:
    """Without a load, the geometry alone."""
    if load:
        load.require_for(drive)
    if load is None or drive.standard is Standard.GENERAL:
        return _worked(drive, load).sheet
    sections = [drive.section] if drive.section else sections_of(drive.standard)
    free = () if drive.section else ("section",)
    as_given = [_worked(replace(drive, section=section), load, free) for section in sections]
    chosen = min(as_given, key=lambda each: _rank(each, load))
    others = [each for given in as_given for each in _on_other_pulleys(given, load)]
    workable = [each for each in as_given + others if each.sound]
    workable.sort(key=lambda each: _rank(each, load))
    sheet = chosen.sheet
    # A copy, or the chosen drive would list itself.
    sheet.candidates = [replace(each.sheet, candidates=[]) for each in workable]
    sheet.columns = _COLUMNS
    if not workable:
        sheet.warnings.append(_("No section on standard pulleys meets all that is advised."))
    return sheet


def _worked(drive: Drive, load: Load | None, chosen: Collection[str] = ()) -> _Worked:
    """`chosen` names what the search chose, rather than the designer."""
    sheet = Calculation(_("V-belt drive"), drive.standard.full_name)

    def source(key: str) -> Source:
        if key in chosen:
            return drive.standard.clause("appendices 2 and 3", "derived")
        return drive.standard.given

    if drive.section:
        names = both_names(drive.section)
        sheet.add("section", _("Section"), drive.section, "", source("section"), names)
    sheet.figure("d1_mm", _("Driving pulley d1"), drive.d1_mm, "mm", source("pulleys"))
    sheet.figure("d2_mm", _("Driven pulley d2"), drive.d2_mm, "mm", source("pulleys"))
    geometry = add_geometry(sheet, drive)
    is_made = add_belt(sheet, drive, geometry) if drive.section else False
    add_take_up(sheet, drive, geometry)
    belts = 0
    if load:
        add_power = add_farm_power if drive.standard is Standard.FARM else add_general_power
        belts = add_power(sheet, drive, load, geometry)
        if drive.has_three_working and load.third_power_kw is None:
            sheet.notes.append(
                _("The third pulley's power is not given, so a recheck takes the whole power.")
            )
    advice = list(cautions(drive, geometry, max(belts, 1)))
    sheet.warnings += advice
    return _Worked(drive, sheet, geometry, belts, sound=belts > 0 and is_made and not advice)


def _rank(worked: _Worked, load: Load) -> tuple[object, ...]:
    drive = worked.drive
    advised = drive.section in advised_sections(load.power_kw, drive.speed_m_s)
    size = sections_of(drive.standard).index(drive.section or "")
    usable = worked.belts and worked.sheet["belt"]
    return not usable, not worked.sound, not advised, worked.belts, drive.small_mm, size


def _on_other_pulleys(given: _Worked, load: Load) -> Iterator[_Worked]:
    """Standard pairs of about the same ratio and centres. A larger must need fewer belts."""
    drive = given.drive
    if drive.third:
        return
    series_mm = [float(size) for size in FARM.column("pulleys", "pulley_mm")]
    fewest = None
    for small_mm in series_mm:
        wanted_mm = small_mm * drive.large_mm / drive.small_mm
        large_mm = min(series_mm, key=lambda size_mm: abs(size_mm - wanted_mm))
        if abs(large_mm / wanted_mm - 1) > _RATIO_WITHIN:
            continue
        d1_mm, d2_mm = (small_mm, large_mm) if drive.d1_mm <= drive.d2_mm else (large_mm, small_mm)
        if (d1_mm, d2_mm) == (drive.d1_mm, drive.d2_mm):
            fewest = min(given.belts, fewest or given.belts) if given.sound else fewest
            continue
        centres_mm = given.geometry.centres_mm
        other = replace(drive, d1_mm=d1_mm, d2_mm=d2_mm, length_mm=None, centres_mm=centres_mm)
        with suppress(BadInput):  # The pulleys overlap.
            worked = _worked(other, load, ("section", "pulleys"))
            stocked = worked.sheet["standard_length_mm"] is not None
            if worked.sound and stocked and (fewest is None or worked.belts < fewest):
                fewest = worked.belts
                yield worked
