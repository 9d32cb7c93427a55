"""Runs one job at a time on a thread of its own. Any thread may give it orders."""

import logging
import threading
from collections.abc import AsyncIterator, Callable, Sequence
from concurrent.futures import Future
from dataclasses import replace
from functools import partial
from typing import Self

from acceptance import BadInput, Part
from acceptance.wording import _
from bench.api import Bench
from bench.control.board import Board
from bench.control.desk import Reply
from bench.control.dials import Dial, Dials
from bench.control.job import Job
from bench.control.orders import SingleTest
from bench.control.state import Halt, State
from bench.files.names import checked_name, checked_reason
from bench.files.parts import Pinned, part_named, pinned_within
from bench.lots.pauses import Again
from bench.lots.plan import Plan, make_procedure
from bench.records.entries import LotResult, Override, Result, Retest
from bench.records.errors import RecordsError
from bench.records.store import Records
from bench.records.unfinished import Unfinished
from bench.runner.resuming import interrupted, is_resumable
from bench.runner.stop_request import Skipped
from bench.station.events import Step, Watcher
from bench.station.site import Site, StationFile

_log = logging.getLogger(__name__)

_REMEMBERED_REQUESTS = 1000

_Work = Callable[[Bench], Result | LotResult | None]


class Conflict(BadInput):
    """The order is sound, but the station is not in a state to take it."""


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
        self._dials = Dials(site)
        self._lock = threading.Lock()
        self._job: Job | None = None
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

    def dials(self) -> tuple[Dial, ...]:
        return self._dials.read()

    def part_named(self, name: str) -> Part:
        """Here a part file can be named only within the station's folder of parts."""
        return part_named(self._pinned(name))

    def interrupted(self) -> list[Unfinished]:
        """The jobs that this station could resume, the latest last."""
        jobs = interrupted(self.records)
        if not isinstance(self.site, StationFile):
            return [job for job in jobs if "simulation" in job.site]
        keys = self.site.setup.keys
        return [job for job in jobs if (job.station, job.simulated) == (keys.name, keys.simulated)]

    def start_test(
        self,
        test: SingleTest,
        operator: str,
        request: str | None = None,
        override: Override | None = None,
    ) -> None:
        self._start_test(test, operator, request, override)

    def start_lot(
        self,
        plan: Plan,
        operator: str,
        request: str | None = None,
        pauses: bool = False,
        override: Override | None = None,
    ) -> None:
        """With `pauses`, the lot waits after each part, when it may be retested."""

        def inspect(bench: Bench) -> LotResult:
            pinned = replace(plan, part=self._pinned(plan.part))
            return bench.inspect(pinned, pauses=pauses, override=override)

        self._start(inspect, State(), operator, request)

    def resume(
        self,
        job: str,
        operator: str,
        request: str | None = None,
        pauses: bool = False,
        override: Override | None = None,
    ) -> None:
        work = partial(Bench.resume, wanted=job, pauses=pauses, override=override)
        self._start(work, State(), operator, request)

    def release(self, operator: str, request: str | None = None) -> None:
        """Take off a load that a stop has left. The stopped job stays on show."""
        shown = replace(self.state, step=Step("release", _("Releasing the load")))
        self._start(_release, replace(shown, halt=None, failure=None), operator, request)

    def answer(self, question: str, answer: str) -> None:
        self._reply(question, answer)

    def skip(self, question: str, reason: str) -> None:
        """Record the part that this question is about as `incomplete`, and go on to the next."""
        state, skipped = self.state, Skipped(checked_reason(reason))
        if not (state.skippable and state.question and state.question.id == question):
            raise Conflict(_("A part of a lot can be skipped only before it is loaded."))
        self._reply(question, skipped)

    def retest(self, result: str, reason: str) -> None:
        """Test the part of the latest result again. That result stays on record."""
        state, retest = self.state, Retest(result, checked_reason(reason))
        if not (state.retestable and state.retestable.id == result):
            raise Conflict(
                _("Only the part just tested can be retested, before the next is begun.")
            )
        if state.question:
            self._reply(state.question.id, Again(retest))
        elif state.order and state.operator:
            test = replace(state.order, serial=state.retestable.serial)
            self._start_test(test, state.operator, None, state.retestable.override, retest)

    def stop(self, reason: str | None = None) -> None:
        """Returns at once. `State.halt` tells when the motors are known to be at rest."""
        with self._lock:
            if self._job:
                # The flag first, so that no move can follow a stop that is on show.
                self._job.stop(reason or _("Stopped by the operator."))
                self._board.change(lambda state: replace(state, halt=state.halt or Halt.REQUESTED))

    def shut_down(self) -> None:
        """Stop the bench and take no more orders. Returns at once."""
        self._closed = True
        self.stop(_("Stopped because the server was shut down."))

    def close(self) -> None:
        """Shut down, and wait for the motors to rest and the record to be stored."""
        self.shut_down()
        if job := self._job:
            job.ended.wait()

    def _pinned(self, name: Pinned) -> Pinned:
        site = self.site
        if isinstance(site, StationFile) and site.setup.keys.parts:
            return pinned_within(name, site.path.parent / site.setup.keys.parts)
        return pinned_within(name, None)

    def _reply(self, question: str, reply: Reply) -> None:
        job = self._job
        if not (job and job.desk.reply(question, reply)):
            raise Conflict(_("That prompt is no longer waiting for an answer."))

    def _start_test(
        self,
        test: SingleTest,
        operator: str,
        request: str | None,
        override: Override | None,
        retest: Retest | None = None,
    ) -> None:
        def run(bench: Bench) -> Result:
            part = self._pinned(test.part)
            return bench.run(
                make_procedure(test.procedure, part, test.options, test.checks).name,
                part,
                test.serial,
                lot=test.lot,
                checks=test.checks,
                options=test.options,
                retest=retest,
                decision_rule=test.decision_rule,
                override=override,
            )

        self._start(run, State(order=test), operator, request)

    def _start(self, work: _Work, shown: State, operator: str, request: str | None) -> None:
        operator = checked_name(operator)
        with self._lock:
            accepted = self._requests.get(request) if request else None
            if accepted is None:
                accepted = self._launch(work, shown, operator).accepted
            if request:
                self._requests[request] = accepted
                if len(self._requests) > _REMEMBERED_REQUESTS:
                    del self._requests[next(iter(self._requests))]
        accepted.result()

    def _launch(self, work: _Work, shown: State, operator: str) -> Job:
        if self._closed:
            raise Conflict(_("The station is shutting down."))
        if self._job:
            raise Conflict(_("The bench is busy with another test."))
        job = self._job = Job(self.site, self.records, self._board, operator, self.watchers)
        before = self.state
        shown = replace(shown, busy=True, operator=operator, alarms=before.alarms)
        self._board.change(lambda _state: shown)
        threading.Thread(target=self._work, args=(job, work, before), name="bench").start()
        return job

    def _work(self, job: Job, work: _Work, before: State) -> None:
        failure: Exception | None = None
        resumable = self.state.resumable
        try:
            with self._dials.station_in_use:
                entry = work(job.bench)
            if entry:
                resumable = entry.job if is_resumable(self.records, entry.job) else None
        except Exception as error:  # noqa: BLE001 - The fronts must hear that the job has ended.
            failure = error
            if not isinstance(error, BadInput | RecordsError):
                _log.exception("A job failed inside")
        refused = failure is not None and not job.accepted.done()
        with self._lock:
            ended = self.state.ended(_told(failure), resumable)
            self._board.change(lambda _state: before if refused else ended)
            self._job = None
        if refused:
            job.accepted.set_exception(failure)
        job.accept()
        job.ended.set()


def _release(bench: Bench) -> None:
    if problem := bench.release():
        raise BadInput(problem)


def _told(failure: Exception | None) -> str | None:
    if failure is None:
        return None
    if isinstance(failure, RecordsError):
        return _("{cause} There is no verdict.", cause=failure)
    if isinstance(failure, BadInput):
        return str(failure)
    return _("Internal fault: {cause}", cause=repr(failure))
