"""The steps that tell a fitter how to check the tension."""

from dataclasses import replace

from acceptance.calculation import Calculation, resting_on
from acceptance.drives.drive import Drive
from acceptance.drives.geometry import Geometry
from acceptance.drives.installed import InstalledBelt, Setting
from acceptance.drives.standards import Figure, Standard
from acceptance.limits import Source
from acceptance.units import significant
from acceptance.wording import _


def add_tension_check(
    sheet: Calculation, drive: Drive, geometry: Geometry, tension: Figure
) -> None:
    assert drive.section
    setting = Setting(
        significant(geometry.centres_mm, 5),
        significant(tension.value),
        belt_class=drive.belt_class,
    )
    belt = InstalledBelt(drive.standard, drive.section, significant(geometry.length_mm, 5), setting)
    deflection, general = belt.deflection, belt.standard is Standard.GENERAL
    text = _("Deflection at mid-strand")
    source = resting_on(deflection.source, geometry.centres_source)
    sheet.add("deflection_mm", text, deflection.nominal, "mm", source, "1.55·a/100")
    if belt.stiffness is None:
        return
    stiffness_n, source = belt.stiffness
    sheet.figure("stiffness_n", _("Stiffness term C0"), stiffness_n, "N", source)
    new = belt.test_force
    run_in = replace(belt, setting=replace(belt.setting, run_in=True)).test_force
    if general:
        source = resting_on(new.source, tension.source)
        text, working = _("Test force, new belt, least"), "(1.2·F0 + C0)/16"
        sheet.add("test_force_new_min_n", text, new.lower, "N", source, working)
        text, working = _("Test force, new belt, greatest"), "(1.4·F0 + C0)/16"
        sheet.add("test_force_new_max_n", text, new.upper, "N", source, working)
    text = _("Test force, run-in belt") if general else _("Test force")
    source, working = (
        resting_on(run_in.source, tension.source),
        f"({'F0' if general else 'S0'} + C0)/16",
    )
    sheet.add("test_force_n", text, run_in.nominal, "N", source, working)
    if sheet["belt"] is None:
        return
    source = Source("qcbench", "run belt-tension", "derived")
    sheet.add("designation", _("Designation for the check"), belt.designation, "", source)
    command = f'qcbench run belt-tension "{belt.designation}"'
    if not general:
        command += " --set tolerance_percent=PERCENT"
    sheet.notes.append(_("To check a new belt: {example}", example=command))
