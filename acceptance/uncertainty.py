"""The uncertainty of a measurement, combined as the GUM (JCGM 100) combines independent errors."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import ROUND_CEILING, Decimal
from enum import StrEnum

COVERAGE = 2
"""The factor k from a standard uncertainty to an expanded one, for about 95 %."""
METHOD = "method"
"""The source of the scatter that comes of fitting a part again, and of rounding its value."""


class Cause(StrEnum):
    CALIBRATION = "calibration"
    RESOLUTION = "resolution"
    REPEATABILITY = "repeatability"
    SETTING = "setting"
    """The reading was taken a little away from the force or height that the standard names."""


@dataclass(frozen=True)
class Contribution:
    """One line of a budget."""

    source: str
    """An instrument's role, a fixture, a hand tool, or `method`."""
    cause: Cause
    standard: float
    """A standard uncertainty, in the unit of the measurement."""


@dataclass(frozen=True)
class Influence:
    """A reading that went into a value."""

    source: str
    sensitivity: float = 1.0
    """How far the value moves for each unit by which the reading is wrong."""
    reading: float = 0.0
    aim: float | None = None
    """What the reading should have been, where it is a condition of the test."""


@dataclass(frozen=True)
class Accuracy:
    """What is known of the errors of one instrument, fixture or hand tool."""

    calibration: float = 0.0
    calibration_share: float = 0.0
    """Standard uncertainties: one fixed, and one as a share of the reading. They add."""
    resolution: float = 0.0
    repeatability: float = 0.0
    zeroed: bool = False
    """Whether each reading is the difference from one taken with no load."""

    def standards(self, reading: float) -> dict[Cause, float]:
        readings = math.sqrt(2 if self.zeroed else 1)
        return {
            Cause.CALIBRATION: self.calibration + self.calibration_share * abs(reading),
            Cause.RESOLUTION: readings * rectangular(self.resolution / 2),
            Cause.REPEATABILITY: readings * self.repeatability,
        }

    def expanded_at(self, reading: float) -> float:
        return COVERAGE * math.hypot(*self.standards(reading).values())


def budget_of(
    influences: Iterable[Influence],
    accuracies: Mapping[str, Accuracy],
    repeatability: float = 0.0,
    rounded_to: float = 0.0,
) -> tuple[Contribution, ...]:
    """One line for each source and cause, the largest first."""
    calibrations: dict[str, float] = {}
    lines = {
        (METHOD, Cause.REPEATABILITY): repeatability,
        (METHOD, Cause.RESOLUTION): rectangular(rounded_to / 2),
    }
    for each in influences:
        standards = accuracies.get(each.source, Accuracy()).standards(each.reading)
        if each.aim is not None:
            standards[Cause.SETTING] = rectangular(each.reading - each.aim)
        for cause, standard in standards.items():
            key = (str(each.source), cause)
            lines[key] = math.hypot(lines.get(key, 0.0), each.sensitivity * standard)
        shared = each.sensitivity * standards[Cause.CALIBRATION]
        calibrations[each.source] = calibrations.get(each.source, 0.0) + shared
    # Readings of one instrument may share its error or may not, so the worse case is taken.
    for source, shared in calibrations.items():
        key = (str(source), Cause.CALIBRATION)
        lines[key] = max(lines[key], abs(shared))
    largest_first = sorted(lines.items(), key=lambda line: -line[1])
    return tuple(Contribution(*key, float(f"{size:.4g}")) for key, size in largest_first if size)


def rectangular(half_width: float) -> float:
    """The standard uncertainty of an error that may lie anywhere within ± this."""
    return abs(half_width) / math.sqrt(3)


def expanded(budget: Iterable[Contribution], scale: Decimal = Decimal(1)) -> Decimal:
    """Rounded up to two digits, in the unit of which `scale` is the size."""
    combined = math.hypot(*(line.standard for line in budget))
    # Nine digits first, so that a binary remainder is not rounded up.
    exact = Decimal(f"{COVERAGE * combined / float(scale):.9g}")
    step = Decimal(1).scaleb(exact.adjusted() - 1)
    return exact.quantize(step, ROUND_CEILING) * scale
