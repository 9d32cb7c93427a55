"""What the Start screen shows of a part, and what it asks about its test."""

from dataclasses import dataclass, fields
from datetime import date
from decimal import Decimal
from enum import Enum
from functools import singledispatch
from typing import Any, get_args, get_type_hints

from acceptance import Part
from acceptance.belts import Belt
from acceptance.drawings.belt import DrawnBelt
from acceptance.drawings.spring import DrawnSpring
from acceptance.springs import Spring
from acceptance.units import plain
from acceptance.wording import _
from bench.output.figures import title

_UNITS = ("mm", "h", "rpm")


@singledispatch
def dimensions(part: Part) -> dict[str, str]:
    """Sizes by which to tell that the part in the hand is the one on the screen."""
    return {}


@dimensions.register
def _belt(part: Belt) -> dict[str, str]:
    section = part.section
    return {
        _("Section"): f"{section.name} (ISO {section.iso_name})",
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


@dataclass(frozen=True)
class Setting:
    """One of a procedure's options, as a field of a form."""

    key: str
    label: str
    kind: str
    """`choice`, `flag`, `number`, `date` or `text`."""
    choices: tuple[str, ...]
    default: object


def settings(options_type: type[Any]) -> list[Setting]:
    hints = get_type_hints(options_type)
    return [
        _setting(field.name, hints[field.name], field.default) for field in fields(options_type)
    ]


def _setting(key: str, hint: Any, default: object) -> Setting:
    name, _joint, unit = key.rpartition("_")
    label = f"{title(name)}, {unit}" if unit in _UNITS else title(key)
    arms = [arm for arm in (hint, *get_args(hint)) if isinstance(arm, type)]
    for arm in arms:
        if issubclass(arm, Enum):
            return Setting(key, label, "choice", tuple(each.value for each in arm), default)
    kinds = {bool: "flag", int: "number", float: "number", Decimal: "number", date: "date"}
    return Setting(key, label, next((kinds[a] for a in arms if a in kinds), "text"), (), default)
