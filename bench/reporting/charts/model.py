"""What a chart shows, in the units of its axes."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

XY = tuple[float, float]


class Ink(StrEnum):
    DATA = "#1f4e79"
    GOOD = "#2e7d4f"
    BAD = "#b3261e"
    QUIET = "#66707a"


@dataclass(frozen=True)
class Line:
    points: Sequence[XY]
    ink: Ink = Ink.DATA
    dashed: bool = False


@dataclass(frozen=True)
class Dots:
    points: Sequence[XY]
    ink: Ink = Ink.DATA
    radius: float = 2.5


@dataclass(frozen=True)
class Box:
    """A bar, or a faint window. Its label stands above it."""

    left: float
    right: float
    bottom: float
    top: float
    ink: Ink = Ink.DATA
    label: str = ""
    faint: bool = False


@dataclass(frozen=True)
class Level:
    """A line across the whole chart. Its label stands in the right margin."""

    y: float
    label: str
    ink: Ink = Ink.BAD
    drawn: bool = True


@dataclass(frozen=True)
class Post:
    """A line up the whole chart. Its label stands above."""

    x: float
    label: str
    ink: Ink = Ink.BAD


@dataclass(frozen=True)
class Zone:
    """A stretch of the horizontal axis, named at the top."""

    left: float
    right: float
    label: str
    short_label: str
    shaded: bool


Mark = Line | Dots | Box | Level | Post | Zone


@dataclass(frozen=True)
class Chart:
    """Its words are English until it is drawn."""

    title: str
    x_label: str
    y_label: str
    marks: Sequence[Mark]
    categories: Sequence[str] = ()
    """Names for the places 0, 1, 2… of the horizontal axis, instead of numbers."""
    worded: bool = False
    """Whether the categories are our own words, and so are translated."""
    counts: bool = False
    """Whether the vertical axis holds whole numbers from zero."""
    simulated: bool = False
    caption: str = ""
    """Under the title: what a reader of the picture alone must know."""
