"""A procedure's options, as the fields of a form."""

from dataclasses import dataclass, fields
from datetime import date
from decimal import Decimal
from enum import Enum
from typing import Any, Literal, get_args, get_origin, get_type_hints

from acceptance.units import unit_text
from acceptance.wording import joined
from bench.reporting.figures import title

_UNITS = {"mm": "mm", "n": "N", "h": "h", "rpm": "rpm", "kw": "kW", "c": "°C"}
_KINDS = {bool: "flag", int: "number", float: "number", Decimal: "number", date: "date"}


@dataclass(frozen=True)
class Setting:
    key: str
    kind: str
    """`choice`, `flag`, `number`, `date` or `text`."""
    default: object
    choices: tuple[str, ...] = ()

    @property
    def unit(self) -> str | None:
        return _UNITS.get(self.key.rpartition("_")[2])

    @property
    def title(self) -> str:
        return title(self.key.rpartition("_")[0] if self.unit else self.key)

    @property
    def label(self) -> str:
        return joined(", ", (self.title, self.unit and unit_text(self.unit)))


def settings(options_type: type[Any]) -> list[Setting]:
    hints = get_type_hints(options_type)
    return [
        _setting(field.name, hints[field.name], field.default) for field in fields(options_type)
    ]


def _setting(key: str, hint: Any, default: object) -> Setting:
    for arm in (hint, *get_args(hint)):
        if get_origin(arm) is Literal:
            return Setting(key, "choice", default, get_args(arm))
    arms = [arm for arm in (hint, *get_args(hint)) if isinstance(arm, type)]
    for arm in arms:
        if issubclass(arm, Enum):
            return Setting(key, "choice", default, tuple(each.value for each in arm))
    return Setting(key, next((_KINDS[arm] for arm in arms if arm in _KINDS), "text"), default)
