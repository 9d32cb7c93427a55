"""What `[spring]` in a part file may say."""

from dataclasses import dataclass, field, fields
from decimal import Decimal
from typing import Literal

from acceptance.drawings.tolerance import Keys
from acceptance.errors import BadInput
from acceptance.springs.points import MOST_CLASSES, MOST_POINTS
from acceptance.units import MM_PER_INCH, NEWTONS_PER_KGF, NEWTONS_PER_LBF
from acceptance.wording import _

_WIDEST_PERCENT = 50
_NEWTONS = {"N": Decimal(1), "kgf": NEWTONS_PER_KGF, "lbf": NEWTONS_PER_LBF}

Grade = Literal[1, 2, 3]


@dataclass(frozen=True, kw_only=True)
class _Sized(Keys):
    """A length is given as NAME_mm or as NAME_in."""

    def __post_init__(self) -> None:
        super().__post_init__()
        for key in (each.name for each in fields(self)):
            value = getattr(self, key)
            if key.endswith(("_mm", "_in")):
                self.require_positive(key)
            if key.endswith("_in") and value and getattr(self, f"{key[:-3]}_mm"):
                raise BadInput(
                    _("Give only one of {one} and {other}.", one=f"{key[:-3]}_mm", other=key)
                )
            if key.endswith("_percent") and value is not None and not 0 < value <= _WIDEST_PERCENT:
                raise BadInput(_("{key} must be above 0 and at most 50, such as 10.", key=key))

    def mm(self, name: str) -> Decimal | None:
        inches: Decimal | None = getattr(self, f"{name}_in")
        return inches * MM_PER_INCH if inches else getattr(self, f"{name}_mm")

    def needed_mm(self, name: str) -> Decimal:
        if length_mm := self.mm(name):
            return length_mm
        raise BadInput(_("Add {key}, or the same in inches.", key=f"{name}_mm"))


@dataclass(frozen=True, kw_only=True)
class PointKeys(_Sized):
    force: Decimal
    """In the spring's `force_unit`."""
    height_mm: Decimal | None = None
    """An extension spring's is its length inside the hooks."""
    height_in: Decimal | None = None
    """Or in inches."""
    tolerance_percent: Decimal | None = None
    """Of the force, or for a height of the deflection from the nominal free height."""
    tolerance: Decimal | None = None
    """Of a force, each way."""
    tolerance_mm: Decimal | None = None
    """Of a height, each way."""
    tolerance_in: Decimal | None = None
    """Or in inches."""
    deviations: tuple[Decimal, Decimal] | None = None
    """The lower and the upper, in the unit of what is judged."""
    lower: Decimal | None = None
    """Or a bound itself."""
    upper: Decimal | None = None
    """Or a bound itself."""

    def __post_init__(self) -> None:
        super().__post_init__()
        self.require_positive("force", "tolerance", "lower", "upper")
        self.needed_mm("height")


@dataclass(frozen=True, kw_only=True)
class EnduranceKeys(_Sized):
    cycles: int
    """Which it must survive."""
    from_mm: Decimal | None = None
    """The height at which a cycle begins."""
    from_in: Decimal | None = None
    """Or in inches."""
    to_mm: Decimal | None = None
    """The height at which it turns back."""
    to_in: Decimal | None = None
    """Or in inches."""
    max_loss_percent: Decimal | None = None
    """The loss of force that is allowed."""

    def __post_init__(self) -> None:
        super().__post_init__()
        self.require_positive("cycles")


@dataclass(frozen=True, kw_only=True)
class SetKeys(_Sized):
    height_mm: Decimal | None = None
    """To which it is pressed."""
    height_in: Decimal | None = None
    """Or in inches."""
    hold_h: Decimal | None = None
    """How long it is held there."""
    presses: int = 1
    """How often it is pressed."""
    max_mm: Decimal | None = None
    """The free height that it may lose."""
    max_in: Decimal | None = None
    """Or in inches."""
    max_percent: Decimal | None = None
    """Or as a share of the free height."""

    def __post_init__(self) -> None:
        super().__post_init__()
        self.require_positive("hold_h", "presses")
        self.needed_mm("height")
        if self.mm("max") and self.max_percent:
            raise BadInput(
                _("Give only one of {one} and {other}.", one="max_mm", other="max_percent")
            )


