"""What a part file says, and the part that it describes."""

import re
from dataclasses import dataclass, field, replace
from typing import Literal

from acceptance.belts.mounting import VARIATION, AnyBelt
from acceptance.drawings.amended import Described, amended
from acceptance.drawings.belt import BeltKeys, drawn_belt
from acceptance.drawings.spring import drawn_spring
from acceptance.drawings.spring_keys import SpringKeys
from acceptance.drawings.tolerance import (
    Keys,
    OwnLimit,
    Tolerance,
    at_key,
    in_place_of,
    require_bounds,
    require_unit,
)
from acceptance.errors import BadInput
from acceptance.limits import GIVEN, Source
from acceptance.parts import parse_part
from acceptance.specification import Specification
from acceptance.wording import Own, _

_REVISION = " rev. "
_NAME = re.compile(r"[^\W\d_]\w{0,49}")
_COLUMNS_OF_A_TABLE = ("serial", "part", "verdict")


def is_drawing_designation(text: str) -> bool:
    """Whether it has the form under which such a part's records are kept."""
    return _REVISION in text


@dataclass(frozen=True, kw_only=True)
class Drawing(Keys):
    name: str
    """Records are kept under the name and the revision."""
    revision: str | int
    """Raise it with every change."""
    standard: str | None = None
    """For the record. By default the base's, or else the drawing itself."""
    base: str | None = None
    """The designation of the standard part that it changes."""
    spring: SpringKeys | None = None
    belt: BeltKeys | None = None
    overrides: dict[str, Tolerance] = field(default_factory=dict)
    """By name, limits and conditions of the base that are replaced whole."""
    limits: dict[str, OwnLimit] = field(default_factory=dict)
    """By name, further limits. They are apart, so that a misspelt override is an error."""
    format: Literal[1] = 1
    """The version of the file's format."""

    def __post_init__(self) -> None:
        super().__post_init__()
        kinds = sum(each is not None for each in (self.base, self.spring, self.belt))
        if kinds > 1:
            raise BadInput(_("Give only one of base, [spring] and [belt]."))
        if self.overrides and not self.base:
            raise BadInput(_("[overrides] changes a standard part. Name that part in base."))
        if not (kinds or self.limits):
            raise BadInput(_("It sets no limit. Add [limits.NAME], base, [spring] or [belt]."))

    def part(self) -> Described:
        title = Own(" ".join(f"{self.name}{_REVISION}{self.revision}".split()))
        standard = self.standard and Own(self.standard)
        rule = self.spring and self.spring.tolerances
        own = Specification(title, standard or rule or title, ())
        if self.base:
            with at_key("base"):
                base = parse_part(self.base)
            part = amended(base, self.overrides, Source(title, "overrides", GIVEN))
            own = replace(
                part.specification,
                part=f"{title} ({base.designation})",
                standard=standard or base.specification.standard,
            )
            part = replace(part, stated=own)
        elif self.spring:
            part = drawn_spring(self.spring, own)
        elif self.belt:
            part = drawn_belt(self.belt, own)
        else:
            part = Described(stated=own)
        return self._extended(part, title)

    def _extended(self, part: Described, title: str) -> Described:
        """A limit that a spring's standard derives may be given again, to change it."""
        stated, source = part.specification, Source(title, "limits", GIVEN)
        limits = {limit.name: limit for limit in stated.limits}
        checks, notes = {check.name: check for check in part.own_checks}, list(stated.notes)
        is_ruled = bool(self.spring and self.spring.tolerances)
        for name, keys in self.limits.items():
            with at_key(f"limits.{name}"):
                if name not in checks:
                    self._require_free(name, stated)
                    limits[name] = keys.limit(Own(name), source)
                elif keys.has_bounds:
                    notes.append(in_place_of(limits[name]))
                    derived = limits[name]
                    limits[name] = keys.limit(name, source, derived.nominal)
                    require_unit(limits[name], derived.unit)
                require_bounds(limits[name])
                if name == VARIATION and isinstance(part, AnyBelt):
                    require_unit(limits[name], "mm")
                checks[name] = keys.check(limits[name].name, checks.get(name), is_ruled)
        stated = replace(stated, limits=tuple(limits.values()), notes=tuple(notes))
        return replace(part, stated=stated, own_checks=tuple(checks.values()))

    def _require_free(self, name: str, specification: Specification) -> None:
        taken = [each.name for each in specification.limits + specification.conditions]
        if not _NAME.fullmatch(name) or name != name.lower():
            raise BadInput(_("Name it with small letters, digits and _, as in bore_diameter."))
        if name in taken and self.base:
            raise BadInput(_("The base has this already. To change it, move it to [overrides]."))
        if name in specification.unchecked:
            raise BadInput(
                _(
                    "The base sets this only with a bearing's class. Add that to base, and "
                    "move this to [overrides]."
                )
            )
        if name in (*taken, *_COLUMNS_OF_A_TABLE):
            raise BadInput(_("This name is taken. Choose another."))
