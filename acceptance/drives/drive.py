"""What a designer gives: the pulleys and their places, and the load."""

import math
from dataclasses import dataclass, fields
from enum import StrEnum
from typing import TYPE_CHECKING

from acceptance.calculation import require_among, require_within
from acceptance.drives.standards import BELT_CLASSES, FARM, BeltClass, Standard, section_named
from acceptance.errors import BadInput
from acceptance.wording import _

if TYPE_CHECKING:
    from _typeshed import DataclassInstance

_LONGEST_MM = 100_000


class Layout(StrEnum):
    OPEN = "open"
    CROSSED = "crossed"
    HALF_CROSSED = "half-crossed"


@dataclass(frozen=True)
class ThirdPulley:
    diameter_mm: float
    x_mm: float
    """From the driving pulley's centre, towards the driven one's."""
    y_mm: float
    """From the line of centres, towards the strand that it bears on. Only an outside idler can
    be pressed in beyond that line, so for any other the sign is of no account."""
    idler: str | None = None
    """`inside` or `outside` the loop. None is a working pulley."""
    tight_strand: bool = False

    def __post_init__(self) -> None:
        require_within(_("The third pulley"), self.diameter_mm, 1, _LONGEST_MM, "mm")
        for place_mm in (self.x_mm, self.y_mm):
            require_within(_("The third pulley's place"), place_mm, -_LONGEST_MM, _LONGEST_MM, "mm")
        require_among(self.idler, ["inside", "outside"])
        if self.tight_strand and not self.idler:
            raise BadInput(_("Only an idler is put on the tight strand. Say on which side it is."))


@dataclass(frozen=True)
class Drive:
    d1_mm: float
    """The driving pulley, which turns at `rpm`. It may be the larger."""
    d2_mm: float
    rpm: float
    length_mm: float | None = None
    centres_mm: float | None = None
    standard: Standard = Standard.GENERAL
    section: str | None = None
    belt_class: BeltClass | None = None
    layout: Layout = Layout.OPEN
    twist_deg: int | None = None
    """Between the shafts of a half-crossed drive. By default a quarter turn."""
    third: ThirdPulley | None = None
    cord: bool = False
    """A cord belt of GOST 10286-75, which takes smaller pulleys."""

    def __post_init__(self) -> None:
        require_among(self.standard, list(Standard))
        require_among(self.layout, list(Layout))
        require_among(self.belt_class, BELT_CLASSES)
        if self.twist_deg is not None:
            require_among(str(self.twist_deg), FARM.column("half-crossed", "twist_deg"))
            if self.layout != Layout.HALF_CROSSED:
                raise BadInput(_("Only a half-crossed drive has a twist."))
        object.__setattr__(self, "standard", Standard(self.standard))
        object.__setattr__(self, "layout", Layout(self.layout))
        if self.section is not None:
            object.__setattr__(self, "section", section_named(self.section, self.standard))
        require_within(_("The driving pulley"), self.d1_mm, 1, _LONGEST_MM, "mm")
        require_within(_("The driven pulley"), self.d2_mm, 1, _LONGEST_MM, "mm")
        require_within(_("The speed"), self.rpm, 0.1, 100_000, "rpm")
        require_within(_("The belt's length"), self.length_mm, 1, _LONGEST_MM, "mm")
        require_within(_("The centre distance"), self.centres_mm, 1, _LONGEST_MM, "mm")
        require_of(self.standard, self)
        if self.third and (self.centres_mm is None or self.layout is not Layout.OPEN):
            raise BadInput(_("A third pulley needs an open drive and its centre distance."))
        if not self.third and (self.length_mm is None) == (self.centres_mm is None):
            raise BadInput(_("Give either the belt's length or the centre distance."))

    @property
    def small_mm(self) -> float:
        return min(self.d1_mm, self.d2_mm)

    @property
    def large_mm(self) -> float:
        return max(self.d1_mm, self.d2_mm)

    @property
    def has_three_working(self) -> bool:
        return len(self.working_mm) == 3

    @property
    def working_mm(self) -> tuple[float, ...]:
        """The pulleys that carry power."""
        if self.third and not self.third.idler:
            return self.d1_mm, self.d2_mm, self.third.diameter_mm
        return self.d1_mm, self.d2_mm

    @property
    def speed_m_s(self) -> float:
        return math.pi * self.d1_mm * self.rpm / 60_000


@dataclass(frozen=True)
class Load:
    power_kw: float
    automatic: bool = False
    """Whether a spring or a weight keeps the tension."""
    third_power_kw: float | None = None
    """The part of the power that a third working pulley draws."""
    # GOST 1284.3-96.
    service_factor: float | None = None
    one_shift_factor: float | None = None
    p0_kw: float | None = None
    """At the smaller of two working pulleys, or at the driver of three."""
    driven_p0_kw: float | None = None
    third_p0_kw: float | None = None
    set_factor: float | None = None
    # GOST 10286-75.
    overload_percent: float | None = None
    synthetic: bool = False
    # In place of the tables'.
    wrap_factor: float | None = None
    """At the pulley that is rated first."""
    length_factor: float | None = None
    mass_kg_m: float | None = None
    n0_kw: float | None = None
    duty_factor: float | None = None

    def __post_init__(self) -> None:
        require_within(_("The power"), self.power_kw, 0.001, 10_000, "kW")
        for power_kw in (self.p0_kw, self.driven_p0_kw, self.third_p0_kw, self.n0_kw):
            require_within(_("The power of one belt"), power_kw, 0.001, 1000, "kW")
        require_within(_("The service factor"), self.service_factor, 1, 5)
        most = self.service_factor or 5
        require_within(_("The one-shift service factor"), self.one_shift_factor, 1, most)
        require_within(_("The set factor"), self.set_factor, 0.5, 1)
        require_within(_("Wrap factor"), self.wrap_factor, 0.3, 1.2)
        require_within(_("Length factor CL"), self.length_factor, 0.3, 1.5)
        require_within(_("Duty factor K2"), self.duty_factor, 1, 5)
        require_within(_("The mass of a metre"), self.mass_kg_m, 0.01, 10, "kg")
        require_within(_("The overload"), self.overload_percent, 0, 150, "%")
        if self.third_power_kw is not None and not 0 < self.third_power_kw < self.power_kw:
            raise BadInput(_("The third pulley must draw some of the power, and not all of it."))

    def require_for(self, drive: Drive) -> None:
        require_of(drive.standard, self)
        of_three = self.third_power_kw or self.driven_p0_kw or self.third_p0_kw
        if of_three and not drive.has_three_working:
            raise BadInput(_("Only a drive of three working pulleys takes figures for each one."))


_FOREIGN = {
    Standard.GENERAL: ("overload_percent", "synthetic", "cord", "n0_kw", "duty_factor"),
    Standard.FARM: (
        "belt_class",
        "service_factor",
        "one_shift_factor",
        "p0_kw",
        "driven_p0_kw",
        "third_p0_kw",
        "set_factor",
        "length_factor",
        "mass_kg_m",
    ),
}


def require_of(standard: Standard, figures: "DataclassInstance") -> None:
    """Refuse a figure that belongs to the other method."""
    for field in fields(figures):
        if field.name in _FOREIGN[standard] and getattr(figures, field.name) is not field.default:
            raise BadInput(
                _(
                    "'{name}' has no place in {standard}, and the factors of two standards are "
                    "never mixed. Remove it, or choose the other standard.",
                    name=field.name.removesuffix("_kw").removesuffix("_percent").replace("_", "-"),
                    standard=standard.full_name,
                )
            )