@dataclass(frozen=True, kw_only=True)
class SpringKeys(_Sized):
    kind: Literal["compression", "extension"]
    force_unit: Literal["N", "kgf", "lbf"]
    """For every force, and for the rate."""
    tolerance_percent: Decimal | None = None
    """For each point that has no tolerance of its own."""
    free_height_mm: Decimal | None = None
    """It is needed."""
    free_height_in: Decimal | None = None
    """Or in inches."""
    free_height_tolerance_mm: Decimal | None = None
    """With this, the free height is judged."""
    free_height_tolerance_in: Decimal | None = None
    """Or in inches."""
    rate: Decimal | None = None
    """Per millimetre, or per inch if the free height is in inches."""
    rate_tolerance_percent: Decimal | None = None
    """By default, `tolerance_percent`."""
    forces: tuple[PointKeys, ...] = ()
    """Forces at stated heights, judged as force_1, force_2 and so on."""
    heights: tuple[PointKeys, ...] = ()
    """Heights at stated forces, judged as height_1 and so on. There are 1 to 20 points in all."""
    force_classes: int | None = None
    """Sort good springs into 2 to 10 equal steps of the greatest force."""
    endurance: EnduranceKeys | None = None
    permanent_set: SetKeys | None = None
    tolerances: Literal["EN 15800", "JIS B 2704-2", "GB/T 1239.2"] | None = None
    """A standard from which the limits are derived."""
    grade: Grade | None = None
    """Of that standard. For EN 15800 the default is 2."""
    grades: dict[str, Grade] = field(default_factory=dict)
    """By the name of a limit, a grade of its own."""
    wire_mm: Decimal | None = None
    """Needed with `tolerances`."""
    mean_diameter_mm: Decimal | None = None
    """Needed with `tolerances`."""
    active_coils: Decimal | None = None
    """Needed with `tolerances`."""
    total_coils: Decimal | None = None
    """GB/T 1239.2 limits it if the drawing states no force."""
    initial_tension: Decimal | None = None
    """Of a JIS extension spring. By default, from the points."""
    judge_rate: bool = False
    """Whether the drawing specifies the rate. By JIS, a compression spring's forces then have no
    tolerance."""
    ground_ends: bool = True
    """EN 15800 limits squareness and parallelism only for ground ends."""

    def __post_init__(self) -> None:
        super().__post_init__()
        self.require_positive("rate", "active_coils", "total_coils")
        self.needed_mm("free_height")
        if not (not self.tolerances) <= len(self.forces + self.heights) <= MOST_POINTS:
            raise BadInput(_("Give 1 to 20 points in forces and heights."))
        if not self.tolerances and (self.grade or self.grades):
            raise BadInput(_("A grade is of a standard. Name it in tolerances."))
        if not self.rate and (self.judge_rate or self.rate_tolerance_percent):
            raise BadInput(_("Add {key}.", key="rate"))
        if self.force_classes is not None and not 2 <= self.force_classes <= MOST_CLASSES:
            raise BadInput(_("force_classes must be from 2 to 10."))
        least = min((point.force for point in self.forces + self.heights), default=None)
        tension = self.initial_tension or 0
        if tension and not (self.extends and 0 < tension < (least or tension + 1)):
            raise BadInput(_("initial_tension is an extension spring's, and below its forces."))

    @property
    def extends(self) -> bool:
        return self.kind == "extension"

    @property
    def judges_rate(self) -> bool:
        """A standard may need the rate only to derive its other limits."""
        asked = self.judge_rate or self.rate_tolerance_percent or not self.tolerances
        return bool(self.rate and asked)

    @property
    def free_mm(self) -> Decimal:
        return self.needed_mm("free_height")

    @property
    def rate_n_mm(self) -> Decimal | None:
        per_mm = MM_PER_INCH if self.free_height_in else 1
        return self.rate and self.in_newtons(self.rate) / per_mm

    def deflection_mm(self, height_mm: Decimal) -> Decimal:
        return (height_mm - self.free_mm) * (1 if self.extends else -1)

    def loaded_mm(self, height_mm: Decimal) -> Decimal:
        if self.deflection_mm(height_mm) <= 0:
            raise BadInput(
                _("The spring is not loaded at this height. Check kind and free_height_mm.")
            )
        return height_mm

    def in_newtons(self, force: Decimal) -> Decimal:
        return force * _NEWTONS[self.force_unit]
