"""All that a front shows of a station, as one value that never changes."""

from collections import Counter
from dataclasses import dataclass, replace
from enum import StrEnum

from acceptance import Verdict
from acceptance.verdict import worst
from bench.jobs.lots.pauses import MAY_RETEST, MAY_SKIP
from bench.records.entries import LotResult, Override, Result, standing
from bench.service.orders import SingleTest
from bench.station.events import Event, LotBegan, Notice, Step, Stopped, TestBegan
from procedures import Prompt, Sample, Subject
from procedures.aim import Aim
from procedures.progress import Progress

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
    order: SingleTest | None = None
    override: Override | None = None
    """Of that order. It holds for its retests too."""
    lot: LotBegan | None = None
    test: TestBegan | None = None
    """The one under way, or else the last."""
    step: Step | None = None
    aim: Aim | None = None
    question: Question | None = None
    sample: Sample | None = None
    """The last poll. None unless the instruments are being polled, so it is never stale."""
    has_gauge: bool = True
    """Where heights are typed instead, the span of a poll means nothing."""
    polls: int = 0
    trail: Trail = Trail()
    progress: Progress | None = None
    notices: tuple[str, ...] = ()
    halt: Halt | None = None
    alarms: tuple[str, ...] = ()
    """A motor that may be running, or a load that is still held."""
    warnings: tuple[str, ...] = ()
    """What the plant finds wrong with this station. Testing goes on."""
    held_n: float | None = None
    """The last force before the stop, for as long as the alarm is of that load alone."""
    force_n: float | None = None
    """What the cell shows while a prompt waits."""
    outcome: str | None = None
    """What a job that set the station up has found."""
    result: Result | None = None
    """The verdict on `test`, once it is stored."""
    results: tuple[Result, ...] = ()
    """Of the whole job, oldest first."""
    lot_result: LotResult | None = None
    failure: str | None = None
    """Why the job ended with no stored verdict."""
    resumable: str | None = None
    """The job's number, if it has ended but can go on."""

    @property
    def decided(self) -> LotResult | None:
        """The lot, if it was carried to its end."""
        return (
            None if self.lot_result is None or self.lot_result.verdict.stopped else self.lot_result
        )

    @property
    def counts(self) -> Counter[Verdict]:
        """Of the parts tested so far, each counted once."""
        by_unit: dict[int, list[Verdict]] = {}
        for result in standing(self.results):
            if not result.verdict.stopped:
                by_unit.setdefault(result.unit, []).append(result.verdict)
        return Counter(map(worst, by_unit.values()))

    @property
    def retestable(self) -> Result | None:
        if self.lot:
            pausing = self.question and self.question.prompt.key in MAY_RETEST
            last = self.results[-1] if pausing and self.results else None
            return None if last is None or last.verdict.stopped else last
        return self.result if self.order and not (self.busy or self.resumable) else None

    @property
    def skippable(self) -> bool:
        return bool(self.lot and self.question and self.question.prompt.key in MAY_SKIP)

    def after(self, event: Event) -> "State":  # noqa: C901 - One case for each event.
        match event:
            case Sample():
                trail = self.trail.with_poll(event, self.polls)
                # A new job has heard from the motors, so only a load can be left of an alarm.
                held_n = event.force_n if self.alarms and self.held_n is None else self.held_n
                return replace(self, sample=event, polls=self.polls + 1, trail=trail, held_n=held_n)
            case Progress():  # A resumed test has taken over the load that its stop left.
                return replace(self, progress=event, alarms=(), held_n=None)
            case Step():
                return replace(self, step=event, aim=None)
            case Aim():
                return replace(self, aim=event)
            case Notice():
                return replace(self, notices=(*self.notices, event.text)[-_MOST_NOTICES:])
            case TestBegan():
                return self._begun(event)
            case Stopped():
                return self._stopped(event)
            case Result():
                return self._judged(event)
            case LotBegan():
                return replace(self, lot=event, results=event.earlier)
            case LotResult():
                return replace(self, lot_result=event)
        return self

    def ended(self, failure: str | None, resumable: str | None = None) -> "State":
        # A stop between parts has no motor to read back: each test ends by confirming its own.
        halt = Halt.CONFIRMED if self.halt is Halt.REQUESTED else self.halt
        idle = replace(self, busy=False, step=None, question=None, sample=None, force_n=None)
        return replace(idle, halt=halt, failure=failure, resumable=resumable)

    def _begun(self, test: TestBegan) -> "State":
        blank = replace(self, result=None, progress=None, polls=0, trail=Trail(), notices=())
        return replace(blank, test=test)

    def _judged(self, result: Result) -> "State":
        """A part that was skipped never began, so what is on show is another's."""
        began = self.test and self.test.subject.unit == result.unit
        shown = self if began else replace(self, test=None, progress=None, trail=Trail())
        return replace(shown, result=result, results=(*self.results, result))

    def _stopped(self, event: Stopped) -> "State":
        halt = (self.halt and Halt.CONFIRMED) if event.confirmed else Halt.UNCONFIRMED
        last_n = self.sample.force_n if self.sample else self.force_n or self.held_n or 0.0
        held_n = last_n if event.confirmed and event.alarms else None
        return replace(self, halt=halt, alarms=event.alarms, held_n=held_n, step=None, sample=None)
