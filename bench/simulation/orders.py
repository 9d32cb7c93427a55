"""Orders simulated specimens: a size from the designation, and traits from the user."""

from collections.abc import Mapping
from functools import singledispatch

from acceptance import BadInput, Part
from acceptance.belts import Belt, Construction
from acceptance.seats import BearingSeat
from acceptance.seats.sizes import GAUGED_SHARE
from acceptance.springs import Spring
from acceptance.threads import Thread
from acceptance.wording import _
from bench.files.validation import validated
from simulators.physics.spring import Winding
from simulators.specimens import (
    BeltSize,
    BeltTraits,
    SeatSize,
    SeatTraits,
    Size,
    SpringTraits,
    ThreadSize,
    ThreadTraits,
    Traits,
)


@singledispatch
def order_for(part: Part) -> tuple[Size, type[Traits]]:
    """Only what a maker would be told crosses over: no limit, force or control height."""
    raise BadInput(_("{part} cannot be simulated.", part=part.designation))


@order_for.register
def _belt(part: Belt) -> tuple[Size, type[Traits]]:
    corded = part.construction is Construction.CORD
    return BeltSize(part.section.iso_name, float(part.length_mm), corded), BeltTraits


@order_for.register
def _spring(part: Spring) -> tuple[Size, type[Traits]]:
    sizes = (part.coil.wire_mm, part.coil.outer_mm, part.active_coils, part.free_height_mm)
    wire_mm, outer_mm, coils, free_mm = map(float, sizes)
    return Winding(wire_mm, outer_mm, coils, free_mm, part.extends), SpringTraits


@order_for.register
def _seat(part: BearingSeat) -> tuple[Size, type[Traits]]:
    """A machinist aims at the middle of the tolerance, not at the nominal size."""
    joint, cone_mm = part.joint, 0.0
    if joint.is_tapered:
        cone_mm = float(GAUGED_SHARE * (joint.qualifiers.width_mm or 0) / 12)
        cone_mm += part.specification["taper_deviation"].middle
    return SeatSize(part.diameter.middle, cone_mm), SeatTraits


@order_for.register
def _thread(part: Thread) -> tuple[Size, type[Traits]]:
    def middle_mm(member: str, diameter: str) -> float:
        return part.specification[part.name_of(member, f"{diameter}_diameter")].middle

    size = ThreadSize(
        float(part.size.pitch_mm),
        float(part.size.lead_mm),
        screw_major_mm=middle_mm("screw", "major"),
        screw_pitch_mm=middle_mm("screw", "pitch"),
        nut_pitch_mm=middle_mm("nut", "pitch"),
        nut_minor_mm=middle_mm("nut", "minor"),
    )
    return size, ThreadTraits


class Specimens:
    """A key such as `length_mm` changes every piece, and `3:length_mm` only the third."""

    def __init__(self, part: Part, changes: Mapping[str, object]) -> None:
        self.size, kind = order_for(part)
        by_unit: dict[int | None, dict[str, object]] = {None: {}}
        for key, value in changes.items():
            unit, colon, name = key.partition(":")
            if colon and unit.isascii() and unit.isdecimal():
                by_unit.setdefault(int(unit), {})[name] = value
            else:
                by_unit[None][key] = value
        self._traits = {
            unit: validated(kind, by_unit[None] | keys, "specimen")
            for unit, keys in by_unit.items()
        }

    def traits(self, unit: int) -> Traits:
        return self._traits.get(unit, self._traits[None])
