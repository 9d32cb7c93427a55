"""What the standards advise against: high speed, small pulleys, little wrap, odd centres.

With no section, the smallest that both standards have is assumed.
"""

from collections.abc import Iterator

from acceptance.belts.sections import section_named
from acceptance.drives.drive import Drive, Layout
from acceptance.drives.geometry import Geometry
from acceptance.drives.nominal_power import HIGH_CLASSES, LOW_CLASSES
from acceptance.drives.standards import FARM, GENERAL, Standard, cyrillic_name
from acceptance.pulleys import pulley
from acceptance.wording import _, joined

_GENERAL_FASTEST_M_S = 30
_LEAST_WRAP_DEG = {Standard.GENERAL: 90, Standard.FARM: 120}
_QUARTER_TURN_DEG = 90


def cautions(drive: Drive, geometry: Geometry, belts: int) -> Iterator[str]:
    if drive.speed_m_s > (fastest_m_s := _fastest_m_s(drive)):
        yield _(
            "The belt runs at {speed:.1f} m/s, which is over {most:g} m/s. Choose smaller pulleys.",
            speed=drive.speed_m_s,
            most=fastest_m_s,
        )
    wrap_deg = min(wrap.value for wrap in geometry.wraps)
    if wrap_deg < (least_deg := _LEAST_WRAP_DEG[drive.standard]):
        yield _(
            "A wrap of {wrap:.0f}° is less than the {least:d}° recommended. Lengthen the drive or "
            "add an idler.",
            wrap=wrap_deg,
            least=least_deg,
        )
    if drive.standard is Standard.FARM:
        yield from _on_farm_pulleys(drive)
        yield from _on_farm_centres(drive, geometry.centres_mm, belts)
    else:
        yield from _on_general_pulleys(drive)
        yield from _on_general_centres(drive, geometry.centres_mm)


def _fastest_m_s(drive: Drive) -> float:
    """GOST 10286-75 states no limit, so the end of the section's power table stands for one."""
    if drive.standard is Standard.GENERAL:
        return _GENERAL_FASTEST_M_S
    rows = [row for row in FARM.rows("power") if drive.section in (None, row["section"])]
    return max(float(row["speed_m_s"]) for row in rows)


def _on_general_pulleys(drive: Drive) -> Iterator[str]:
    """Clause 3.3.2 leaves diameters to GOST 20889, whose tables are missing."""
    section, smallest_mm = drive.section or "A", min(drive.working_mm)
    rows = [
        r for t in (HIGH_CLASSES, LOW_CLASSES) for r in GENERAL.rows(t) if r["section"] == section
    ]
    if not rows:
        yield _("qcbench lacks the least pulley of this section. Check it against GOST 20889.")
    elif smallest_mm < (least_mm := min(float(row["pulley_mm"]) for row in rows)):
        yield _(
            "A pulley of {size:g} mm may be small for section {section}, whose power figures "
            "in qcbench begin at {least:g} mm. Check it against GOST 20889.",
            size=smallest_mm,
            section=section,
            least=least_mm,
        )


def _on_general_centres(drive: Drive, centres_mm: float) -> Iterator[str]:
    if drive.layout is not Layout.OPEN:
        yield _("GOST 1284.3-96 covers only open drives. The length is by GOST 10286-75.")
    elif not 0.7 < centres_mm / (sum_mm := drive.d1_mm + drive.d2_mm) < 2:
        yield _(
            "Formula 7 recommends a centre distance from {low:.0f} to {high:.0f} mm.",
            low=0.7 * sum_mm,
            high=2 * sum_mm,
        )


def _on_farm_pulleys(drive: Drive) -> Iterator[str]:
    """Idlers too (appendix 2)."""
    section = drive.section or "A"
    row = pulley.TABLES.get("sections", section=cyrillic_name(section))
    least = (drive.cord and row["least_cord_mm"]) or row["least_fabric_mm"]
    smallest_mm = min(drive.small_mm, drive.third.diameter_mm if drive.third else drive.small_mm)
    if smallest_mm < float(least):
        yield _(
            "A pulley of {size:g} mm is small: GOST 10286-75 asks for {least:g} mm with section "
            "{section}.",
            size=smallest_mm,
            least=float(least),
            section=section,
        )


def _on_farm_centres(drive: Drive, centres_mm: float, belts: int) -> Iterator[str]:
    section = section_named(cyrillic_name(drive.section or "A"))
    least_mm = 0.55 * (drive.d1_mm + drive.d2_mm) + float(section.height_mm)
    doubt = ""
    if drive.layout is Layout.HALF_CROSSED:
        groove = pulley.TABLES.get("grooves", section=section.name, drive="crossed")
        if belts > 1 and not groove["pitch_mm"]:
            yield _("qcbench lacks the groove pitch, so the least centre distance is too low.")
        width_mm = (belts - 1) * float(groove["pitch_mm"] or 0) + float(section.top_width_mm)
        row = FARM.get("half-crossed", twist_deg=str(drive.twist_deg or _QUARTER_TURN_DEG))
        least_mm = float(row["factor"]) * (drive.large_mm + width_mm)
        doubt = _("That figure is doubtful.") if row["status"] == "doubtful" else ""
    if centres_mm < least_mm:
        text = _("Appendix 3 asks for a centre distance of {least:.0f} mm or more.", least=least_mm)
        yield joined(" ", (text, doubt))
