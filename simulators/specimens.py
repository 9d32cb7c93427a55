"""What is ordered, and how each simulated piece departs from it."""

from dataclasses import dataclass
from typing import Literal

from simulators.physics.belt import SECTIONS, Section
from simulators.physics.spring import Rating, Winding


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


Size = BeltSize | DriveSize | Winding | Rating | SeatSize | ThreadSize


def require_within(name: str, value: float | None, lowest: float, highest: float) -> None:
    if value is not None and not lowest <= value <= highest:
        raise ValueError(f"{name} must be from {lowest:g} to {highest:g}.")


@dataclass(frozen=True)
class BeltTraits:
    missing: bool = False
    length_mm: float | None = None
    length_sd_mm: float = 0.0
    elongation_percent: float = 1.5
    breaks_at_h: float | None = None
    seating: bool = True
    appearance: bool = True
    teeth: bool = True
    corner_radii: bool = True
    grade: Literal["1", "2", "none"] = "1"

    def __post_init__(self) -> None:
        require_within("length_mm", self.length_mm, 100, 100_000)
        require_within("length_sd_mm", self.length_sd_mm, 0, 100)
        require_within("elongation_percent", self.elongation_percent, 0, 10)
        require_within("breaks_at_h", self.breaks_at_h, 1e-6, 100_000)


@dataclass(frozen=True)
class DriveTraits:
    missing: bool = False
    tension_n: float | None = None
    tension_factor: float = 1.0
    tension_sd: float = 0.0

    def __post_init__(self) -> None:
        require_within("tension_n", self.tension_n, 0, 100_000)
        require_within("tension_factor", self.tension_factor, 0, 100)
        require_within("tension_sd", self.tension_sd, 0, 0.5)


@dataclass(frozen=True)
class SpringTraits:
    missing: bool = False
    rate_factor: float = 1.0
    rate_sd: float = 0.0
    free_height_mm: float | None = None
    initial_tension_n: float = 0.0
    loss_percent: float = 0.5
    breaks_at_cycles: int | None = None

    def __post_init__(self) -> None:
        require_within("rate_factor", self.rate_factor, 0.001, 1000)
        require_within("rate_sd", self.rate_sd, 0, 0.2)
        require_within("free_height_mm", self.free_height_mm, 0.1, 10_000)
        require_within("initial_tension_n", self.initial_tension_n, 0, 100_000)
        require_within("loss_percent", self.loss_percent, 0, 10)
        require_within("breaks_at_cycles", self.breaks_at_cycles, 1, 10**9)


@dataclass(frozen=True)
class SeatTraits:
    missing: bool = False
    diameter_mm: float | None = None
    diameter_sd_mm: float = 0.0
    ovality_mm: float = 0.0
    taper_mm: float = 0.0
    roughness_um: float = 0.1
    runout_mm: float = 0.0

    def __post_init__(self) -> None:
        require_within("diameter_mm", self.diameter_mm, 0.01, 10_000)
        for name in ("diameter_sd_mm", "ovality_mm", "runout_mm"):
            require_within(name, getattr(self, name), 0, 1)
        require_within("taper_mm", self.taper_mm, -1, 1)
        require_within("roughness_um", self.roughness_um, 0, 100)


@dataclass(frozen=True)
class ThreadTraits:
    missing: bool = False
    major_diameter_mm: float | None = None
    pitch_diameter_mm: float | None = None
    minor_diameter_mm: float | None = None
    pitch_diameter_sd_mm: float = 0.0
    last_start_mm: float = 0.0
    pitch_error_mm: float = 0.0
    go_gauge: bool = True

    def __post_init__(self) -> None:
        for name in ("major_diameter_mm", "pitch_diameter_mm", "minor_diameter_mm"):
            require_within(name, getattr(self, name), 1, 1000)
        require_within("pitch_diameter_sd_mm", self.pitch_diameter_sd_mm, 0, 1)
        require_within("last_start_mm", self.last_start_mm, -1, 1)
        require_within("pitch_error_mm", self.pitch_error_mm, -1, 1)


Traits = BeltTraits | DriveTraits | SpringTraits | SeatTraits | ThreadTraits
