"""Seats and threads, and an operator who takes their sizes by hand."""

import math
import re
from dataclasses import dataclass
from random import Random

from simulators.physics.frame import Frame
from simulators.physics.gauged import Block, Groove
from simulators.specimens import SeatSize, SeatTraits, Size, ThreadSize, ThreadTraits, Traits

_PRELOAD_MM = 3.0
"""What the gauge shows on its reference. It shows twice that, or nothing, when it is free."""
_SECTION = re.compile(r"section_([0-9]+)_of_([0-9]+)")
_START = re.compile(r"([a-z]+)_of_start_([0-9]+)")


@dataclass
class Gauger:
    frame: Frame
    _reference_mm: float = 0.0
    _is_mastered: bool = False

    def hears(self, key: str) -> bool:
        return key == "master" or key.endswith("_gauge") or key.startswith("type_") or "_of_" in key

    def answer(self, key: str, amount: float, size: Size, traits: Traits, chance: Random) -> str:
        if key == "master":
            self._reference_mm, self._is_mastered = amount, True
            return self._show(_PRELOAD_MM)
        if key in ("open_gauge", "close_gauge"):
            self._is_mastered = False
            return self._show(2 * _PRELOAD_MM if key == "open_gauge" else 0.0)
        piece = None if traits.missing else _make(size, traits, chance)
        if key == "go_gauge" and isinstance(piece, Thread):
            return "yes" if piece.traits.go_gauge else "no"
        found = piece.size_at(key.removeprefix("type_"), amount) if piece else None
        if key.startswith("type_"):
            return "" if found is None else f"{found:.4f}"
        return self._show(0.0 if found is None else _PRELOAD_MM + found - self._reference_mm)

    def take(self, size: float) -> str:
        """With the gauge, if it has just been set on a reference, or else as a figure to type."""
        if self._is_mastered:
            return self._show(_PRELOAD_MM + size - self._reference_mm)
        return f"{size:.6f}".rstrip("0").removesuffix(".")

    def _show(self, reading_mm: float) -> str:
        self.frame.fit(Block(reading_mm))
        return "yes"


class Seat:
    def __init__(self, size: SeatSize, traits: SeatTraits, chance: Random) -> None:
        self._size, self._traits = size, traits
        self._mean_mm = chance.gauss(traits.diameter_mm or size.diameter_mm, traits.diameter_sd_mm)

    def size_at(self, place: str, angle_deg: float) -> float | None:
        traits = self._traits
        if section := _SECTION.fullmatch(place):
            along = (int(section[1]) - 1) / max(int(section[2]) - 1, 1)
            # A cone's size is given at its first section, and a cylinder's at its middle.
            taper_mm = traits.taper_mm * (along if self._size.cone_mm else along - 0.5)
            oval_mm = traits.ovality_mm / 2 * math.cos(math.radians(2 * angle_deg))
            return self._mean_mm + self._size.cone_mm * along + taper_mm + oval_mm
        if "roughness" in place:
            return traits.roughness_um
        return {
            "roundness": traits.ovality_mm / 2,
            "profile": abs(traits.taper_mm) / 2,
            "shoulder_runout": traits.runout_mm,
            "coaxiality": traits.runout_mm,
        }.get(place)


class Thread:
    def __init__(self, size: ThreadSize, traits: ThreadTraits, chance: Random) -> None:
        self._size, self.traits = size, traits
        self._scatter_mm = chance.gauss(0, traits.pitch_diameter_sd_mm)

    def size_at(self, place: str, wire_mm: float) -> float | None:
        size, traits = self._size, self.traits
        start = _START.fullmatch(place)
        if start is None:
            return traits.pitch_error_mm if place == "pitch_error" else None
        is_last = int(start[2]) == round(size.lead_mm / size.pitch_mm)
        off_mm = self._scatter_mm + traits.last_start_mm * is_last
        major_mm = traits.major_diameter_mm or size.screw_major_mm
        if start[1] == "wires":
            own_mm = (traits.pitch_diameter_mm or size.screw_pitch_mm) + off_mm
            # The anvils meet the crests if the wires lie below them.
            return max(major_mm, Groove(own_mm, size.pitch_mm, size.lead_mm).over_wires_mm(wire_mm))
        return {
            "major": major_mm,
            "minor": traits.minor_diameter_mm or size.nut_minor_mm,
            "pitch": (traits.pitch_diameter_mm or size.nut_pitch_mm) + off_mm,
        }.get(start[1])


def _make(size: Size, traits: Traits, chance: Random) -> Seat | Thread:
    if isinstance(size, SeatSize) and isinstance(traits, SeatTraits):
        return Seat(size, traits, chance)
    assert isinstance(size, ThreadSize)
    assert isinstance(traits, ThreadTraits)
    return Thread(size, traits, chance)
