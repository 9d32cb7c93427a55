"""One part's visit to the bench, from the first poll to the motors at rest."""

import logging
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from acceptance import Verdict
from acceptance.wording import _
from bench.records.errors import RecordsError
from bench.runner.calls import Calls
from bench.runner.dossier import Dossier
from bench.runner.homing import seek_home
from bench.runner.motors import Motors
from bench.runner.rig import GuardedRig
from bench.runner.stop_request import Aborted, Skipped, StopRequest
from bench.station.events import Notice, Step, Stopped, Watcher
from bench.station.station import Station
from drivers.errors import InstrumentError
from procedures import BenchFault, Fixture, Operator, Prompt, Run, Sample, Subject
from procedures.dialogue import Dialogue
from procedures.procedure import AnyProcedure
from procedures.progress import Progress
from procedures.run import Findings

_log = logging.getLogger(__name__)


class Trial:
    """With no dossier, nothing is kept: that is for moves that test no part."""

    def __init__(
        self, station: Station, stop: StopRequest, tell: Watcher, dossier: Dossier | None = None
    ) -> None:
        self._station = station
        self._stop = stop
        self._tell = tell
        self._dossier = dossier
        self._rig: GuardedRig | None = None
        self.calls = Calls(station, stop, self.note)
        self._motors = Motors(station, self.calls, stop)
        self.findings = Findings()
        self.ending: Verdict | None = None
        """`error` or `aborted`, if it came to that."""
        self.problem: str | None = None
        self.alarms: list[str] = []

    def note(self, text: str) -> None:
        if self._dossier:
            self._dossier.note(text)
        self._tell(Notice(text))

    def guarded(self, fixture: Fixture) -> GuardedRig:
        station, dossier = self._station, self._dossier
        began_s = dossier.began_s if dossier else station.clock.now()
        self._rig = GuardedRig(
            station, fixture, self.calls, self._motors, self._stop, self._keep, self.note, began_s
        )
        return self._rig

    def home(self, fixture: Fixture, speed_mm_s: float) -> tuple[Sample, Sample]:
        # Guarded as if it had no axis, whose count means nothing until the search ends.
        return seek_home(self.guarded(replace(fixture, speed_mm_s=None)), self._motors, speed_mm_s)

    def dialogue(self, answer: Callable[[Prompt], str]) -> Dialogue:
        def ask(prompt: Prompt) -> str:
            if self._rig:  # Nothing is polled while a person is awaited, so nothing may move.
                self._rig.stop_turning()
            with self._stop.waiting():
                return answer(prompt)

        dialogue = Dialogue(ask)
        self._motors.when_guard_is_open = lambda: dialogue.do("close_guard", _("Close the guard."))
        return dialogue

    def perform(
        self, procedure: AnyProcedure, fixture: Fixture, subject: Subject, operator: Operator
    ) -> None:
        dossier = self._dossier
        assert dossier
        if procedure.memory_type:
            self.calls.watchdog_s += 2 * fixture.poll_s
        rig = self.guarded(fixture)
        dialogue = self.dialogue(lambda prompt: operator.ask(prompt, subject))
        if dossier.resumed:
            question = _(
                "The test of {serial} was interrupted. Is the bench clear, and may it start again?",
                serial=subject.serial,
            )
            if not dialogue.yes_no("resume", question):
                raise Aborted(_("The operator did not let the bench restart."))

        def progress(news: Progress) -> None:
            self._tell(news)
            dossier.save_if_due()

        services = (self._step, self.note, dossier.memory, dossier.save, progress)
        procedure.run(Run(rig, dialogue, self.findings, subject.serial, *services))

    def end(self, cause: BaseException | None) -> None:
        """Bring everything to rest, and then work out what happened."""
        self.alarms = self._motors.stop_all()
        confirmed = not self.alarms
        if isinstance(cause, Skipped):
            self.problem, cause = str(cause), None
        if isinstance(cause, Aborted | KeyboardInterrupt | SystemExit):
            self.ending, self.problem = Verdict.ABORTED, str(cause) or _("Interrupted.")
        elif isinstance(cause, BenchFault | RecordsError):
            self.ending, self.problem = Verdict.ERROR, str(cause)
        elif cause:
            _log.debug("A test failed inside", exc_info=cause)
            self.ending = Verdict.ERROR
            self.problem = _("Internal fault: {cause}", cause=repr(cause))
        elif self.alarms:
            self.ending, self.problem = Verdict.ERROR, _("A stop could not be confirmed.")
        if self.ending and (held := self._load_held()):
            self.alarms.append(held)
        self._tell(Stopped(confirmed, tuple(self.alarms)))

    def _load_held(self) -> str | None:
        if self._rig is None or self._station.cell is None:
            return None
        guard = self._rig.guard
        with suppress(InstrumentError):
            cell_n = self._station.cell.instrument.read_force().value
            if not guard.is_loaded(cell_n):
                return None
            if self._station.axis is None:
                return _(
                    "The part is still under a load of {force:.4g} N. Take the weight off.",
                    force=guard.force_n(cell_n),
                )
            return _(
                "The part is still under a load of {force:.4g} N. Release it before reaching in.",
                force=guard.force_n(cell_n),
            )
        return _("The load cannot be read. Take the part to be under load until it is released.")

    def _keep(self, sample: Sample) -> None:
        if self._dossier:
            self._dossier.trace.add(sample)
        self._tell(sample)

    def _step(self, key: str, text: str) -> None:
        self._tell(Step(key, text))
