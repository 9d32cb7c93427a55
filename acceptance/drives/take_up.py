"""The adjustment that lets a belt be fitted, and be kept tight as it stretches."""

from acceptance.calculation import Calculation, resting_on
from acceptance.drives.drive import Drive
from acceptance.drives.geometry import Geometry, centres_for, touching_length_mm
from acceptance.drives.standards import GENERAL, Standard
from acceptance.wording import _

_OUTWARD, _INWARD = _("Take-up, outward"), _("Take-up, inward")
_LONGEST, _SHORTEST = _("Longest belt path"), _("Shortest belt path")


def add_take_up(sheet: Calculation, drive: Drive, geometry: Geometry) -> None:
    if drive.standard is Standard.FARM:
        _add_farm(sheet, drive, geometry)
    else:
        _add_general(sheet, drive, geometry.length_mm)


def _add_farm(sheet: Calculation, drive: Drive, geometry: Geometry) -> None:
    source = drive.standard.clause("appendix 3, item 7", "read")
    longest_mm, shortest_mm = 1.04 * geometry.length_mm, 0.99 * geometry.length_mm
    sheet.figure("path_max_mm", _LONGEST, longest_mm, "mm", source, "1.04·L")
    sheet.figure("path_min_mm", _SHORTEST, shortest_mm, "mm", source, "0.99·L")
    if drive.third:
        return
    source = resting_on(source, geometry.centres_source)
    out_mm, in_mm = centres_for(drive, longest_mm) - geometry.centres_mm, None
    if shortest_mm > touching_length_mm(drive):
        in_mm = geometry.centres_mm - centres_for(drive, shortest_mm)
    sheet.figure("take_up_out_mm", _OUTWARD, out_mm, "mm", source, "a(1.04·L) − a")
    sheet.figure("take_up_in_mm", _INWARD, in_mm, "mm", source, "a − a(0.99·L)")


def _add_general(sheet: Calculation, drive: Drive, length_mm: float) -> None:
    """A belt of unknown class is allowed the most stretch."""
    row = GENERAL.get("take-up", **{"class": drive.belt_class or "I"})
    s1, s2, clause = float(row["s1"]), float(row["s2"]), drive.standard.clause
    width = drive.section and GENERAL.get("sections", section=drive.section)["pitch_width_mm"]
    out_mm = s1 * length_mm
    in_mm = s2 * length_mm + 2 * float(width) if width else None
    if not width:
        sheet.notes.append(_("Wp is the groove's pitch width, which follows from the section."))
    if drive.third:
        longest_mm, working = length_mm + 2 * out_mm, f"(1 + 2·{s1:g})·L"
        sheet.figure("path_max_mm", _LONGEST, longest_mm, "mm", clause("formula 13"), working)
        shortest_mm = in_mm and length_mm - 2 * in_mm
        working = f"(1 − 2·{s2:g})·L − 4·{width or 'Wp'}"
        sheet.figure("path_min_mm", _SHORTEST, shortest_mm, "mm", clause("formula 14"), working)
    else:
        sheet.figure("take_up_out_mm", _OUTWARD, out_mm, "mm", clause("formula 11"), f"{s1:g}·L")
        working = f"{s2:g}·L + 2·{width}" if width else f"{s2 * length_mm:.4g} + 2·Wp"
        sheet.figure("take_up_in_mm", _INWARD, in_mm, "mm", clause("formula 12"), working)
