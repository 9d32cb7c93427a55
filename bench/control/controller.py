"""Runs one job at a time on a thread of its own. Any thread may give it orders."""

import logging
import threading
from collections.abc import AsyncIterator, Callable, Iterator, Sequence
from concurrent.futures import Future
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any, Self

from acceptance import BadInput
from acceptance.wording import _
from bench.api import Bench
from bench.control.board import Board
from bench.control.desk import Desk, Reply
from bench.control.orders import SingleTest
from bench.control.state import Halt, State
from bench.events import Event, Watcher
from bench.files.names import checked_name
from bench.lots.plan import Plan, make_procedure
from bench.records.errors import RecordsError
from bench.records.store import Records
from bench.station.site import Site
from bench.station.station import Station
from procedures.procedure import AnyProcedure

_log = logging.getLogger(__name__)

_REMEMBERED_REQUESTS = 1000


class Conflict(BadInput):
    """The order is sound, but the station is not in a state to take it."""


@dataclass
class _Job:
    bench: Bench
    desk: Desk
    accepted: Future[None] = field(default_factory=Future)
    """Settled when the job first shows itself, or is refused."""
    ended: threading.Event = field(default_factory=threading.Event)
    stop_reason: str | None = None


@dataclass
class _Attended:
    """A site whose simulated operator lends hands to a person, instead of answering."""

    site: Site
    desk: Desk

    @contextmanager
    def open(self, procedure: AnyProcedure | None) -> Iterator[Station]:
        with self.site.open(procedure) as station:
            self.desk.hands, station.operator = station.operator, None
            yield station

    def describe(self) -> dict[str, Any]:
        return self.site.describe()


class Controller:
    """An order to start returns once the job is under way, or raises `BadInput` with no move made.

    One that repeats an earlier `request` starts nothing, and ends as the first did.
    """

    def __init__(self, site: Site, records: Records, watchers: Sequence[Watcher] = ()) -> None:
        self.site = site
        self.records = records
        self.watchers = list(watchers)
        """These hear every event, on the control loop. Viewers use `follow` instead."""
        self._board = Board()
        self._lock = threading.Lock()
        self._job: _Job | None = None
        self._requests: dict[str, Future[None]] = {}
        self._closed = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_exception: object) -> None:
        self.close()

    @property
    def state(self) -> State:
        return self._board.state

    def follow(self, every_s: float = 0.1) -> AsyncIterator[State]:
        """The present state, and then the newest after each change, no oftener than this."""
        return self._board.follow(every_s)

    def wait_for(self, wanted: Callable[[State], object], timeout_s: float) -> State:
        """Raises `TimeoutError`."""
        return self._board.wait_for(wanted, timeout_s)

    def start_test(self, test: SingleTest, operator: str, request: str | None = None) -> None:
        def run(bench: Bench) -> None:
            name = make_procedure(test.procedure, test.part, test.options, test.checks).name
            bench.run(
                name, test.part, test.serial, lot=test.lot, checks=test.checks, options=test.options
            )

        self._start(run, operator, request)

    def start_lot(self, plan: Plan, operator: str, request: str | None = None) -> None:
        self._start(lambda bench: bench.inspect(plan), operator, request)

    def answer(self, question: str, text: str) -> None:
        self._reply(question, text)

    def stop(self, reason: str | None = None) -> None:
        """Returns at once. `State.halt` tells when the motors are known to be at rest."""
        with self._lock:
            if job := self._job:
                job.stop_reason = job.stop_reason or reason or _("Stopped by the operator.")
                self._board.change(lambda state: replace(state, halt=state.halt or Halt.REQUESTED))
                job.bench.stop(job.stop_reason)
                job.desk.close(job.stop_reason)

    def shut_down(self) -> None:
        """Stop the bench and take no more orders. Returns at once."""
        self._closed = True
        self.stop(_("Stopped because the server was shut down."))

    def close(self) -> None:
        """Shut down, and wait for the motors to rest and the record to be stored."""
        self.shut_down()
        if job := self._job:
            job.ended.wait()

    def _reply(self, question: str, reply: Reply) -> None:
        job = self._job
        if not (job and job.desk.reply(question, reply)):
            raise Conflict(_("That prompt is no longer waiting for an answer."))

    def _start(self, work: Callable[[Bench], object], operator: str, request: str | None) -> None:
        operator = checked_name(operator)
        with self._lock:
            accepted = self._requests.get(request) if request else None
            if accepted is None:
                accepted = self._launch(work, operator).accepted
            if request:
                self._requests[request] = accepted
                if len(self._requests) > _REMEMBERED_REQUESTS:
                    del self._requests[next(iter(self._requests))]
        accepted.result()

    def _launch(self, work: Callable[[Bench], object], operator: str) -> _Job:
        if self._closed:
            raise Conflict(_("The station is shutting down."))
        if self._job:
            raise Conflict(_("The bench is busy with another test."))
        desk = Desk(self._board)
        bench = Bench(_Attended(self.site, desk), self.records, desk, operator_name=operator)
        job = self._job = _Job(bench, desk)
        bench.watchers += [lambda event: self._watch(job, event), *self.watchers]
        desk.on_asking = lambda: self._accept(job)
        before = self.state
        self._board.change(lambda state: State(busy=True, operator=operator, alarms=state.alarms))
        threading.Thread(target=self._work, args=(job, work, before), name="bench").start()
        return job

    def _work(self, job: _Job, work: Callable[[Bench], object], before: State) -> None:
        failure: Exception | None = None
        try:
            work(job.bench)
        except Exception as error:  # noqa: BLE001 - The fronts must hear that the job has ended.
            failure = error
            if not isinstance(error, BadInput | RecordsError):
                _log.exception("A job failed inside")
        refused = failure is not None and not job.accepted.done()
        with self._lock:
            self._board.change(lambda state: before if refused else state.ended(_told(failure)))
            self._job = None
        if refused:
            job.accepted.set_exception(failure)
        self._accept(job)
        job.ended.set()

    def _watch(self, job: _Job, event: Event) -> None:
        if job.stop_reason:  # A bench forgets a stop that came before its job began.
            job.bench.stop(job.stop_reason)
        self._board.change(lambda state: state.after(event))
        self._accept(job)

    def _accept(self, job: _Job) -> None:
        if not job.accepted.done():
            job.accepted.set_result(None)


def _told(failure: Exception | None) -> str | None:
    if failure is None:
        return None
    if isinstance(failure, RecordsError):
        return _("{cause} There is no verdict.", cause=failure)
    if isinstance(failure, BadInput):
        return str(failure)
    return _("Internal fault: {cause}", cause=repr(failure))
