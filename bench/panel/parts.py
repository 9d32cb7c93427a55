"""What the Start screen shows of a part."""

from decimal import Decimal
from functools import singledispatch

from acceptance import Part
from acceptance.belts import Belt
from acceptance.drawings.belt import DrawnBelt
from acceptance.drawings.spring import DrawnSpring
from acceptance.springs import Spring
from acceptance.units import plain
from acceptance.wording import _


@singledispatch
def dimensions(part: Part) -> dict[str, str]:
    """Sizes by which to tell that the part in the hand is the one on the screen."""
    return {}


@dimensions.register
def _belt(part: Belt) -> dict[str, str]:
    section = part.section
    return {
        _("Section"): part.mounting.section,
        _("Top width"): _mm(section.top_width_mm),
        _("Pitch width"): _mm(section.pitch_width_mm),
        _("Height"): _mm(section.height_mm),
    }


@dimensions.register
def _spring(part: Spring) -> dict[str, str]:
    return {
        _("Wire"): _mm(part.coil.wire_mm),
        _("Outside diameter"): _mm(part.coil.outer_mm),
        _("Free height"): _mm(part.free_height_mm),
    }


@dimensions.register
def _drawn_belt(part: DrawnBelt) -> dict[str, str]:
    return {_("Section"): part.mounting.section}


@dimensions.register
def _drawn_spring(part: DrawnSpring) -> dict[str, str]:
    return {_("Free height"): _mm(part.free_height_mm)}


def _mm(size: Decimal) -> str:
    return f"{plain(size)} mm"
