"""What a designer gives: the pulleys and their places, and the load."""

import math
from dataclasses import dataclass, fields
from enum import StrEnum

from acceptance.calculation import require_within
from acceptance.drives.standards import BELT_CLASSES, FARM, Standard, section_named
from acceptance.errors import BadInput
from acceptance.wording import _, suggestion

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
    """From the line of centres, towards the strand that it bears on."""
    idler: str | None = None
    """`inside` or `outside` the loop. None is a working pulley."""
    tight_strand: bool = False

    def __post_init__(self) -> None:
        require_within(_("The third pulley"), self.diameter_mm, 1, _LONGEST_MM, "mm")
        for place_mm in (self.x_mm, self.y_mm):
            require_within(_("The third pulley's place"), place_mm, -_LONGEST_MM, _LONGEST_MM, "mm")
        _require_among(self.idler or "inside", ["inside", "outside"])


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
    belt_class: str | None = None
    layout: Layout = Layout.OPEN
    twist_deg: int = 90
    """Between the shafts of a half-crossed drive."""
    third: ThirdPulley | None = None

    def __post_init__(self) -> None:
        _require_among(self.standard, list(Standard))
        _require_among(self.layout, list(Layout))
        _require_among(str(self.twist_deg), FARM.column("half-crossed", "twist_deg"))
        _require_among(self.belt_class or "I", list(BELT_CLASSES))
        object.__setattr__(self, "standard", Standard(self.standard))
        object.__setattr__(self, "layout", Layout(self.layout))
        if self.section is not None:
            object.__setattr__(self, "section", section_named(self.section, self.standard))
        require_within(_("The driving pulley"), self.d1_mm, 1, _LONGEST_MM, "mm")
        require_within(_("The driven pulley"), self.d2_mm, 1, _LONGEST_MM, "mm")
        require_within(_("The speed"), self.rpm, 0.1, 100_000, "rpm")
        require_within(_("The belt's length"), self.length_mm, 1, _LONGEST_MM, "mm")
        require_within(_("The centre distance"), self.centres_mm, 1, _LONGEST_MM, "mm")
        if self.belt_class and self.standard is Standard.FARM:
            raise not_of(self.standard, "belt_class")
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
    def rated_mm(self) -> float:
        """The smallest pulley that carries power."""
        if self.third and not self.third.idler:
            return min(self.small_mm, self.third.diameter_mm)
        return self.small_mm

    @property
    def speed_m_s(self) -> float:
        return math.pi * self.d1_mm * self.rpm / 60_000


@dataclass(frozen=True)
class Load:
    power_kw: float
    automatic: bool = False
    """Whether a spring or a weight keeps the tension."""
    # GOST 1284.3-96.
    service_factor: float | None = None
    one_shift_factor: float | None = None
    p0_kw: float | None = None
    set_factor: float | None = None
    # GOST 10286-75.
    overload_percent: float | None = None
    synthetic: bool = False
    cord: bool = False

    def __post_init__(self) -> None:
        require_within(_("The power"), self.power_kw, 0.001, 10_000, "kW")
        require_within(_("The power of one belt"), self.p0_kw, 0.001, 1000, "kW")
        require_within(_("The service factor"), self.service_factor, 1, 5)
        require_within(_("The service factor"), self.one_shift_factor, 1, 5)
        require_within(_("The set factor"), self.set_factor, 0.5, 1)
        require_within(_("The overload"), self.overload_percent, 0, 150, "%")

    def require_of(self, standard: Standard) -> None:
        """Refuse a figure that belongs to the other method."""
        for field in fields(self):
            foreign = _OWNERS.get(field.name, standard) is not standard
            if foreign and getattr(self, field.name) is not field.default:
                raise not_of(standard, field.name)


_OWNERS = {
    **dict.fromkeys(
        ("service_factor", "one_shift_factor", "p0_kw", "set_factor"), Standard.GENERAL
    ),
    **dict.fromkeys(("overload_percent", "synthetic", "cord"), Standard.FARM),
}


def not_of(standard: Standard, name: str) -> BadInput:
    return BadInput(
        _(
            "'{name}' has no place in {standard}, and the factors of two standards are never "
            "mixed. Remove it, or choose the other standard.",
            name=name.removesuffix("_kw").removesuffix("_percent").replace("_", "-"),
            standard=standard.full_name,
        )
    )


def _require_among(word: str, known: list[str]) -> None:
    if word not in known:
        raise BadInput(
            _("Cannot use '{word}'. {advice}", word=word, advice=suggestion(word, known))
        )
