"""A standard's calculation, set out so that an engineer can check it against the paper."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, fields, replace
from decimal import Decimal
from typing import TYPE_CHECKING

from acceptance.errors import BadInput, cannot_use
from acceptance.limits import Source
from acceptance.units import plain, quantity, significant
from acceptance.wording import _, as_text, suggestion

if TYPE_CHECKING:
    from _typeshed import DataclassInstance

Value = Decimal | int | str | tuple[str, ...] | None
"""None is a value that the standard's tables do not give. Round a float with `significant`."""

_SHAKY = ("recalled", "doubtful", "assumed", "estimate")
_DIGITS = 5


@dataclass(frozen=True)
class Step:
    key: str
    """The value's name for programs, ending in its unit."""
    text: str
    value: Value
    unit: str
    source: Source
    working: str = ""
    """The formula, or the figures that went in."""
    holds: bool | None = None
    """For a step that is a check."""


@dataclass
class Calculation:
    subject: str
    standard: str
    steps: list[Step] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    """What the designer should think again about."""
    notes: list[str] = field(default_factory=list)
    """What the figures rest on."""
    candidates: list["Calculation"] = field(default_factory=list)
    """All the designs that would do, best first."""
    columns: dict[str, str] = field(default_factory=dict)
    """The keys by which people compare the candidates, with their headings."""

    def add(
        self,
        key: str,
        text: str,
        value: Value,
        unit: str,
        source: Source,
        working: str = "",
        holds: bool | None = None,
    ) -> None:
        self.steps.append(Step(key, text, value, unit, source, working, holds))

    def figure(
        self,
        key: str,
        text: str,
        value: float | None,
        unit: str,
        source: Source,
        working: str = "",
        holds: bool | None = None,
    ) -> None:
        """Add a step whose value was computed in floating point."""
        rounded = None if value is None else significant(value, _DIGITS)
        self.add(key, text, rounded, unit, source, working, holds)

    def __getitem__(self, key: str) -> Value:
        return {step.key: step.value for step in self.steps}[key]

    @property
    def holds(self) -> bool:
        """Whether no check found a problem."""
        return all(step.holds is not False for step in self.steps)


def doubts_of(sources: Iterable[Source]) -> list[str]:
    statuses = " ".join(source.status for source in sources)
    return [word for word in _SHAKY if word in statuses]


def resting_on(own: Source, *inputs: Source) -> Source:
    """A step's source, marked with every doubt about the figures that went into it."""
    doubts = doubts_of((own, *inputs))
    return replace(own, status=", ".join(doubts)) if doubts else own


def keep_exact(figures: "DataclassInstance") -> None:
    """Turn the floats that a frozen dataclass was given into the decimals that were typed."""
    for each in fields(figures):
        object.__setattr__(figures, each.name, _exact(getattr(figures, each.name)))


def _exact(value: object) -> object:
    if isinstance(value, list | tuple):
        return tuple(map(_exact, value))
    if isinstance(value, bool) or not isinstance(value, int | float):
        return value
    if not math.isfinite(value):
        raise BadInput(_("'{text}' is not a number.", text=value))
    return Decimal(str(value))


def require_among(word: str | None, known: Sequence[str]) -> None:
    if word is not None and word not in known:
        raise cannot_use(word, suggestion(word, known))


def require_within(
    what: str, value: float | Decimal | None, lowest: float, highest: float, unit: str = ""
) -> None:
    if value is not None and not lowest <= value <= highest:
        raise BadInput(
            _(
                "{what} must be from {low} to {high}, not {value}.",
                what=what,
                low=plain(significant(lowest)),
                high=quantity(significant(highest), unit),
                value=value if isinstance(value, int) else as_text(value, "g"),
            )
        )
