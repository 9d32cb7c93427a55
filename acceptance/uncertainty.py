"""The uncertainty of a measurement, combined as the GUM (JCGM 100) combines independent errors."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import ROUND_CEILING, Decimal
from enum import StrEnum

COVERAGE = 2
"""The factor k from a standard uncertainty to an expanded one, for about 95 %."""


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
