"""What the standards advise against: high speed, small pulleys, little wrap, odd centres."""

from collections.abc import Iterator

from acceptance.belts.sections import section_named
from acceptance.drives.drive import Drive, Layout
from acceptance.drives.geometry import Geometry
from acceptance.drives.standards import FARM, GENERAL, Standard, sections_of
from acceptance.pulleys import pulley
from acceptance.wording import _

_FASTEST_M_S = 30
_LEAST_WRAP_DEG = {Standard.GENERAL: 90, Standard.FARM: 120}


def cautions(drive: Drive, geometry: Geometry, cord: bool = False, belts: int = 1) -> Iterator[str]:
    if drive.speed_m_s > _FASTEST_M_S:
        yield _(
            "The belt runs at {speed:.1f} m/s, which is over 30 m/s. Choose smaller pulleys.",
            speed=drive.speed_m_s,
        )
    if geometry.wrap.value < (least_deg := _LEAST_WRAP_DEG[drive.standard]):
        yield _(
            "A wrap of {wrap:.0f}° is less than the {least:d}° recommended. Lengthen the drive or "
            "add an idler.",
            wrap=geometry.wrap.value,
            least=least_deg,
        )
    yield from _on_pulleys(drive, cord)
    if drive.standard is Standard.FARM:
        yield from _on_farm_centres(drive, geometry.centres_mm, belts)
    elif drive.layout is not Layout.OPEN:
        yield _("GOST 1284.3-96 covers only open drives. The length is by GOST 10286-75.")
    elif not 0.7 < geometry.centres_mm / (sum_mm := drive.d1_mm + drive.d2_mm) < 2:
        yield _(
            "Formula 7 recommends a centre distance from {low:.0f} to {high:.0f} mm.",
            low=0.7 * sum_mm,
            high=2 * sum_mm,
        )


def _on_pulleys(drive: Drive, cord: bool) -> Iterator[str]:
    """GOST 1284.3-96 leaves least diameters to GOST 20889, which is not at hand."""
    section = drive.section or "A"
    if section not in sections_of(Standard.FARM):
        return
    row = pulley.TABLES.get("sections", section=_cyrillic(section))
    least = (cord and row["least_cord_mm"]) or row["least_fabric_mm"]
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
    """With no section, the smallest belt is assumed."""
    section = section_named(_cyrillic(drive.section or "A"))
    least_mm = 0.55 * (drive.d1_mm + drive.d2_mm) + float(section.height_mm)
    doubt = ""
    if drive.layout is Layout.HALF_CROSSED:
        groove = pulley.TABLES.get("grooves", section=section.name, drive="crossed")
        if belts > 1 and not groove["pitch_mm"]:
            yield _("The groove pitch is not at hand, so the least centre distance is too low.")
        width_mm = (belts - 1) * float(groove["pitch_mm"] or 0) + float(section.top_width_mm)
        row = FARM.get("half-crossed", twist_deg=str(drive.twist_deg))
        least_mm = float(row["factor"]) * (drive.large_mm + width_mm)
        doubt = _("That figure is doubtful.") if row["status"] == "doubtful" else ""
    if centres_mm < least_mm:
        text = _("Appendix 3 asks for a centre distance of {least:.0f} mm or more.", least=least_mm)
        yield f"{text} {doubt}".strip()


def _cyrillic(section: str) -> str:
    return GENERAL.get("sections", section=section)["gost_name"]
