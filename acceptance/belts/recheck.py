"""Belts that were marked and matched before they were stored or carried."""

from dataclasses import dataclass, replace
from decimal import Decimal
from random import Random

from acceptance.lots import Decision, Examine, Examined, Scheme, Task
from acceptance.units import plain
from acceptance.verdict import Verdict
from acceptance.wording import _


@dataclass(frozen=True)
class Recheck:
    """A belt may have left its marked group, provided that its set still meets the spread.

    The belts come set by set, so the first `set_size` of them are the first set.
    """

    scheme: Scheme
    size: int
    set_size: int
    spread_mm: Decimal

    def decide(self, examine: Examine, chance: Random) -> Decision:
        lengths_mm: dict[int, Decimal] = {}

        def noting(task: Task) -> Examined:
            examined = examine(task)
            if "length" in examined.values:
                lengths_mm[task.unit] = examined.values["length"]
            return examined

        decision = self.scheme.decide(noting, chance)
        whole: list[int] = []
        reasons, accepted = list(decision.reasons), set(decision.accepted)
        for number, first in enumerate(range(1, self.size + 1, self.set_size), start=1):
            units = range(first, first + self.set_size)
            if not all(unit in accepted and unit in lengths_mm for unit in units):
                continue
            own_mm = [lengths_mm[unit] for unit in units]
            if (spread_mm := max(own_mm) - min(own_mm)) <= self.spread_mm:
                whole += units
                continue
            reasons.append(
                _(
                    "Set {number} spreads over {spread} mm, and {allowed} mm is allowed.",
                    number=number,
                    spread=plain(spread_mm),
                    allowed=plain(self.spread_mm),
                )
            )
        if len(reasons) > len(decision.reasons):
            return Decision(Verdict.FAIL, (), tuple(reasons))
        return replace(decision, accepted=tuple(whole))
