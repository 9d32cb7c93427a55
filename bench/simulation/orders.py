"""Orders simulated specimens: a size from the designation, and traits from the user."""

from collections.abc import Mapping
from functools import singledispatch

from acceptance import BadInput, Part
from acceptance.belts import Belt, Construction
from acceptance.springs import Spring
from acceptance.wording import _
from bench.files.validation import validated
from simulators.physics.spring import Winding
from simulators.specimens import BeltSize, BeltTraits, Size, SpringTraits, Traits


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
