"""A standard part with some of its limits changed. It is still tested as that kind of part."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, fields, make_dataclass, replace
from functools import cache
from typing import Any, Self

from acceptance.base_part import BasePart, Specimen
from acceptance.drawings.tolerance import (
    Tolerance,
    at_key,
    require_bounds,
    require_target,
    require_unit,
)
from acceptance.errors import BadInput
from acceptance.further_checks import FurtherCheck
from acceptance.limits import Limit, Source
from acceptance.lots import WEARING_CHECKS
from acceptance.specification import Specification
from acceptance.wording import _, suggestion

_AIMED_AT = ("control_force", "measuring_force", "run_in_force", "run_in_speed", "run_in_power")


@dataclass(frozen=True, kw_only=True)
class Described(BasePart):
    """A part whose specification comes from its file. Alone, it is measured by hand."""

    stated: Specification
    own_checks: tuple[FurtherCheck, ...] = ()
    definition: Mapping[str, Any] | None = field(default=None, compare=False, repr=False)
    """The keys of that file, from which a record can make the part again."""

    @property
    def designation(self) -> str:
        return self.stated.part

    @property
    def specification(self) -> Specification:
        return self.stated

    @property
    def further_checks(self) -> tuple[FurtherCheck, ...]:
        return (*super().further_checks, *self.own_checks)

    @property
    def required_checks(self) -> tuple[str, ...]:
        """A lot does not conform to its drawing while any of that is unchecked."""
        names = (limit.name for limit in self.stated.limits)
        return tuple(name for name in names if name not in (*WEARING_CHECKS, "force_loss"))

    @property
    def specimen(self) -> Specimen | None:
        by_hand = Specimen("piece", name=self.designation) if self.own_checks else None
        return super().specimen or by_hand

    def sample_sizes(self, lot_size: int, checks: Collection[str]) -> dict[str, int]:
        own = {c.name: min(c.sample, lot_size) for c in self.own_checks if c.sample}
        return super().sample_sizes(lot_size, checks) | {n: own[n] for n in own if n in checks}


@dataclass(frozen=True, kw_only=True)
class _Amended(Described):
    base: BasePart

    @property
    def required_checks(self) -> tuple[str, ...]:
        own = tuple(check.name for check in self.own_checks)
        first = (self.stated.limits[0].name,) if own else ()
        return (*(self.base.required_checks or first), *own)

    def revised(self, **fields: Any) -> Self:
        base = self.base.revised(**fields)
        revised = base.specification
        trios = zip(
            self.stated.conditions,
            self.base.specification.conditions,
            revised.conditions,
            strict=True,
        )
        conditions = tuple(own if was == now else now for own, was, now in trios)
        stated = replace(self.stated, conditions=conditions, notes=revised.notes)
        return replace(self, base=base, stated=stated, **fields)


@cache
def _amended_kind(kind: type) -> type[_Amended]:
    """Has all that the kind has, but for its designation and its specification."""
    return make_dataclass(f"Amended{kind.__name__}", (), bases=(_Amended, kind), frozen=True)


def amended(base: BasePart, overrides: Mapping[str, Tolerance], source: Source) -> Described:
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
            base = base.overridden(changed)
    stated = replace(
        base.specification,
        limits=tuple(changed.get(each.name, each) for each in standard.limits),
        conditions=tuple(changed.get(each.name, each) for each in standard.conditions),
    )
    return _amended_kind(type(base))(**_fields_of(base), base=base, stated=stated)


def _require_alike(new: Limit, old: Limit) -> None:
    """An override is whole, so that each limit has one source and no bound is lost unseen."""
    require_unit(new, old.unit)
    if new.name in ("control_height", "pulley_circumference"):
        if (new.lower, new.upper) != (None, None) or (new.nominal or 0) <= 0:
            raise BadInput(_("It has a nominal value only, above zero."))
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


def _fields_of(part: Any) -> dict[str, Any]:
    return {each.name: getattr(part, each.name) for each in fields(part)}
