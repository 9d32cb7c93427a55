from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Protocol

from acceptance.limits import Limit, Measurement
from acceptance.verdict import Verdict
from acceptance.wording import Own


@dataclass(frozen=True)
class Specification:
    """What a part must meet, and the conditions that a bench must hold to find out."""

    part: str
    standard: str
    limits: tuple[Limit, ...]
    conditions: tuple[Limit, ...] = ()
    notes: tuple[str, ...] = ()
    unchecked: tuple[str, ...] = ()
    """The part's other characteristics, on which a verdict by this specification is silent."""

    def __getitem__(self, name: str) -> Limit:
        for limit in self.limits + self.conditions:
            if limit.name == name:
                return limit
        raise KeyError(name)

    def only(self, names: Collection[str]) -> "Specification":
        """The share of this specification that one test covers."""
        left_out = tuple(limit.name for limit in self.limits if limit.name not in names)
        return replace(
            self,
            limits=tuple(limit for limit in self.limits if limit.name in names),
            conditions=tuple(limit for limit in self.conditions if limit.name in names),
            unchecked=self.unchecked + left_out,
        )

    def with_own_names(self, known: "Specification") -> "Specification":
        """With each name that `known` lacks marked as a lab's own."""
        ours = {each.name for each in known.limits + known.conditions}

        def marked(limits: tuple[Limit, ...]) -> tuple[Limit, ...]:
            return tuple(m if m.name in ours else replace(m, name=Own(m.name)) for m in limits)

        return replace(self, limits=marked(self.limits), conditions=marked(self.conditions))

    def judge(self, values: Mapping[str, Decimal | float]) -> tuple[Measurement, ...]:
        """Judge every limit and condition. A missed condition is the bench's fault."""
        measurements = [limit.judge(values.get(limit.name)) for limit in self.limits]
        for condition in self.conditions:
            held = condition.judge(values.get(condition.name))
            if held.verdict is Verdict.FAIL:
                held = replace(held, verdict=Verdict.ERROR)
            measurements.append(held)
        if any(taken.verdict is Verdict.ERROR for taken in measurements[len(self.limits) :]):
            return voided(measurements)
        return tuple(measurements)


def voided(
    measurements: Collection[Measurement], verdict: Verdict = Verdict.ERROR
) -> tuple[Measurement, ...]:
    """The measurements of a test that went wrong: the values stand, but none passes or fails."""
    return tuple(
        taken if taken.value is None else replace(taken, verdict=verdict) for taken in measurements
    )


class Part(Protocol):
    @property
    def designation(self) -> str:
        """The full designation. That of a standard part is one that `parse_part` reads back."""

    @property
    def specification(self) -> Specification: ...
