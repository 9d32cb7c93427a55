"""Tests parts at an open station. A result is stored before anyone hears of it."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from acceptance import BadInput, Measurement, Verdict
from acceptance.decision_rules import DecisionRule
from acceptance.wording import _
from bench.records.entries import InstrumentUsed, Override, Result, Retest, Stamp, stamp
from bench.records.store import Records
from bench.records.unfinished import Checkpoint, advancing, finishing
from bench.runner.calls import Calls
from bench.runner.cell_lag import CellLag
from bench.runner.dossier import Dossier
from bench.runner.judging import judged
from bench.runner.known import Known
from bench.runner.sensing import Sensing
from bench.runner.stop_request import Aborted, Skipped, StopRequest
from bench.runner.trial import Trial
from bench.station.calibration.items import nameplate_of
from bench.station.calibration.traceability import Traceability
from bench.station.events import TestBegan, Watcher
from bench.station.station import Station
from procedures import BenchFault, Fixture, Operator, Subject
from procedures.operator import NO_SUBJECT, Prompt
from procedures.procedure import AnyProcedure


@dataclass
class Job:
    """One test or one lot, as it is filed."""

    id: str
    operator: str
    lot: str | None = None
    is_lot: bool = False
    checkpoint: Checkpoint | None = None
    """Of a long test that is to go on."""
    rule: DecisionRule = DecisionRule.SIMPLE
    override: Override | None = None
    ambient: tuple[Measurement, ...] = ()
    """The room of a single test."""
    retest: Retest | None = None
    """For the next result."""
    doubt: str | None = None
    """Why the next result, if it is a pass, is for a person to review."""


@dataclass
class Runner:
    station: Station
    records: Records
    operator: Operator
    stop: StopRequest
    tell: Watcher
    job: Job
    _traceability: Traceability | None = None
    known: Known = field(init=False)
    before_part: Callable[[], None] = lambda: None
    after_part: Callable[[Result], None] = lambda _result: None

    def __post_init__(self) -> None:
        self.known = Known(CellLag(self.station.setup.keys.fixture))

    def check_ready(self, procedure: AnyProcedure) -> None:
        """Raise `BadInput` if the station does not suit. A faulty one is for `test` to record."""
        with suppress(BenchFault, Aborted):
            self._prepare(procedure, Calls(self.station, self.stop, lambda _text: None))

    def test(self, procedure: AnyProcedure, subject: Subject, repeat: bool = False) -> Result:
        dossier = self._dossier(procedure, subject)
        trial, cause = self._try(procedure, subject, dossier, self.before_part)
        result = self._file(procedure, subject, repeat, trial, dossier)
        self.after_part(result)
        if cause and not isinstance(cause, Exception):
            raise cause
        return result

    def measure(self, procedure: AnyProcedure, subject: Subject) -> dict[str, Any]:
        """The fields of a result that is not stored, for a master."""
        apart = Runner(self.station, self.records, self.operator, self.stop, self.tell, self.job)
        apart.known = self.known
        dossier = Dossier(self.station, self.records, self.job.id, procedure, subject, None)
        trial, cause = apart._try(procedure, subject, dossier, lambda: None)
        if cause and not isinstance(cause, BenchFault):
            raise cause
        return judged(procedure, trial, apart._traceability, DecisionRule.SIMPLE)

    def _try(
        self, procedure: AnyProcedure, subject: Subject, dossier: Dossier, first: Callable[[], None]
    ) -> tuple[Trial, BaseException | None]:
        """However it ends, the motors are at rest."""
        trial = Trial(self.station, self.stop, self.tell, dossier, self.known)
        cause: BaseException | None = None
        fixture = None
        try:
            fixture = self._prepare(procedure, trial.calls)
            first()
            shown = (procedure.specification, procedure.window(fixture), dossier.interruptions)
            self.tell(TestBegan(procedure.name, subject, *shown))
            trial.perform(procedure, fixture, subject, self.operator)
        except BaseException as error:
            if isinstance(error, BadInput) and fixture is None:
                raise
            cause = error
        trial.end(cause)
        return trial, cause

    def close(self, procedure: AnyProcedure, subject: Subject) -> Result:
        """Write up an interrupted long test as it stands, with no instrument touched."""
        dossier = self._dossier(procedure, subject)
        trial = Trial(self.station, self.stop, self.tell, dossier, self.known)
        trial.findings.notes.append(_("The test was closed without being resumed."))
        return self._file(procedure, subject, False, trial, dossier)

    def skip(self, procedure: AnyProcedure, subject: Subject, repeat: bool, why: Skipped) -> Result:
        """Write a part up as `incomplete`, with no instrument touched."""
        dossier = self._dossier(procedure, subject)
        trial = Trial(self.station, self.stop, self.tell, dossier, self.known)
        trial.problem = str(why)
        return self._file(procedure, subject, repeat, trial, dossier)

    def _dossier(self, procedure: AnyProcedure, subject: Subject) -> Dossier:
        earlier = self.job.checkpoint
        if earlier and earlier.unit != subject.unit:
            earlier = None
        return Dossier(self.station, self.records, self.job.id, procedure, subject, earlier)

    def _file(
        self,
        procedure: AnyProcedure,
        subject: Subject,
        repeat: bool,
        trial: Trial,
        dossier: Dossier,
    ) -> Result:
        if procedure.memory_type:
            procedure.report(dossier.memory, trial.findings, len(dossier.interruptions))
        retest, self.job.retest = self.job.retest, None
        if retest:
            note = _("Retest of {id}: '{words}'", id=retest.of, words=retest.reason)
            trial.findings.notes.append(note)
        mark, chunks = dossier.trace.cut()
        result = Result(
            **self.heading(procedure),
            **judged(procedure, trial, self._traceability, self.job.rule),
            override=self._traceability.override if self._traceability else None,
            serial=subject.serial,
            unit=subject.unit,
            repeat=repeat,
            retest=retest,
            started_at=dossier.started_at,
            duration_s=round(dossier.elapsed_s, 3),
            interruptions=dossier.interruptions,
            instruments=self._instruments(),
            log=tuple(dossier.log),
            trace=mark,
            ambient=self.job.ambient,
            datum=self.known.datum(self.station.setup),
        )
        if result.verdict is Verdict.PASS and (doubt := self.job.doubt):
            result = replace(result, verdict=Verdict.REVIEW, notes=(*result.notes, doubt))
        if result.verdict is Verdict.PASS:
            result = replace(result, attributes=procedure.label(result.values) | result.attributes)
        elif result.verdict is Verdict.REVIEW:
            result = replace(result, attributes_if_passed=procedure.label(result.values))
        also = None
        if procedure.memory_type:
            self.job.checkpoint = dossier.checkpoint(mark, result.problem) if trial.ending else None
            also = advancing(self.job.id, self.job.checkpoint, result.recorded_at)
            if not (trial.ending or self.job.is_lot):
                also = finishing(self.job.id)
        self.records.append(result, chunks, also)
        self.tell(result)
        return result

    def heading(self, procedure: AnyProcedure) -> dict[str, Any]:
        """The fields that every entry has, but for its verdict."""
        return {
            **self.stamp(),
            "job": self.job.id,
            "procedure": procedure.name,
            "part": procedure.specification.part,
            "standard": procedure.specification.standard,
            "lot": self.job.lot,
        }

    def stamp(self) -> Stamp:
        keys = self.station.setup.keys
        return stamp(self.job.operator, self.station.clock.utc(), keys.name, keys.simulated)

    def ask(self, prompt: Prompt, subject: Subject = NO_SUBJECT) -> str:
        """Between tests. A stop ends the wait."""
        with self.stop.waiting():
            return self.operator.ask(prompt, subject)

    def _prepare(self, procedure: AnyProcedure, calls: Calls) -> Fixture:
        for role in procedure.needs:
            if role not in self.station.attached:
                raise BadInput(
                    _(
                        "{test} needs an instrument in the role of {role}.",
                        test=procedure.name,
                        role=role,
                    )
                )
        if self._traceability is None:
            calls.connect()
            sensing = Sensing(self.station, calls)
            fixture = sensing.survey()
            traceability = Traceability(self.station, self.records, procedure, fixture)
            traceability.put_in_force(self.job.override)
            if self.station.axis and self.known.anchor is None:
                self.known.first_look(sensing.poll(False), now := sensing.poll(False))
                if self.station.world is None:  # One in memory is built anew for each job.
                    self.known.recall(self.station.setup, self.records, now)
            self._traceability = traceability
        procedure.check_ready(self._traceability.fixture, self.station.clock.utc())
        self.records.database.open()
        return self._traceability.fixture

    def _instruments(self) -> tuple[InstrumentUsed, ...]:
        return tuple(
            InstrumentUsed(
                each.setup.name,
                role,
                each.setup.keys.driver,
                **vars(each.identity) | {"serial": nameplate_of(each).serial},
            )
            for role, each in self.station.attached.items()
            if each.identity
        )
