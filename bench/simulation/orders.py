"""Orders simulated specimens: a size from the designation, and traits from the user."""

import math
from collections.abc import Mapping
from functools import singledispatch

from acceptance import BadInput, Part
from acceptance.belts import Belt
from acceptance.belts.sections import Construction
from acceptance.drawings.amended import AmendedBelt
from acceptance.drawings.belt import DrawnBelt
from acceptance.drawings.spring import DrawnSpring
from acceptance.drives.installed import InstalledBelt
from acceptance.seats import BearingSeat
from acceptance.seats.sizes import GAUGED_SHARE
from acceptance.springs import Spring
from acceptance.threads import Thread
from acceptance.wording import _
from bench.files.validation import validated
from simulators.physics.belt import Section
from simulators.physics.spring import Rating, Winding
from simulators.specimens import (
    BeltSize,
    BeltTraits,
    DriveSize,
    DriveTraits,
    SeatSize,
    SeatTraits,
    Size,
    SpringTraits,
    ThreadSize,
    ThreadTraits,
    Traits,
)

_BELT_STRESS_N_MM2 = 2.7
"""The measuring force over the section's area: about the same for V-belts of every size."""
_TO_SOLID = 1.45
"""Times a drawing's greatest deflection, where the spring's height leaves room for that."""


@singledispatch
def order_for(part: Part) -> tuple[Size, type[Traits]]:
    """Only what a maker would be told crosses over: for a standard part, no limit or force."""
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
def _special_belt(part: AmendedBelt | DrawnBelt) -> tuple[Size, type[Traits]]:
    """Made for the pulleys, loads and hours that its file gives."""
    mounting, stated = part.mounting, part.specification
    length_mm, force_n = stated["length"].target, stated["measuring_force"].target
    runs = mounting.run_in_pulley_mm is not None
    hours = float(stated["running_time"].lower or 1) if runs else 1
    section = Section(
        area_mm2=force_n / _BELT_STRESS_N_MM2,
        measuring_pulley_mm=float(mounting.circumference_mm) / math.pi,
        measuring_load_n=force_n,
        running_pulley_mm=float(mounting.run_in_pulley_mm or 0),
        running_load_n=stated["run_in_force"].target if runs else 0,
        rpm=stated["run_in_speed"].target if runs else 0,
        outside_mm=float(mounting.outer_mm) - length_mm,
        hours_per_m=1000 * hours / length_mm,
    )
    return BeltSize(mounting.pulleys, length_mm, special=section), BeltTraits


@order_for.register
def _drawn_spring(part: DrawnSpring) -> tuple[Size, type[Traits]]:
    """Straight, and through the drawing's last point."""
    last, free_mm = part.points[-1], float(part.free_height_mm)
    force_n, end_mm, initial_n = map(float, (last.force_n, last.height_mm, part.initial_tension_n))
    stroke_mm = abs(end_mm - free_mm)
    solid_mm = max(free_mm - _TO_SOLID * stroke_mm, end_mm / 4)
    rate_n_mm = (force_n - initial_n) / stroke_mm
    return Rating(rate_n_mm, free_mm, part.extends, solid_mm, force_n, initial_n), SpringTraits


@order_for.register
def _drive(part: InstalledBelt) -> tuple[Size, type[Traits]]:
    """A fitter is told how hard the strand should be to press, and tightens it to that."""
    part.require_judgeable()
    sizes_mm = (float(part.length_mm), float(part.centres_mm), part.deflection.target)
    return DriveSize(part.section, *sizes_mm, part.test_force.target), DriveTraits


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
