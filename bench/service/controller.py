"""Runs one job at a time on a thread of its own. Any thread may give it orders."""

import logging
import threading
from collections.abc import AsyncIterator, Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Self

from acceptance import BadInput
from acceptance.base_part import BasePart
from acceptance.wording import _
from bench.api import Bench, admit_answer, admit_retest
from bench.files.names import checked_reason
from bench.jobs.checking import checked
from bench.jobs.commissioning.checkup import Checkup
from bench.jobs.lots.pauses import MAY_RETEST, MAY_SKIP, Again
from bench.jobs.resuming import interrupted, is_resumable
from bench.lab.actors import Actor
from bench.records.entries import Retest
from bench.records.errors import RecordsError
from bench.records.requests import Request
from bench.records.store import Records
from bench.records.unfinished import Unfinished
from bench.runner.stop_request import Skipped
from bench.service.dials import Dial, Dials
from bench.service.latest import LatestState
from bench.service.loads import IdleWeighing
from bench.service.orders import (
    Answer,
    Conflict,
    Loaded,
    Order,
    Release,
    Skip,
    Start,
    StartRetest,
    StartTest,
    Stop,
    Upkeep,
)
from bench.service.parts import part_at
from bench.service.prompts import Reply
from bench.service.requests import Requests, require_fresh
from bench.service.state import Halt, Question, State
from bench.service.work import Outcome, carry_out
from bench.service.worker import Worker
from bench.station.events import Step, Watcher
from bench.station.site import Site
from procedures.operator import YES

_log = logging.getLogger(__name__)

_BETWEEN_PARTS_S = 30.0

_Work = Callable[[Bench], Outcome]


