"""A belt of any standard, from its pulley, its force and its tolerances."""

import math
from dataclasses import dataclass, replace
from decimal import Decimal

from acceptance.belts.mounting import AnyBelt, Mounting
from acceptance.drawings.amended import Described
from acceptance.drawings.tolerance import (
    Keys,
    Tolerance,
    at_key,
    require_target,
    require_unit,
)
from acceptance.errors import BadInput
from acceptance.groups import SetClass
from acceptance.limits import GIVEN, Limit, Source
from acceptance.specification import Specification
from acceptance.wording import _

_PI = Decimal(math.pi)
_MOST_REVOLUTIONS = 100
_MOST_ELONGATION_PERCENT = 10


@dataclass(frozen=True, kw_only=True)
class RunInKeys(Keys):
    pulley_mm: Decimal
    """The diameter of each test pulley."""
    force: Tolerance
    """A limit with a nominal value and both bounds."""
    speed: Tolerance
    """Likewise, in rpm."""
    hours: Decimal
    """The running time."""
    elongation_percent: Decimal
    """The most that is allowed."""

    def __post_init__(self) -> None:
        super().__post_init__()
        self.require_positive("pulley_mm", "hours", "elongation_percent")
        if self.elongation_percent > _MOST_ELONGATION_PERCENT:
            raise BadInput(_("elongation_percent must be 10 or less."))


@dataclass(frozen=True, kw_only=True)
class BeltKeys(Keys):
    section: str
    """Tells the operator which pulleys to use."""
    length: Tolerance
    """A limit with a nominal value and both bounds."""
    force: Tolerance
    """The measuring force on both strands together, with a nominal value and both bounds."""
    pulley_mm: Decimal | None = None
    """The diameter of each measuring pulley, at the line where the length is stated."""
    circumference_mm: Decimal | None = None
    """Or its circumference there."""
    revolutions: int = 5
    """Of the pulleys, to seat the belt."""
    height_mm: Decimal = Decimal(10)
    """Of the section. It sets the slack for fitting the belt."""
    outer_mm: Decimal | None = None
    """The length round the outer face, for elongation by gauge. By default, the length."""
    run_in: RunInKeys | None = None
    set_spread_mm: Decimal | None = None
    """For matched sets."""

    def __post_init__(self) -> None:
        super().__post_init__()
        self.require_positive(
            "pulley_mm", "circumference_mm", "height_mm", "outer_mm", "set_spread_mm"
        )
        if (self.pulley_mm is None) == (self.circumference_mm is None):
            raise BadInput(_("Give the measuring pulley as either pulley_mm or circumference_mm."))
        if not 1 <= self.revolutions <= _MOST_REVOLUTIONS:
            raise BadInput(_("revolutions must be from 1 to 100."))


@dataclass(frozen=True, kw_only=True)
class DrawnBelt(Described, AnyBelt):
    keys: BeltKeys

    @property
    def mounting(self) -> Mounting:
        keys = self.keys
        return Mounting(
            section=keys.section,
            pulleys=keys.section,
            height_mm=keys.height_mm,
            outer_mm=keys.outer_mm or self.stated["length"].nominal or Decimal(),
            circumference_mm=keys.circumference_mm or round(_PI * (keys.pulley_mm or 0), 4),
            revolutions=keys.revolutions,
            run_in_pulley_mm=keys.run_in.pulley_mm if keys.run_in else None,
        )

    def set_spread_mm(self, set_class: SetClass) -> Decimal:
        if self.keys.set_spread_mm and set_class is SetClass.GENERAL:
            return self.keys.set_spread_mm
        return super().set_spread_mm(set_class)


def drawn_belt(keys: BeltKeys, heading: Specification) -> DrawnBelt:
    source = Source(heading.part, "belt", GIVEN)
    with at_key("belt.length"):
        length = keys.length.limit("length", source)
        require_unit(length, "mm")
        if not (length.lower and length.nominal and length.upper):
            raise BadInput(_("It needs a nominal value with a bound on each side, all above zero."))
    limits = [length]
    conditions = [_held("belt.force", keys.force, "measuring_force", "N", source)]
    if run_in := keys.run_in:
        source = replace(source, clause="belt.run_in")
        limits += [
            Limit("elongation", "%", None, None, run_in.elongation_percent, source),
            Limit("running_time", "h", None, run_in.hours, None, source),
        ]
        conditions += [
            _held("belt.run_in.force", run_in.force, "run_in_force", "N", source),
            _held("belt.run_in.speed", run_in.speed, "run_in_speed", "rpm", source),
        ]
    stated = replace(heading, limits=tuple(limits), conditions=tuple(conditions))
    belt = DrawnBelt(stated=stated, keys=keys)
    _require_room(belt.mounting, min(length.lower, length.nominal))
    return belt


def _held(key: str, tolerance: Tolerance, name: str, unit: str, source: Source) -> Limit:
    with at_key(key):
        condition = tolerance.limit(name, source)
        require_unit(condition, unit)
        require_target(condition)
    return condition


def _require_room(mounting: Mounting, shortest_mm: Decimal) -> None:
    """Two pulleys touch when their centres are one diameter apart."""
    diameter_mm = max(mounting.circumference_mm / _PI, mounting.run_in_pulley_mm or 0)
    if shortest_mm <= (2 + _PI) * diameter_mm:
        with at_key("belt.length"):
            raise BadInput(_("The belt is too short to go round two such pulleys."))
