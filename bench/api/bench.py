"""The acts that need a station."""

import threading
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, nullcontext
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from acceptance import BadInput
from acceptance.decision_rules import DecisionRule, rule_named
from acceptance.wording import _
from bench.api.admission import admit, admit_answer
from bench.files.names import checked_name, login_name
from bench.files.parts import PartName, pinned
from bench.files.validation import validated
from bench.files.writing import require_writable
from bench.jobs.calibrating.calibrator import Calibrator
from bench.jobs.commissioning.master_check import MasterWatch, check_master
from bench.jobs.commissioning.steps import SetUpStep, StepResult, take_step
from bench.jobs.commissioning.storing import stored_in
from bench.jobs.library.planning import planned
from bench.jobs.line import Line
from bench.jobs.lots.ambient import Ambient
from bench.jobs.lots.history import with_severity
from bench.jobs.lots.inspection import Inspection
from bench.jobs.lots.plan import Plan, ambient_limits, make_procedure, with_notes
from bench.jobs.lots.retests import doubt_on_retest
from bench.jobs.releasing import release_station
from bench.jobs.resuming import enter_job, find_job, require_same_station, with_interruption
from bench.lab.actors import Act, Actor, actor_named
from bench.lab.library import Library
from bench.records.entries import (
    LotResult,
    MasterCheck,
    Override,
    Proved,
    Result,
    Retest,
    new_id,
)
from bench.records.store import Records
from bench.runner.runner import Job, Runner
from bench.runner.stop_request import StopRequest
from bench.station.events import Watcher, broadcast
from bench.station.locks import exclusively
from bench.station.setup import MasterKeys
from bench.station.site import Site, as_read_at
from procedures import Operator, Subject
from procedures.procedure import AnyProcedure


def _watched(runner: Runner) -> Runner:
    """Raises `BadInput` if the station's last check against a master failed."""
    watch = MasterWatch(runner)
    runner.before_part, runner.after_part = watch.before_part, watch.count
    if runner.station.io:
        records, job = runner.records, runner.job
        # Wires cannot log in, so the line's signals count as those of whoever began the job.
        Line(
            runner, lambda by, prompt: admit_answer(records, replace(by, name=job.operator), prompt)
        )
    return runner


