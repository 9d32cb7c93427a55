"""A standard's calculation, set out so that an engineer can check it against the paper."""

from dataclasses import dataclass, field
from decimal import Decimal

from acceptance.limits import Source

Value = Decimal | int | str | tuple[str, ...] | None
"""None is a value that the standard's tables do not give. Round a float with `significant`."""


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

    def __getitem__(self, key: str) -> Value:
        return {step.key: step.value for step in self.steps}[key]

    @property
    def holds(self) -> bool:
        """Whether no check found a problem."""
        return all(step.holds is not False for step in self.steps)
