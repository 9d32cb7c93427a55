"""What a curve of force against travel shows."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from itertools import accumulate
from statistics import linear_regression
from typing import NamedTuple, Self

_REVERSAL = Decimal("0.05")
"""Of the whole travel. A smaller retreat is jitter, or a hold under force control."""
_CONTACT = Decimal("0.02")
_LOADED = Decimal("0.25")
"""Of the greatest force. Beyond it, a dip is no longer the slack before contact."""
_LOOP_STEPS = 200


class WindowEnd(NamedTuple):
    value: Decimal
    unit: str
    """mm, N, or % of the travel from contact to the greatest force."""


Window = tuple[WindowEnd, WindowEnd]
USUAL_WINDOW = WindowEnd(Decimal(30), "%"), WindowEnd(Decimal(70), "%")


class Rate(NamedTuple):
    n_mm: float
    window_mm: tuple[float, float]


@dataclass(frozen=True)
class Stroke:
    """One pass in one direction, put in the order of rising travel."""

    travel_mm: Sequence[Decimal]
    force_n: Sequence[Decimal]

    @property
    def length_mm(self) -> Decimal:
        return self.travel_mm[-1] - self.travel_mm[0]

    def covers(self, travel_mm: Decimal) -> bool:
        return self.travel_mm[0] <= travel_mm <= self.travel_mm[-1]

    def force_at(self, travel_mm: Decimal) -> Decimal:
        """Where the stroke first passes a travel that it covers."""
        after = bisect_left(self._reached_mm, travel_mm)
        if self.travel_mm[after] == travel_mm:
            return self.force_n[after]
        near_mm, far_mm = self.travel_mm[after - 1], self.travel_mm[after]
        near_n, far_n = self.force_n[after - 1], self.force_n[after]
        return near_n + (far_n - near_n) * (travel_mm - near_mm) / (far_mm - near_mm)

    def travel_at(self, force_n: Decimal) -> Decimal | None:
        """Where the stroke first rises to a force, if it does."""
        after = next((at for at, each in enumerate(self.force_n) if each >= force_n), None)
        if after is not None and self.force_n[after] == force_n:
            return self.travel_mm[after]
        if not after:
            return None
        near_mm, far_mm = self.travel_mm[after - 1], self.travel_mm[after]
        near_n, far_n = self.force_n[after - 1], self.force_n[after]
        return near_mm + (far_mm - near_mm) * (force_n - near_n) / (far_n - near_n)

    def place_of(self, end: WindowEnd, contact_mm: Decimal) -> Decimal | None:
        """The travel at a window's end, which may be given with either sign."""
        if end.unit == "N":
            return self.travel_at(abs(end.value))
        if end.unit == "%":
            travel_mm = contact_mm + end.value / 100 * (self.travel_mm[-1] - contact_mm)
            return travel_mm if self.covers(travel_mm) else None
        return next(filter(self.covers, (end.value, -end.value)), None)

    @cached_property
    def _reached_mm(self) -> list[Decimal]:
        return list(accumulate(self.travel_mm, max))


@dataclass(frozen=True)
class Hysteresis:
    gap_n: float
    """The most by which unloading falls short of loading, at one travel."""
    loss_percent: float
    """Of the work put in."""


