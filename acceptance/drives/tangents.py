"""The exact path of a belt round any pulleys, from their common tangents."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

from acceptance.errors import BadInput
from acceptance.wording import _


@dataclass(frozen=True)
class Wheel:
    centre_mm: complex
    diameter_mm: float
    outside: bool = False
    """Whether it turns the other way: an outside idler, or one pulley of a crossed drive."""

    @property
    def radius_mm(self) -> float:
        """Negative if the belt goes round it anticlockwise."""
        return self.diameter_mm / (-2 if self.outside else 2)


@dataclass(frozen=True)
class Path:
    length_mm: float
    wraps_deg: tuple[float, ...]
    strands_mm: tuple[float, ...]
    """From each wheel to the next."""


def belt_path(wheels: Sequence[Wheel]) -> Path:
    """The wheels come in the order in which a belt running clockwise meets them."""
    require_apart(wheels)
    headings, strands_mm = [], []
    for this, following in zip(wheels, [*wheels[1:], wheels[0]], strict=True):
        distance_mm, bearing = cmath.polar(following.centre_mm - this.centre_mm)
        slant = math.asin((following.radius_mm - this.radius_mm) / distance_mm)
        headings.append(bearing + slant)
        strands_mm.append(distance_mm * math.cos(slant))
    wraps = [
        (headings[index - 1] - headings[index]) * math.copysign(1, wheel.radius_mm) % math.tau
        for index, wheel in enumerate(wheels)
    ]
    if len(wheels) > 2:
        _require_one_loop(wheels, wraps)
        _require_clear_strands(wheels, headings, strands_mm)
    arcs_mm = sum(wrap * wheel.diameter_mm / 2 for wrap, wheel in zip(wraps, wheels, strict=True))
    return Path(sum(strands_mm) + arcs_mm, tuple(map(math.degrees, wraps)), tuple(strands_mm))


def require_apart(wheels: Sequence[Wheel]) -> None:
    for one, other in combinations(wheels, 2):
        least_mm = (one.diameter_mm + other.diameter_mm) / 2
        if abs(one.centre_mm - other.centre_mm) <= least_mm:
            raise BadInput(
                _(
                    "The pulleys of {one:g} and {other:g} mm overlap. Their centres must be more "
                    "than {least:g} mm apart.",
                    one=one.diameter_mm,
                    other=other.diameter_mm,
                    least=least_mm,
                )
            )


def _require_one_loop(wheels: Sequence[Wheel], wraps: Sequence[float]) -> None:
    """A belt that misses a wheel would have to go once round it, and so turn twice or never."""
    turned = sum(math.copysign(w, wheel.radius_mm) for w, wheel in zip(wraps, wheels, strict=True))
    if not math.isclose(turned, math.tau):
        raise BadInput(_("The belt does not touch every pulley. Move the third one."))


def _require_clear_strands(
    wheels: Sequence[Wheel], headings: Sequence[float], strands_mm: Sequence[float]
) -> None:
    for index, wheel in enumerate(wheels):
        along = cmath.rect(1, headings[index])
        start_mm = wheel.centre_mm + 1j * along * wheel.radius_mm
        for other in (*wheels[index:], *wheels[:index])[2:]:
            seen_mm = (other.centre_mm - start_mm) / along
            nearest_mm = min(max(seen_mm.real, 0), strands_mm[index])
            if abs(seen_mm - nearest_mm) < other.diameter_mm / 2:
                raise BadInput(
                    _(
                        "A strand runs into the pulley of {size:g} mm. Move the third pulley.",
                        size=other.diameter_mm,
                    )
                )
