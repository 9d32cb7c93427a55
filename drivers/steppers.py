"""The keys that every stepper controller takes, to turn steps into millimetres or turns."""

from dataclasses import dataclass
from typing import ClassVar

from drivers.driver import Unscaled, require_within


@dataclass(frozen=True, kw_only=True)
class LinearSteps:
    steps_per_mm: float
    """Microsteps to a millimetre of travel."""
    acceleration_mm_s2: float = 200
    """Of an axis."""
    unscaled: ClassVar = Unscaled("steps", {"steps_per_mm": 1})

    def __post_init__(self) -> None:
        require_within("steps_per_mm", self.steps_per_mm, 1, 200_000)
        require_within("acceleration_mm_s2", self.acceleration_mm_s2, 1, 10_000)


@dataclass(frozen=True, kw_only=True)
class RotarySteps:
    steps_per_turn: float
    """Microsteps to a turn of the pulley, so counting any gearing."""
    acceleration_rpm_s: float = 300
    """Of a spindle."""
    unscaled: ClassVar = Unscaled("steps/s", {"steps_per_turn": 60})

    def __post_init__(self) -> None:
        require_within("steps_per_turn", self.steps_per_turn, 1, 10_000_000)
        require_within("acceleration_rpm_s", self.acceleration_rpm_s, 1, 10_000)