class Bench:
    """A site, with someone to tend it and somewhere to keep its records.

    A test blocks until it has ended. Only `stop` may be called meanwhile, from another thread.
    """

    def __init__(
        self,
        site: Site,
        records: Records,
        operator: Operator | None = None,
        *,
        operator_name: str | None = None,
        watchers: Sequence[Watcher] = (),
        actor: Actor | None = None,
    ) -> None:
        self.site = site
        self.records = records
        self.operator = operator
        self._actor = actor or operator_name
        self.watchers = list(watchers)
        self._stop = StopRequest()
        self._busy = threading.Lock()
        self._last_job: Job | None = None

    @property
    def operator_name(self) -> str:
        named = self._actor.name if isinstance(self._actor, Actor) else self._actor
        return login_name() if named is None else named

    @operator_name.setter
    def operator_name(self, name: str) -> None:
        self._actor = name

    def run(
        self,
        procedure: str | None,
        part: PartName,
        serial: str | None = None,
        *,
        lot: str | None = None,
        checks: Sequence[str] = (),
        options: Mapping[str, object] | None = None,
        retest: Retest | None = None,
        decision_rule: DecisionRule | str = DecisionRule.SIMPLE,
        override: Override | None = None,
        ambient: Mapping[str, float] | None = None,
    ) -> Result:
        """Test one part. With no serial, it is given the number of the job."""
        serial = None if serial is None else checked_name(serial)
        lot = None if lot is None else checked_name(lot)
        job = self._job(Act.TEST, override, lot=lot, retest=retest)
        asked = Plan(
            part=part if isinstance(part, str) else pinned(part),
            lot=job.id,
            size=1,
            procedure=procedure,
            checks=tuple(checks),
            options=dict(options or {}),
            decision_rule=rule_named(decision_rule),
        )
        plan, notes = self._planned(asked, job)
        test = plan.procedure_for(plan.checks)
        room, limits = validated(Ambient, ambient or {}, "ambient"), ambient_limits(test)
        room.require_within(limits)
        job.ambient, notes = room.judged(limits), (*notes, *room.notes(limits))
        test = with_notes(test, notes)
        if doubt := doubt_on_retest(self.records, retest, plan.max_retests):
            admit(self.records, Actor(job.operator), Act.RUN_ANYTHING)
            job.doubt = doubt
        with self._runner(test, job) as runner:
            subject = Subject(test.part, serial or runner.job.id)
            if test.memory_type:
                arguments = {"part": plan.part, "options": plan.options, "checks": plan.checks}
                enter_job(
                    runner, test, self.site, notes, serial=subject.serial, arguments=arguments
                )
            return runner.test(test, subject)

    def inspect(
        self, plan: Plan, *, pauses: bool = False, override: Override | None = None
    ) -> LotResult:
        """With `pauses`, the operator is asked to go on after each part."""
        job = self._job(Act.INSPECT, override, lot=plan.lot, is_lot=True)
        plan, notes = self._planned(plan, job)
        procedure = plan.procedure_for(plan.checks)
        plan.scheme()
        with self._runner(procedure, job) as runner:
            plan = with_severity(plan, self.records, runner.station.setup.keys.simulated)
            seed = runner.station.chance.getrandbits(32)
            entered = enter_job(runner, procedure, self.site, notes, plan=plan, seed=seed)
            return Inspection(runner, plan, entered).carry_out(pauses)

    def resume(
        self,
        wanted: str | None = None,
        *,
        close: bool = False,
        pauses: bool = False,
        override: Override | None = None,
    ) -> Result | LotResult:
        """Go on with an interrupted long test or lot, or `close` it as incomplete.

        It is found by the number of its job or of any of its records. By default, the latest.
        """
        job = self._job(Act.RESUME, override)
        number = job.id = find_job(self.records, wanted).job
        with exclusively(number, _("'{id}' is still running.", id=number)):
            found = find_job(self.records, number)  # Again, now that nobody can be changing it.
            job.lot, job.is_lot = found.lot, bool(found.plan)
            job.rule, job.checkpoint = found.decision_rule, found.checkpoint
            job.ambient = found.ambient
            plan = validated(Plan, found.plan, number) if found.plan else None
            if plan:
                procedure = plan.procedure_for(plan.checks)
            else:
                procedure = make_procedure(found.procedure, **found.arguments or {})
                procedure = with_notes(procedure, found.notes)
            with self._station(procedure, job) as runner:
                require_same_station(found, runner.station)
                if not close:
                    _watched(runner).check_ready(procedure)
                if plan:
                    inspection = Inspection(runner, plan, with_interruption(self.records, found))
                    return inspection.close() if close else inspection.carry_out(pauses)
                subject = Subject(procedure.part, found.serial or number)
                return (runner.close if close else runner.test)(procedure, subject)

    def release(self) -> str | None:
        """Take off a load that a stop has left. Gives what went wrong, if anything did."""
        with self._station(None, self._job(Act.RELEASE)) as runner:
            return release_station(runner.station, runner.stop, runner.tell)

    def set_up(self, step: SetUpStep) -> StepResult:
        """Take a guided set-up step. What it finds is stored in the station's file."""
        job = self._job(Act.SET_UP)
        file = self.site.describe().get("station")
        path = Path(file) if file and step.stores else None
        if path:
            require_writable(path.resolve())
        with self._station(None, job) as runner:
            found = take_step(step, runner)
        return stored_in(path, found) if path and not found.problem else found

    def check_master(self, master: MasterKeys | None = None) -> MasterCheck:
        """By default, the one that the station's file names. The outcome is stored."""
        with self._station(None, self._job(Act.CHECK_MASTER)) as runner:
            if not (master := master or runner.station.setup.keys.master):
                raise BadInput(_("The station file names no master. Add [master] to it."))
            return check_master(runner, master)

    @contextmanager
    def calibrating(self, procedure: AnyProcedure | None = None) -> Iterator[Calibrator]:
        """A simulation needs a procedure, to build its rig for."""
        with self._station(procedure, self._job(Act.CALIBRATE)) as runner:
            yield Calibrator(runner)

    def hand_over(self, to: Actor) -> None:
        """From another thread, at a prompt. The next parts are recorded as this account's."""
        if self._last_job and to.is_proved:
            self._last_job.operator = to.name

    def stop(self, reason: str | None = None) -> None:
        """Ask the test under way to stop. It ends as `aborted`, with its load still held."""
        self._stop.request(reason or _("Stopped by the operator."))

    @property
    def stopping(self) -> bool:
        """Whether the present or the last job has been asked to stop."""
        return self._stop.is_set()

    def _job(self, act: Act, override: Override | None = None, **fields: Any) -> Job:
        actor = actor_named(self.records, self._actor)
        name = admit(self.records, actor, act)
        if override:
            # Someone else, who has proved their own name, may answer for an operator's test.
            is_anothers = isinstance(override.by, Proved)
            answering = replace(actor, name=override.by) if is_anothers else actor
            admit(self.records, answering, Act.OVERRIDE)
            if answering.is_proved:
                answering.called(override.by)
        self._last_job = Job(new_id(datetime.now(UTC)), name, override=override, **fields)
        return self._last_job

    def _planned(self, asked: Plan, job: Job) -> tuple[Plan, tuple[str, ...]]:
        """With the notes for its results."""
        if isinstance(asked.part, str) and not Library(self.records).approved(asked.part):
            asked = replace(asked, part=as_read_at(self.site, asked.part))
        found = planned(self.records, asked, self.site.simulated)
        if not found.is_approved:
            admit(self.records, Actor(job.operator), Act.RUN_ANYTHING)
        job.rule = rule_named(found.plan.decision_rule)
        return found.plan, found.notes

    @contextmanager
    def _runner(self, procedure: AnyProcedure, job: Job) -> Iterator[Runner]:
        """A job that can be resumed is locked while it runs, so that nobody resumes it."""
        resumable = job.is_lot or procedure.memory_type
        with (
            exclusively(job.id, "") if resumable else nullcontext(),
            self._station(procedure, job) as runner,
        ):
            yield _watched(runner)

    @contextmanager
    def _station(self, procedure: AnyProcedure | None, job: Job) -> Iterator[Runner]:
        if not self._busy.acquire(blocking=False):
            raise BadInput(_("The bench is busy with another test."))
        try:
            self._stop.reason = None
            with self._stop.taking_signals(), self.site.open(procedure) as station:
                operator = station.operator or self.operator
                if operator is None:
                    raise BadInput(_("A real station needs an operator to answer its prompts."))
                tell = broadcast([*station.watchers, *self.watchers])
                yield Runner(station, self.records, operator, self._stop, tell, job)
        finally:
            self._busy.release()
