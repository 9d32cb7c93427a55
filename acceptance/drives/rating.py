"""Which pulleys a drive is rated at (GOST 1284.3-96, 3.5; GOST 10286-75, appendix 3, item 2)."""

from dataclasses import dataclass

from acceptance.drives.drive import Drive, Load
from acceptance.drives.geometry import Geometry
from acceptance.drives.standards import Figure
from acceptance.limits import Source
from acceptance.wording import _


@dataclass(frozen=True)
class Rated:
    """A pulley that carries power."""

    number: int
    diameter_mm: float
    wrap: Figure
    power_kw: float
    rechecked: bool

    def named(self, key: str, text: str) -> tuple[str, str]:
        """The key and the text of a step, which a recheck repeats under its pulley's name."""
        if not self.rechecked:
            return key, text
        name = ("driving", "driven", "third")[self.number - 1]
        return f"{name}_{key}", _("{step}, at d{number:d}", step=text, number=self.number)


@dataclass(frozen=True)
class Rating:
    """What one pulley asks of the whole set of belts."""

    belts: float
    pull: float
    """The pre-tension of one strand of them all, less m·v², in the standard's unit of force."""
    source: Source


def rated_pulleys(drive: Drive, load: Load, geometry: Geometry) -> list[Rated]:
    """The smaller of two or the driver of three, then each that has less wrap or is smaller."""
    third_kw = load.third_power_kw
    powers_kw = (load.power_kw, load.power_kw - (third_kw or 0), third_kw or load.power_kw)
    sizes_mm, wraps = drive.working_mm, geometry.wraps
    first = 0 if drive.has_three_working else sizes_mm.index(drive.small_mm)
    worse = [
        index
        for index, (size_mm, wrap) in enumerate(zip(sizes_mm, wraps, strict=True))
        if size_mm < sizes_mm[first] or round(wrap.value - wraps[first].value, 9) < 0
    ]
    return [
        Rated(index + 1, sizes_mm[index], wraps[index], powers_kw[index], index != first)
        for index in (first, *worse)
    ]
