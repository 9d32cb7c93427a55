"""All that a front shows of a station, as one value that never changes."""

from dataclasses import dataclass, replace
from enum import StrEnum

from bench.events import Event, LotBegan, Notice, Step, Stopped, TestBegan
from bench.records.entries import LotResult, Result
from procedures import Prompt, Sample, Subject

_MOST_POINTS = 600
_MOST_NOTICES = 20


class Halt(StrEnum):
    """How a request to stop stands."""

    REQUESTED = "requested"
    CONFIRMED = "confirmed"
    UNCONFIRMED = "unconfirmed"


@dataclass(frozen=True)
class Question:
    id: str
    """An answer names its question, so that a late or repeated one cannot answer the next."""
    prompt: Prompt
    subject: Subject
    hint: str | None = None
    """On a simulated bench, what the person would have seen or measured."""


@dataclass(frozen=True)
class Trail:
    """The polls of a test, thinned evenly as it grows."""

    samples: tuple[Sample, ...] = ()
    stride: int = 1

    def with_poll(self, sample: Sample, number: int) -> "Trail":
        if number % self.stride:
            return self
        if len(self.samples) < _MOST_POINTS:
            return Trail((*self.samples, sample), self.stride)
        return Trail((*self.samples[::2], sample), 2 * self.stride)


@dataclass(frozen=True)
class State:
    """Once a job has ended, this goes on showing it until the next begins."""

    version: int = 0
    """Grows with every change."""
    busy: bool = False
    operator: str | None = None
    lot: LotBegan | None = None
    test: TestBegan | None = None
    """The one under way, or else the last."""
    step: Step | None = None
    question: Question | None = None
    sample: Sample | None = None
    """The last poll. None unless the instruments are being polled, so it is never stale."""
    polls: int = 0
    trail: Trail = Trail()
    notices: tuple[str, ...] = ()
    halt: Halt | None = None
    alarms: tuple[str, ...] = ()
    """A motor that may be running, or a load that is still held."""
    result: Result | None = None
    """The verdict on `test`, once it is stored."""
    results: tuple[Result, ...] = ()
    """Of the whole job, oldest first."""
    lot_result: LotResult | None = None
    failure: str | None = None
    """Why the job ended with no stored verdict."""

    def after(self, event: Event) -> "State":
        match event:
            case Sample():
                trail = self.trail.with_poll(event, self.polls)
                return replace(self, sample=event, polls=self.polls + 1, trail=trail)
            case Step():
                return replace(self, step=event)
            case Notice():
                return replace(self, notices=(*self.notices, event.text)[-_MOST_NOTICES:])
            case TestBegan():
                return replace(self, test=event, result=None, polls=0, trail=Trail(), notices=())
            case Stopped():
                return self._stopped(event)
            case Result():
                return replace(self, result=event, results=(*self.results, event))
            case LotBegan():
                return replace(self, lot=event, results=event.earlier)
            case LotResult():
                return replace(self, lot_result=event)
        return self

    def ended(self, failure: str | None) -> "State":
        # A stop between parts has no motor to read back: each test ends by confirming its own.
        halt = Halt.CONFIRMED if self.halt is Halt.REQUESTED else self.halt
        return replace(
            self, busy=False, step=None, question=None, sample=None, halt=halt, failure=failure
        )

    def _stopped(self, event: Stopped) -> "State":
        halt = (self.halt and Halt.CONFIRMED) if event.confirmed else Halt.UNCONFIRMED
        return replace(self, halt=halt, alarms=event.alarms, step=None, sample=None)
