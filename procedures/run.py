from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, NamedTuple

from acceptance.uncertainty import Influence
from acceptance.units import significant
from procedures.aim import Aim
from procedures.dialogue import Dialogue
from procedures.progress import Progress, Trend
from procedures.rig import Rig


@dataclass(frozen=True)
class Observation:
    """A figure that is reported but not judged."""

    name: str
    unit: str
    value: Decimal


class Stray(NamedTuple):
    """By how much an instrument has been seen to disagree with itself."""

    source: str
    amount: float
    cause: str


@dataclass
class Findings:
    """Gathered as a test goes, so that one cut short still shows what it had."""

    values: dict[str, Decimal | float] = field(default_factory=dict)
    """By the names of the limits and conditions that the procedure declared."""
    influences: dict[str, tuple[Influence, ...]] = field(default_factory=dict)
    """The readings behind each value, from which the runner finds its uncertainty."""
    observations: dict[str, Observation] = field(default_factory=dict)
    attributes: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    curve: list[tuple[float, float]] = field(default_factory=list)
    """Height in millimetres and force in newtons, along the measuring stroke."""
    turning: list[tuple[float, float]] = field(default_factory=list)
    """Degrees of a belt's turn, and its centre distance in millimetres."""
    trend: Trend | None = None
    blame: str | None = None
    """Why the bench, and not the part, is to blame for these values."""
    strays: list[Stray] = field(default_factory=list)
    """The bench is to blame if one of these is enough to tip a verdict."""
    doubts: list[str] = field(default_factory=list)
    """Why the readings make the part or a typed value implausible. A person then decides."""
    doubts_of_a_pass: list[str] = field(default_factory=list)
    """The same, where a part that fails is bad whichever part it is."""

    def measure(self, name: str, value: Decimal | float, *influences: Influence) -> None:
        self.values[name] = value
        self.influences[name] = influences

    def measure_directly(self, name: str, value: Decimal | float, source: str) -> None:
        """A value that is just what one instrument or hand tool showed."""
        self.measure(name, value, Influence(source, reading=float(value)))

    def observe(self, name: str, unit: str, value: float, digits: int = 4) -> None:
        self.observations[name] = Observation(name, unit, significant(value, digits))


@dataclass(frozen=True)
class Run:
    """All that a procedure has to work with."""

    rig: Rig
    operator: Dialogue
    findings: Findings
    serial: str
    step: Callable[[str, str], None]
    """Announces the step now beginning, by a key and a text for people."""
    note: Callable[[str], None]
    """Tells the operator at once, and logs it."""
    memory: Any
    """A long test's `memory_type`, as it was last saved if the test has been resumed."""
    save: Callable[[], None]
    """Stores the memory. Call it, or `progress`, only with the axis at rest."""
    progress: Callable[[Progress], None]
    """Shows how far a long test has got, and stores its memory every so often."""
    aim: Callable[[Aim], None] = lambda _aim: None
    """Shows where a person is to bring a hand stand, until the next step."""
