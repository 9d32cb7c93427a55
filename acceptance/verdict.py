from collections.abc import Iterable
from enum import StrEnum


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


_RANKS = {verdict: rank for rank, verdict in enumerate(Verdict)}


def worst(verdicts: Iterable[Verdict]) -> Verdict:
    """The verdict of a whole. A faulty bench outranks a failure, and nothing never passes."""
    return min(verdicts, key=_RANKS.__getitem__, default=Verdict.INCOMPLETE)
