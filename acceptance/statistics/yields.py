"""How many parts pass at the first attempt, and on what the others fail."""

from collections import Counter
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

from acceptance.errors import BadInput
from acceptance.verdict import Verdict, worst
from acceptance.wording import _


class Attempt(NamedTuple):
    specimen: Hashable
    test: Hashable
    verdict: Verdict
    failures: tuple[str, ...]


class Cause(NamedTuple):
    name: str
    failures: int
    percent: float
    cumulative_percent: float


@dataclass(frozen=True)
class Yield:
    tested: int
    passed: int
    failed: int
    pareto: tuple[Cause, ...]

    @property
    def undecided(self) -> int:
        return self.tested - self.passed - self.failed

    @property
    def percent(self) -> float:
        return 100 * self.passed / self.tested


def first_pass_yield(attempts: Iterable[Attempt]) -> Yield:
    """Attempts come oldest first. One that the bench or a person broke off is no attempt."""
    firsts: dict[Hashable, dict[Hashable, Attempt]] = {}
    for attempt in attempts:
        if not attempt.verdict.stopped:
            firsts.setdefault(attempt.specimen, {}).setdefault(attempt.test, attempt)
    if not firsts:
        raise BadInput(_("No part was tested to the end, so there is no yield."))
    verdicts = Counter(worst(each.verdict for each in tests.values()) for tests in firsts.values())
    causes = Counter(
        name for tests in firsts.values() for each in tests.values() for name in each.failures
    )
    ranked, total = causes.most_common(), causes.total()
    running = accumulate(count for _name, count in ranked)
    pareto = tuple(
        Cause(name, count, 100 * count / total, 100 * so_far / total)
        for (name, count), so_far in zip(ranked, running, strict=True)
    )
    return Yield(len(firsts), verdicts[Verdict.PASS], verdicts[Verdict.FAIL], pareto)