class Controller:
    def __init__(self, site: Site, records: Records, watchers: Sequence[Watcher] = ()) -> None:
        self.site = site
        self.records = records
        self.watchers = list(watchers)
        """These hear every event, on the control loop. Viewers use `follow` instead."""
        self._latest = LatestState()
        self._dials = Dials(site)
        self._lock = threading.Lock()
        self._job: Worker | None = None
        self.requests = Requests(records.database)
        self.checkup: Checkup | None = None
        """The last since the server began."""
        self._weighing = IdleWeighing(self._dials, self._latest)
        self._closed = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_exception: object) -> None:
        self.close()

    @property
    def state(self) -> State:
        return self._latest.state

    def follow(self, every_s: float = 0.1) -> AsyncIterator[State]:
        """The present state, and then the newest after each change, no oftener than this."""
        return self._latest.follow(every_s)

    def wait_for(self, wanted: Callable[[State], object], timeout_s: float) -> State:
        """Raises `TimeoutError`."""
        return self._latest.wait_for(wanted, timeout_s)

    def dials(self) -> tuple[Dial, ...]:
        return self._dials.read()

    def check(self) -> Checkup:
        """Nothing moves, and nothing is stored."""
        with self._dials.borrowed() as station:
            if station is None:
                raise Conflict(_("The bench is busy with another test."))
            self.checkup = checked(station, self.records)
        return self.checkup

    def weigh_when_due(self) -> None:
        """Between jobs, a held load may be taken off by hand. Returns at once."""
        self._weighing.begin_when_due()

    def warn(self, texts: tuple[str, ...]) -> None:
        """Show these in place of the warnings that stood."""
        self._latest.change(lambda state: replace(state, warnings=texts))

    def part_named(self, name: str) -> BasePart:
        return part_at(self.site, self.records, name)

    def interrupted(self) -> list[Unfinished]:
        """The jobs that this station could resume, the latest last."""
        return interrupted(self.records, self.site.name, self.site.simulated)

    def take(self, order: Order, by: Actor, request: Request | None = None) -> bool:
        """Says whether the request was a repeat. Raises `BadInput`, with no move made.

        An order to start returns once its job is under way.
        """
        work = partial(self._carry_out, order, by, request)
        if request is None:
            work()
            return False
        return self.requests.once(request, work, is_urgent=isinstance(order, Stop | Release))

    def stop(self, reason: str | None = None) -> None:
        """Returns at once. `State.halt` tells when the motors are known to be at rest."""
        with self._lock:
            if self._job:
                # The flag first, so that no move can follow a stop that is on show.
                self._job.stop(reason or _("Stopped by the operator."))
                self._latest.change(lambda state: replace(state, halt=state.halt or Halt.REQUESTED))

    def shut_down(self) -> None:
        """Stop the bench and take no more orders. Returns at once."""
        self._closed = True
        self.stop(_("Stopped because the server was shut down."))

    def close(self) -> None:
        """Shut down, and wait for the motors to rest and the record to be stored."""
        self.shut_down()
        if job := self._job:
            job.ended.wait()

    def _carry_out(self, order: Order, by: Actor, request: Request | None) -> None:
        if isinstance(order, Stop):
            self.stop(
                order.reason or (None if by.is_person else _("Stopped by the line controller."))
            )
            return
        if isinstance(order, Answer | Loaded | Skip | StartRetest):
            admit_answer(self.records, by, None)
        if not (by.is_person or isinstance(order, Answer)):
            self._let_settle()
        require_fresh(request)
        match order:
            case Answer():
                self._reply(order.question, order.answer, by)
            case Loaded():
                self._take_part(order, by, request)
            case Skip():
                self._skip(order, by)
            case StartRetest():
                self._retest(order, by)
            case _:
                self._start(order, by)

    def _let_settle(self, has_answered: bool = False) -> State:
        """A line that is quick to act on a verdict may be here before the next prompt is."""

        def is_settled(state: State) -> bool:
            testing = state.test and not state.result and not state.lot_result and state.polls
            loading = has_answered or (state.step and state.step.key == "load")
            return bool(not state.busy or state.question or (testing and not loading))

        with suppress(TimeoutError):
            self.wait_for(is_settled, _BETWEEN_PARTS_S)
        return self.state

    def _reply(self, question_id: str, reply: Reply, by: Actor) -> None:
        job, question = self._job, self.state.question
        if question:
            admit_answer(self.records, by, question.prompt)
        if job and question and question.id == question_id and by.is_proved and self.state.lot:
            self._hand_over(job, question, by)
        if not (
            job
            and question
            and question.id == question_id
            and job.prompts.reply(question_id, reply)
        ):
            raise Conflict(_("That prompt is no longer waiting for an answer."))

    def _hand_over(self, job: Worker, question: Question, to: Actor) -> None:
        """A lot may outlast a shift. Each part is recorded under whoever put it on the bench."""
        if question.prompt.key in (*MAY_RETEST, *MAY_SKIP):
            job.bench.hand_over(to)
            self._latest.change(lambda state: replace(state, operator=to.name))

    def _take_part(self, part: Loaded, by: Actor, request: Request | None) -> None:
        question = self.state.question
        if not question or question.prompt.key not in ("serial", "load"):
            raise Conflict(_("The bench is not waiting for a part."))
        if part.prompt not in (None, question.id):
            raise Conflict(_("That prompt is no longer waiting for an answer."))
        if question.prompt.key == "serial":
            self._reply(question.id, part.serial, by)
            question = self._let_settle(has_answered=True).question
            if question and question.prompt.key == "serial" and not question.subject.serial:
                raise Conflict(question.prompt.text.partition("\n")[0])
            if not question or question.prompt.key != "load":
                return
            require_fresh(request)
        if (wanted := question.subject.serial) != part.serial:
            raise Conflict(_("The bench is waiting for part {serial}.", serial=wanted))
        self._reply(question.id, YES, by)

    def _skip(self, order: Skip, by: Actor) -> None:
        state, skipped = self.state, Skipped(checked_reason(order.reason))
        if not (state.skippable and state.question and state.question.id == order.question):
            raise Conflict(_("A part of a lot can be skipped only before it is loaded."))
        self._reply(order.question, skipped, by)

    def _retest(self, order: StartRetest, by: Actor) -> None:
        state, retest = self.state, Retest(order.result, checked_reason(order.reason))
        if not (state.retestable and state.retestable.id == order.result):
            raise Conflict(
                _("Only the part just tested can be retested, before the next is begun.")
            )
        if state.question:
            admit_retest(self.records, by, retest, state.retestable.job)
            self._reply(state.question.id, Again(retest), by)
        elif state.order:
            test = replace(state.order, serial=state.retestable.serial)
            self._start(
                StartTest(test=test, override=state.retestable.override and state.override),
                by,
                retest,
            )

    def _start(self, order: Start, by: Actor, retest: Retest | None = None) -> None:
        shown = State()
        if isinstance(order, StartTest):
            shown = State(order=order.test, override=order.override)
        elif isinstance(order, Release):
            step = Step("release", _("Releasing the load"))
            shown = replace(self.state, step=step, halt=None, failure=None)
        elif isinstance(order, Upkeep):
            shown = State(step=Step("upkeep", _("Setting the station up")))
        work = partial(carry_out, order, retest, self.site)
        with self._lock:
            accepted = self._launch(work, shown, by).accepted
        accepted.result()

    def _launch(self, work: _Work, shown: State, by: Actor) -> Worker:
        if self._closed:
            raise Conflict(_("The station is shutting down."))
        if self._job:
            raise Conflict(_("The bench is busy with another test."))
        job = self._job = Worker(self.site, self.records, self._latest, by, self.watchers)
        before = self.state
        shown = replace(
            shown, busy=True, operator=by.name, alarms=before.alarms, held_n=before.held_n
        )
        self._show(shown)
        threading.Thread(target=self._work, args=(job, work, before), name="bench").start()
        return job

    def _show(self, state: State) -> None:
        """The warnings are the station's, and belong to no job."""
        self._latest.change(lambda old: replace(state, warnings=old.warnings))

    def _work(self, job: Worker, work: _Work, before: State) -> None:
        failure: Exception | None = None
        resumable, outcome = self.state.resumable, None
        try:
            with self._dials.station_in_use:
                entry = work(job.bench)
            if isinstance(entry, str):
                outcome = entry
            elif entry:
                resumable = entry.job if is_resumable(self.records, entry.job) else None
        except Exception as error:  # noqa: BLE001 - The fronts must hear that the job has ended.
            failure = error
            if not isinstance(error, BadInput | RecordsError):
                _log.exception("A job failed inside")
        refused = failure is not None and not job.accepted.done()
        with self._lock:
            ended = replace(self.state.ended(_told(failure), resumable), outcome=outcome)
            self._show(before if refused else ended)
            self._job = None
        if refused:
            job.accepted.set_exception(failure)
        job.accept()
        job.ended.set()


def _told(failure: Exception | None) -> str | None:
    if failure is None:
        return None
    if isinstance(failure, RecordsError):
        return _("{cause} There is no verdict.", cause=failure)
    if isinstance(failure, BadInput):
        return str(failure)
    return _("Internal fault: {cause}", cause=repr(failure))
