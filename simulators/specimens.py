"""What is ordered, and how each simulated piece departs from it."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal

from simulators.physics.belt import SECTIONS, Section
from simulators.physics.spring import Rating, Winding
from simulators.wording import _

_BELT_STRESS_N_MM2 = 2.7
"""The measuring force over the section's area: about the same for V-belts of every size."""
_TO_SOLID = 1.45
"""Times a drawing's greatest deflection, where the spring's height leaves room for that."""


@dataclass(frozen=True)
class BeltSize:
    section: str
    """By its ISO name."""
    length_mm: float
    corded: bool = False
    special: Section | None = None
    """For a belt that is not made, measured or run as the standard's section is."""

    @property
    def make(self) -> Section:
        return self.special or SECTIONS[self.section]


def special_belt(
    section: str,
    length_mm: float,
    outer_mm: float,
    circumference_mm: float,
    load_n: float,
    running_pulley_mm: float = 0,
    running_load_n: float = 0,
    rpm: float = 0,
    hours: float = 1,
    most_percent: float = 10,
) -> BeltSize:
    make = Section(
        area_mm2=load_n / _BELT_STRESS_N_MM2,
        measuring_pulley_mm=circumference_mm / math.pi,
        measuring_load_n=load_n,
        running_pulley_mm=running_pulley_mm,
        running_load_n=running_load_n,
        rpm=rpm,
        outside_mm=outer_mm - length_mm,
        hours_per_m=1000 * hours / length_mm,
        elongation_percent=min(Section.elongation_percent, 0.75 * most_percent),
    )
    return BeltSize(section, length_mm, special=make)


def rated_spring(
    free_height_mm: float,
    height_mm: float,
    force_n: float,
    initial_tension_n: float,
    preset: bool = False,
) -> Rating:
    stroke_mm = abs(height_mm - free_height_mm)
    solid_mm = max(free_height_mm - _TO_SOLID * stroke_mm, height_mm / 4)
    rate_n_mm, extends = (force_n - initial_tension_n) / stroke_mm, height_mm > free_height_mm
    return Rating(rate_n_mm, free_height_mm, extends, solid_mm, force_n, initial_tension_n, preset)


@dataclass(frozen=True)
class DriveSize:
    """An installed belt, tightened until `force_n` presses its strand in by `deflection_mm`."""

    section: str
    length_mm: float
    centres_mm: float
    deflection_mm: float
    force_n: float


@dataclass(frozen=True)
class SeatSize:
    diameter_mm: float
    cone_mm: float
    """By how much a tapered seat grows between the two sections at which it is gauged."""


@dataclass(frozen=True)
class ThreadSize:
    """A screw and its nut."""

    pitch_mm: float
    lead_mm: float
    screw_major_mm: float
    screw_pitch_mm: float
    nut_pitch_mm: float
    nut_minor_mm: float


@dataclass(frozen=True)
class PieceSize:
    """One that is only ever held in the hand."""

    name: str


Size = PieceSize | BeltSize | DriveSize | Winding | Rating | SeatSize | ThreadSize


def require_within(name: str, value: float | None, lowest: float, highest: float) -> None:
    if value is not None and not lowest <= value <= highest:
        raise ValueError(
            _("{key} must be from {low:g} to {high:g}.", key=name, low=lowest, high=highest)
        )


@dataclass(frozen=True)
class Traits:
    missing: bool = False
    """The operator loads nothing."""
    by_hand: dict[str, float | bool] = field(default_factory=dict)
    """What the operator finds. Give each under the name of its limit. Any other conforms."""


@dataclass(frozen=True)
class BeltTraits(Traits):
    length_mm: float | None = None
    """The true length under the measuring force."""
    length_sd_mm: float = 0.0
    """Its scatter between belts."""
    elongation_percent: float | None = None
    """At the required time. By default 1.5, or three quarters of a lower limit."""
    centre_distance_variation_mm: float | None = None
    """The belt's unevenness."""
    brake_factor: float = 1.0
    """The brake's power over what was asked."""
    intact: bool = True
    """What the operator sees after a run-in."""
    breaks_at_h: float | None = None
    """By default, 1.5 times the required time."""
    seating: bool = True
    """What the operator sees."""
    appearance: bool = True
    """What the operator sees."""
    teeth: bool = True
    """What the operator sees."""
    corner_radii: bool = True
    """What the operator sees."""
    grade: Literal["1", "2", "none"] = "1"
    """What the operator sees."""

    def __post_init__(self) -> None:
        require_within("length_mm", self.length_mm, 100, 100_000)
        require_within("length_sd_mm", self.length_sd_mm, 0, 100)
        require_within("elongation_percent", self.elongation_percent, 0, 10)
        require_within("centre_distance_variation_mm", self.centre_distance_variation_mm, 0, 10)
        require_within("brake_factor", self.brake_factor, 0, 2)
        require_within("breaks_at_h", self.breaks_at_h, 1e-6, 100_000)


