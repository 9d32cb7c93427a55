"""What a bench tells those who watch it."""

import logging
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from acceptance import Specification
from bench.records.entries import Interruption, LotResult, Result
from procedures import Sample, Subject
from procedures.aim import Aim
from procedures.progress import Progress
from procedures.window import Window

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class LotBegan:
    job: str
    lot: str
    part: str
    size: int
    earlier: tuple[Result, ...] = ()
    """The results that a resumed lot already has."""
    sample_size: int | None = None
    """Where an AQL has only a sample inspected."""


@dataclass(frozen=True)
class TestBegan:
    __test__ = False  # Not one for pytest to collect.

    procedure: str
    subject: Subject
    specification: Specification
    window: Window | None = None
    interruptions: tuple[Interruption, ...] = ()


@dataclass(frozen=True)
class Step:
    key: str
    text: str


@dataclass(frozen=True)
class Notice:
    """Something that the record's log holds too, such as a glitch that was ridden out."""

    text: str


@dataclass(frozen=True)
class Stopped:
    """The motors have been told to stop. With no alarm, all are at rest and nothing is loaded."""

    confirmed: bool
    alarms: tuple[str, ...]


Event = (
    LotBegan | TestBegan | Step | Aim | Sample | Progress | Notice | Stopped | Result | LotResult
)
"""A result is announced only once it has been stored."""

Watcher = Callable[[Event], None]
"""Called from the loop that guards the motors, so it must return at once."""


def broadcast(watchers: Iterable[Watcher]) -> Watcher:
    """One watcher that tells many. One that fails cannot upset a test, or the others."""
    listening = list(watchers)
    failed: set[int] = set()

    def tell(event: Event) -> None:
        for watcher in listening:
            try:
                watcher(event)
            except Exception:  # noqa: BLE001 - Logged below.
                if id(watcher) not in failed:
                    failed.add(id(watcher))
                    _log.exception("A watcher failed")

    return tell
