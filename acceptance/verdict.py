from collections.abc import Iterable
from enum import StrEnum


class Bin(StrEnum):
    """Where a part goes when it leaves the bench."""

    ACCEPT = "accept"
    REJECT = "reject"
    REVIEW = "review"
    RETEST = "retest"


class Verdict(StrEnum):
    """The six outcomes, each outranking those after it."""

    ABORTED = "aborted"
    ERROR = "error"
    FAIL = "fail"
    INCOMPLETE = "incomplete"
    REVIEW = "review"
    PASS = "pass"

    @property
    def stopped(self) -> bool:
        """Whether the test ended for a reason that says nothing about the part."""
        return self in (Verdict.ABORTED, Verdict.ERROR)

    @property
    def rank(self) -> int:
        """The worst comes first."""
        return _RANKS[self]

    @property
    def bin(self) -> Bin:
        bins = {Verdict.PASS: Bin.ACCEPT, Verdict.FAIL: Bin.REJECT, Verdict.REVIEW: Bin.REVIEW}
        return bins.get(self, Bin.RETEST)


_RANKS = {verdict: rank for rank, verdict in enumerate(Verdict)}


def worst(verdicts: Iterable[Verdict]) -> Verdict:
    """The verdict of a whole. A faulty bench outranks a failure, and nothing never passes."""
    return min(verdicts, key=_RANKS.__getitem__, default=Verdict.INCOMPLETE)
