"""How the verdicts on parts decide a lot."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum
from random import Random
from typing import Protocol

from acceptance.verdict import Verdict, worst
from acceptance.wording import _

WEARING_CHECKS = frozenset({"running_time", "elongation", "life", "cycles"})
"""A part that has been through one of these is not fit for use, even if it passed."""


class Disposition(StrEnum):
    """What may be done with a lot, after all its inspections."""

    ACCEPTED = "accepted"
    SORTED = "sorted"
    """It may be used once the parts that did not pass are taken out."""
    HELD = "held"
    REJECTED = "rejected"

    @property
    def releases(self) -> bool:
        return self in (Disposition.ACCEPTED, Disposition.SORTED)


@dataclass(frozen=True)
class Task:
    """One visit of one part to the bench."""

    unit: int
    """The part's place in the lot, counted from 1."""
    checks: tuple[str, ...]
    repeat: bool = False


class Examined(Protocol):
    @property
    def verdict(self) -> Verdict: ...

    @property
    def values(self) -> Mapping[str, Decimal]: ...

    def failed(self, check: str) -> bool: ...


Examine = Callable[[Task], Examined]


@dataclass(frozen=True)
class Decision:
    verdict: Verdict
    accepted: tuple[int, ...]
    """The units that may be used."""
    reasons: tuple[str, ...]


class Scheme(Protocol):
    def decide(self, examine: Examine, chance: Random) -> Decision:
        """Have parts examined until the lot is decided.

        The same chance and outcomes give the same tasks, so a half-done lot can be replayed.
        """


@dataclass(frozen=True)
class Sorting:
    """Every part is inspected and rejected singly. A sampled check decides the whole lot."""

    size: int
    checks: tuple[str, ...]
    sample_sizes: Mapping[str, int] = field(default_factory=dict)
    """The checks made on a sample only. One that fails is repeated on twice as many parts."""
    max_rejects: int | None = None
    companions: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """For a sampled check that cannot be repeated alone, the checks that it is made during."""

    def decide(self, examine: Examine, chance: Random) -> Decision:
        units = range(1, self.size + 1)
        draw = chance.sample(units, self.size) if self.sample_sizes else []
        samples = {check: draw[:count] for check, count in self.sample_sizes.items()}
        outcomes: dict[int, list[Examined]] = {unit: [] for unit in units}
        for unit in units:
            if checks := tuple(c for c in self.checks if c not in samples or unit in samples[c]):
                outcomes[unit].append(examine(Task(unit, checks)))

        reasons = []
        for check, sample in samples.items():
            if not _any_failed(check, sample, outcomes):
                continue
            # Parts not yet sampled come first; a small lot has to show some parts again.
            again = (draw[len(sample) :] + sample)[: 2 * len(sample)]
            checks = (*self.companions.get(check, ()), check)
            for unit in sorted(again):
                outcomes[unit].append(examine(Task(unit, checks, repeat=True)))
            if any(outcomes[unit][-1].failed(check) for unit in again):
                reason = _("The check '{check}' failed again on a double sample.", check=check)
                return Decision(Verdict.FAIL, (), (reason,))
            reasons.append(_("The check '{check}' passed on a double sample.", check=check))

        verdicts = {
            unit: worst(outcome.verdict for outcome in seen) if seen else Verdict.PASS
            for unit, seen in outcomes.items()
        }
        return self._sorted(verdicts, reasons)

    def _sorted(self, verdicts: Mapping[int, Verdict], reasons: list[str]) -> Decision:
        rejects = sum(verdict is Verdict.FAIL for verdict in verdicts.values())
        if rejects == self.size:
            return Decision(Verdict.FAIL, (), (*reasons, _("No part conforms.")))
        if self.max_rejects is not None and rejects > self.max_rejects:
            reason = _(
                "Rejected parts: {rejects}. The plan allows {allowed}.",
                rejects=rejects,
                allowed=self.max_rejects,
            )
            return Decision(Verdict.FAIL, (), (*reasons, reason))
        if rejects:
            reasons.append(_("Take the rejected parts out of the lot: {count}.", count=rejects))
        accepted = tuple(unit for unit, verdict in verdicts.items() if verdict is Verdict.PASS)
        rest = worst(verdict for verdict in verdicts.values() if verdict is not Verdict.FAIL)
        return Decision(rest, accepted, tuple(reasons))


def _any_failed(check: str, units: Sequence[int], outcomes: Mapping[int, list[Examined]]) -> bool:
    return any(outcome.failed(check) for unit in units for outcome in outcomes[unit])
