"""Names the belt that a drive takes, in the words by which `belt-length` tests it."""

from acceptance.belts.readings import readings_of
from acceptance.calculation import Calculation
from acceptance.drives.drive import Drive
from acceptance.drives.geometry import Geometry
from acceptance.drives.standards import Standard, both_names
from acceptance.limits import Source
from acceptance.units import plain, significant
from acceptance.wording import _


def belts_for(sheet: Calculation, drive: Drive, geometry: Geometry) -> tuple[str, ...]:
    """Two if its length lies between two bands. None if it was only computed, or is not covered."""
    if not (drive.length_mm or sheet["standard_length_mm"]):
        return ()
    size = f"{both_names(drive.section or '')}-{plain(significant(geometry.length_mm, 5))}"
    if drive.standard is Standard.FARM:
        return readings_of([f"{size} {'Sh' if drive.cord else 'T'} GOST 10286-75"])
    return readings_of([f"{size} {drive.belt_class or ''} GOST 1284.1-89"])


def add_belt(sheet: Calculation, drive: Drive, geometry: Geometry) -> bool:
    """Says whether there is such a belt."""
    belts, source = (
        belts_for(sheet, drive, geometry),
        Source("qcbench", "run belt-length", "derived"),
    )
    value = belts[0] if len(belts) == 1 else belts or None
    sheet.add("belt", _("Belt to order"), value, "", source, holds=None if belts else False)
    if not belts:
        sheet.warnings.append(
            _(
                "This standard has no such belt of about {length:.0f} mm. Change the centres, the "
                "section or the standard.",
                length=geometry.length_mm,
            )
        )
    return bool(belts)
