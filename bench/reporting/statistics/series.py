"""The values of one characteristic, in the order of time."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from acceptance.statistics.capability import Capability, capability
from acceptance.statistics.control import Subgroup


@dataclass(frozen=True)
class Series:
    quantity: str
    """Its name and unit, as on an axis."""
    subgroups: tuple[Subgroup, ...]
    lower: float | None = None
    upper: float | None = None
    simulated: bool = False
    subject: str = ""
    """Which parts these are, and of when."""
    serials: tuple[str, ...] = ()
    """The first of each subgroup, where subgroups are only numbered."""

    def capability(
        self, lower: float | None = None, upper: float | None = None, baseline: int | None = None
    ) -> Capability:
        """A limit given here takes the place of the series' own."""
        lower = self.lower if lower is None else lower
        upper = self.upper if upper is None else upper
        return capability(self.subgroups, lower, upper, baseline)


def by_label(readings: Iterable[tuple[str, float]]) -> tuple[Subgroup, ...]:
    gathered: dict[str, list[float]] = {}
    for label, value in readings:
        gathered.setdefault(label, []).append(value)
    return tuple(Subgroup(label, tuple(values)) for label, values in gathered.items())


def by_size(values: Sequence[float | None], size: int) -> tuple[Subgroup, ...]:
    """A missing value keeps its place."""
    return by_label((str(at // size + 1), v) for at, v in enumerate(values) if v is not None)