@dataclass(frozen=True)
class DriveTraits(Traits):
    tension_n: float | None = None
    """The true tension of the strand. By default, that which gives the nominal test force."""
    tension_factor: float = 1.0
    """The tension over that."""
    tension_sd: float = 0.0
    """The factor's scatter."""

    def __post_init__(self) -> None:
        require_within("tension_n", self.tension_n, 0, 100_000)
        require_within("tension_factor", self.tension_factor, 0, 100)
        require_within("tension_sd", self.tension_sd, 0, 0.5)


@dataclass(frozen=True)
class SpringTraits(Traits):
    rate_factor: float = 1.0
    """The rate over nominal."""
    rate_sd: float = 0.0
    """The factor's scatter between springs."""
    free_height_mm: float | None = None
    """The true free height."""
    initial_tension_n: float = 0.0
    """Of an extension spring."""
    loss_percent: float = 0.5
    """The force that it loses for every tenfold in cycles."""
    breaks_at_cycles: int | None = None
    """Its life."""
    permanent_set_mm: float | None = None
    """The free height that it loses under a heavy load."""

    def __post_init__(self) -> None:
        require_within("rate_factor", self.rate_factor, 0.001, 1000)
        require_within("rate_sd", self.rate_sd, 0, 0.2)
        require_within("free_height_mm", self.free_height_mm, 0.1, 10_000)
        require_within("initial_tension_n", self.initial_tension_n, 0, 100_000)
        require_within("permanent_set_mm", self.permanent_set_mm, 0, 1000)
        require_within("loss_percent", self.loss_percent, 0, 10)
        require_within("breaks_at_cycles", self.breaks_at_cycles, 1, 10**9)


@dataclass(frozen=True)
class SeatTraits(Traits):
    diameter_mm: float | None = None
    """The mean. By default, the middle of its tolerance."""
    diameter_sd_mm: float = 0.0
    """Its scatter between pieces."""
    ovality_mm: float = 0.0
    """The greatest less the least diameter, across the seat."""
    taper_mm: float = 0.0
    """The same, along the seat."""
    roughness_um: float = 0.1
    """What the operator types."""
    runout_mm: float = 0.0
    """What the operator types, for coaxiality too."""

    def __post_init__(self) -> None:
        require_within("diameter_mm", self.diameter_mm, 0.01, 10_000)
        for name in ("diameter_sd_mm", "ovality_mm", "runout_mm"):
            require_within(name, getattr(self, name), 0, 1)
        require_within("taper_mm", self.taper_mm, -1, 1)
        require_within("roughness_um", self.roughness_um, 0, 100)


@dataclass(frozen=True)
class ThreadTraits(Traits):
    major_diameter_mm: float | None = None
    """By default, the middle of its tolerance."""
    pitch_diameter_mm: float | None = None
    """By default, the middle of its tolerance."""
    minor_diameter_mm: float | None = None
    """By default, the middle of its tolerance."""
    pitch_diameter_sd_mm: float = 0.0
    """Its scatter between pieces."""
    last_start_mm: float = 0.0
    """By how much the last start's pitch diameter is off."""
    pitch_error_mm: float = 0.0
    """What the operator types."""
    go_gauge: bool = True
    """Whether the GO gauge screws on."""

    def __post_init__(self) -> None:
        for name in ("major_diameter_mm", "pitch_diameter_mm", "minor_diameter_mm"):
            require_within(name, getattr(self, name), 1, 1000)
        require_within("pitch_diameter_sd_mm", self.pitch_diameter_sd_mm, 0, 1)
        require_within("last_start_mm", self.last_start_mm, -1, 1)
        require_within("pitch_error_mm", self.pitch_error_mm, -1, 1)


KINDS: dict[str, tuple[Callable[..., Size], type[Traits]]] = {
    "piece": (PieceSize, Traits),
    "belt": (BeltSize, BeltTraits),
    "special-belt": (special_belt, BeltTraits),
    "drive": (DriveSize, DriveTraits),
    "wound-spring": (Winding, SpringTraits),
    "rated-spring": (rated_spring, SpringTraits),
    "seat": (SeatSize, SeatTraits),
    "thread": (ThreadSize, ThreadTraits),
}
"""What can be ordered, by the name that an order gives it."""