@dataclass(frozen=True)
class Curve:
    """Force and travel both grow under load, whichever signs the machine gave them."""

    travel_mm: Sequence[Decimal]
    force_n: Sequence[Decimal]

    @classmethod
    def of(cls, travel_mm: Sequence[Decimal], force_n: Sequence[Decimal]) -> Self:
        if max(force_n) < -min(force_n):
            force_n = [-force for force in force_n]
        peak = _greatest(force_n)
        slack = min(range(peak or len(force_n)), key=lambda at: abs(force_n[at]))
        if travel_mm[peak] < travel_mm[slack]:
            travel_mm = [-travel for travel in travel_mm]
        return cls(travel_mm, force_n)

    def less_frame(self, stiffness_n_mm: Decimal) -> "Curve":
        """Without the travel that only bent the machine."""
        pairs = zip(self.travel_mm, self.force_n, strict=True)
        return Curve([travel - force / stiffness_n_mm for travel, force in pairs], self.force_n)

    @property
    def peak(self) -> tuple[Decimal, Decimal]:
        """The travel and the force."""
        at = _greatest(self.force_n)
        return self.travel_mm[at], self.force_n[at]

    @cached_property
    def cycles(self) -> list[tuple[Stroke, Stroke | None]]:
        """Each loading stroke, with the unloading that follows it."""
        cycles: list[tuple[Stroke, Stroke | None]] = []
        for start, end in _passes(self.travel_mm):
            travel, force = self.travel_mm[start : end + 1], self.force_n[start : end + 1]
            if travel[-1] > travel[0]:
                cycles.append((Stroke(travel, force), None))
            elif cycles:
                cycles[-1] = cycles[-1][0], Stroke(travel[::-1], force[::-1])
        return cycles

    def force_at(self, travel_mm: Decimal) -> Decimal | None:
        """On the last loading stroke that gets there: those before it pre-set the spring."""
        strokes = [loading for loading, _unloading in self.cycles if loading.covers(travel_mm)]
        return strokes[-1].force_at(travel_mm) if strokes else None

    def travel_at(self, force_n: Decimal) -> Decimal | None:
        """On the last loading stroke that rises to it."""
        found = (loading.travel_at(force_n) for loading, _unloading in reversed(self.cycles))
        return next((travel_mm for travel_mm in found if travel_mm is not None), None)

    def rate(self, window: Window = USUAL_WINDOW) -> Rate | None:
        """A least-squares line. None if the loading stroke does not span the window."""
        if (whole := self._main_cycle[0]) is None:
            return None
        peak = _greatest(whole.force_n)
        forces, peak_n = whole.force_n[: peak + 1], whole.force_n[peak]
        if peak_n <= 0:
            return None
        loaded = next(at for at, force in enumerate(forces) if force >= _LOADED * peak_n)
        contact = max((at for at in range(loaded) if forces[at] <= _CONTACT * peak_n), default=0)
        reached = list(accumulate(forces, max))
        kept = [at for at in range(peak + 1) if at < loaded or 2 * forces[at] > reached[at]]
        stroke = Stroke([whole.travel_mm[at] for at in kept], [forces[at] for at in kept])
        ends = [stroke.place_of(end, whole.travel_mm[contact]) for end in window]
        if ends[0] is None or ends[1] is None or ends[0] == ends[1]:
            return None
        low, high = sorted((ends[0], ends[1]))
        points = [(mm, stroke.force_at(mm)) for mm in (low, high)]
        pairs = zip(stroke.travel_mm, stroke.force_n, strict=True)
        points += [(mm, force) for mm, force in pairs if low < mm < high]
        travels_mm, forces_n = ([*map(float, each)] for each in zip(*points, strict=True))
        slope = linear_regression(travels_mm, forces_n).slope
        return Rate(slope, (abs(float(low)), abs(float(high))))

    @cached_property
    def hysteresis(self) -> Hysteresis | None:
        """Over the travel that loading and unloading share."""
        loading, unloading = self._main_cycle
        if loading is None or unloading is None:
            return None
        start_mm = max(loading.travel_mm[0], unloading.travel_mm[0])
        step_mm = (loading.travel_mm[-1] - start_mm) / _LOOP_STEPS
        middles = [start_mm + step_mm * (2 * step + 1) / 2 for step in range(_LOOP_STEPS)]
        gaps = [loading.force_at(mm) - unloading.force_at(mm) for mm in middles]
        work = sum(map(loading.force_at, middles))
        return Hysteresis(float(max(gaps)), float(100 * sum(gaps) / work)) if work > 0 else None

    @cached_property
    def _main_cycle(self) -> tuple[Stroke | None, Stroke | None]:
        """The last that is not a mere return to the start."""
        longest_mm = max((cycle[0].length_mm for cycle in self.cycles), default=0)
        full = [cycle for cycle in self.cycles if 2 * cycle[0].length_mm >= longest_mm]
        return full[-1] if full else (None, None)


def dropouts(travel_mm: Sequence[Decimal], force_n: Sequence[Decimal]) -> set[int]:
    """The points at which a channel alone, or both, read next to nothing for one reading."""
    in_travel, in_force = _dips(travel_mm), _dips(force_n)

    def goes_on(values: Sequence[Decimal], at: int) -> bool:
        return (values[at] - values[at - 1]) * (values[at + 1] - values[at]) >= 0

    def comes_back(at: int) -> bool:
        steps = (travel_mm[at - 1] - travel_mm[each] for each in (at - 2, at + 1))
        return at > 1 and 4 * max(map(abs, steps)) < abs(travel_mm[at - 1])

    return (
        {at for at in in_force if goes_on(travel_mm, at)}
        | {at for at in in_travel if goes_on(force_n, at)}
        | set(filter(comes_back, in_travel & in_force))
    )


def _dips(values: Sequence[Decimal]) -> set[int]:
    sizes = [abs(value) for value in values]
    noise = _REVERSAL * max(sizes)
    return {
        at
        for at in range(1, len(sizes) - 1)
        if max(noise, 10 * sizes[at]) < min(sizes[at - 1], sizes[at + 1])
        and values[at - 1] * values[at + 1] > 0
    }


def _greatest(values: Sequence[Decimal]) -> int:
    return max(range(len(values)), key=values.__getitem__)


def _passes(travel_mm: Sequence[Decimal]) -> Iterator[tuple[int, int]]:
    """The first and last point of each stretch between two reversals."""
    reversal_mm = _REVERSAL * (max(travel_mm) - min(travel_mm))
    low = high = 0
    for at, travel in enumerate(travel_mm):
        low = at if travel < travel_mm[low] else low
        high = at if travel > travel_mm[high] else high
        if travel_mm[high] - travel_mm[low] > reversal_mm:
            break
    else:
        return
    start, end = sorted((low, high))
    direction = 1 if low < high else -1
    for at in range(end, len(travel_mm)):
        advance_mm = direction * (travel_mm[at] - travel_mm[end])
        if advance_mm > 0:
            end = at
        elif -advance_mm > reversal_mm:
            yield start, end
            start, end, direction = end, at, -direction
    yield start, end
