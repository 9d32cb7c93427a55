"""A part that is tested often enough will pass by chance, so such a pass goes to a person."""

from acceptance.wording import _
from bench.records.entries import Result, Retest
from bench.records.inspections import DECIDED
from bench.records.store import Records

USUALLY_ALLOWED = 1


def is_a_try(result: Result) -> bool:
    """One that was stopped or skipped has not shown how the part would do."""
    return result.verdict in DECIDED


def doubt_after(tries: int, allowed: int) -> str | None:
    """On a part's next result, when it has had so many tries."""
    if tries <= allowed:
        return None
    return _(
        "It passed on retest {count}, and retests allowed are {allowed}. A person decides.",
        count=tries,
        allowed=allowed,
    )


def doubt_on_retest(records: Records, retest: Retest | None, allowed: int) -> str | None:
    tries = 0
    while retest and isinstance(earlier := records.get(retest.of), Result):
        tries += is_a_try(earlier)
        retest = earlier.retest
    return doubt_after(tries, allowed)
