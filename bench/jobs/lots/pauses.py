"""Between the parts of a lot, an operator may retest the last one or skip the next."""

from acceptance.wording import _
from bench.records.entries import Retest
from procedures import Prompt
from procedures.operator import YES

PAUSES = ("next", "conclude")
MAY_RETEST = ("serial", *PAUSES)
"""The keys of the prompts at which an operator may raise `Again` in place of an answer."""
MAY_SKIP = ("serial", "next", "load")
"""Likewise for `Skipped`. Nothing has been measured by then, so no failure can be hidden."""


class Again(Exception):
    def __init__(self, retest: Retest) -> None:
        super().__init__(retest.reason)
        self.retest = retest


def next_part(serial: str) -> Prompt:
    return Prompt("next", _("Take the next part: {serial}.", serial=serial), "action", (YES,))


def conclusion() -> Prompt:
    return Prompt("conclude", _("No more parts are needed. Conclude the lot."), "action", (YES,))
