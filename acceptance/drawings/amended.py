"""A standard part with some of its limits changed. It is still tested as that kind of part."""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from decimal import Decimal
from typing import Any, Self

from acceptance.belts import Belt
from acceptance.drawings.tolerance import (
    Tolerance,
    at_key,
    require_bounds,
    require_target,
    require_unit,
)
from acceptance.errors import BadInput
from acceptance.limits import Limit, Source
from acceptance.seats import BearingSeat
from acceptance.specification import Part, Specification
from acceptance.springs import Spring
from acceptance.threads import Thread
from acceptance.wording import _, suggestion

_AIMED_AT = ("control_force", "measuring_force", "run_in_force", "run_in_speed")


@dataclass(frozen=True, kw_only=True)
class Described:
    """A part whose specification comes from its file. Alone, it can be judged but not run."""

    stated: Specification

    @property
    def designation(self) -> str:
        return self.stated.part

    @property
    def specification(self) -> Specification:
        return self.stated


@dataclass(frozen=True)
class AmendedBelt(Described, Belt):
    pass


@dataclass(frozen=True)
class AmendedSeat(Described, BearingSeat):
    pass


@dataclass(frozen=True)
class AmendedThread(Described, Thread):
    pass


@dataclass(frozen=True)
class AmendedSpring(Described, Spring):
    def as_drawn(self, coils: Decimal | None, control_height_mm: Decimal | None) -> Self:
        if coils is None and control_height_mm is None:
            return self
        height_mm = control_height_mm or self.drawn_control_height_mm
        spring = Spring(self.series, self.coil, self.size_mm, coils, height_mm).specification
        stated = replace(self.stated, conditions=spring.conditions, notes=spring.notes)
        return replace(self, drawn_coils=coils, drawn_control_height_mm=height_mm, stated=stated)


def amended(base: Part, overrides: Mapping[str, Tolerance], source: Source) -> Described:
    standard = base.specification
    known = {each.name: each for each in standard.limits + standard.conditions}
    changed = {}
    for name, tolerance in overrides.items():
        with at_key(f"overrides.{name}"):
            if name not in known:
                advice = suggestion(name, known)
                raise BadInput(_("The base has no such limit. {advice}", advice=advice))
            changed[name] = tolerance.limit(name, source, known[name].nominal)
            _require_alike(changed[name], known[name])
            if isinstance(base, Spring) and name == "control_height":
                base = base.as_drawn(None, changed[name].nominal)
    stated = replace(
        base.specification,
        limits=tuple(changed.get(each.name, each) for each in standard.limits),
        conditions=tuple(changed.get(each.name, each) for each in standard.conditions),
    )
    match base:
        case Belt():
            if "running_time" in changed and known["running_time"].lower is None:
                stated = replace(stated, notes=_without_the_missing_time(base))
            return AmendedBelt(**_fields_of(base), stated=stated)
        case Spring():
            return AmendedSpring(**_fields_of(base), stated=stated)
        case BearingSeat():
            return AmendedSeat(
                **_fields_of(replace(base, diameter=stated["diameter"])), stated=stated
            )
        case Thread():
            return AmendedThread(**_fields_of(base), stated=stated)
    return Described(stated=stated)


def _require_alike(new: Limit, old: Limit) -> None:
    """An override is whole, so that each limit has one source and no bound is lost unseen."""
    require_unit(new, old.unit)
    if new.name == "control_height":
        if (new.lower, new.upper) != (None, None):
            raise BadInput(_("A control height has a nominal value only."))
        return
    require_bounds(new)
    if new.lower is None and (old.lower is not None or new.name == "running_time"):
        raise BadInput(_("It replaces the whole of the standard's limit. Add {key}.", key="lower"))
    if new.upper is None and old.upper is not None:
        raise BadInput(_("It replaces the whole of the standard's limit. Add {key}.", key="upper"))
    if new.name in _AIMED_AT:
        require_target(new)
    if new.name == "running_time" and (new.lower or 0) <= 0:
        raise BadInput(_("{key} must be above zero.", key="lower"))
    if new.name == "length" and new.nominal != old.nominal:
        raise BadInput(_("The nominal length is the base's. Change it there."))


def _without_the_missing_time(belt: Belt) -> tuple[str, ...]:
    """The first note after those on the size says why the standard gives no running time."""
    return belt.size_notes + belt.specification.notes[len(belt.size_notes) + 1 :]


def _fields_of(part: Any) -> dict[str, Any]:
    return {each.name: getattr(part, each.name) for each in fields(part)}
