"""One part's visit to the bench, from the first poll to the motors at rest."""

import logging
import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from acceptance import Verdict
from acceptance.wording import _
from bench.records.errors import RecordsError
from bench.runner.calls import Calls
from bench.runner.cell_lag import CellLag
from bench.runner.cell_proof import prove_by_hand
from bench.runner.dossier import Dossier
from bench.runner.evidence import Evidence
from bench.runner.held_load import held_load
from bench.runner.homing import feel_to_the_end, reach_of, seek_home
from bench.runner.known import Known
from bench.runner.motion import Motion
from bench.runner.motors import Motors
from bench.runner.rig import GuardedRig
from bench.runner.stop_request import Aborted, Skipped, StopRequest
from bench.station.events import Notice, Step, Stopped, Watcher
from bench.station.station import Station
from drivers.errors import InstrumentError
from drivers.roles import Role
from procedures import BenchFault, Fixture, Operator, Prompt, Run, Sample, Subject
from procedures.dialogue import Dialogue
from procedures.procedure import AnyProcedure
from procedures.progress import Progress
from procedures.run import Findings

_log = logging.getLogger(__name__)
_CLOSE_GUARD = "close_guard"


class Trial:
    """With no dossier, nothing is kept: that is for moves that test no part."""

    def __init__(
        self,
        station: Station,
        stop: StopRequest,
        tell: Watcher,
        dossier: Dossier | None = None,
        known: Known | None = None,
    ) -> None:
        self._station = station
        self._stop = stop
        self._tell = tell
        self._dossier = dossier
        self.known = known or Known(CellLag(station.setup.keys.fixture))
        self.evidence = dossier.evidence if dossier else Evidence()
        self._rig: GuardedRig | None = None
        self._dialogue: Dialogue
        self.calls = Calls(station, stop, self.note)
        self._motors = Motors(station, self.calls, stop, self.note)
        self.lacks_datum = station.setup.lacks_datum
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
        services = (self.calls, self._motors, self._stop, self._keep, self.note)
        motion = Motion(station, fixture, *services, began_s, self.known.lag)
        motion.guard.anchor = self.known.anchor
        motion.prove_cell = lambda: prove_by_hand(
            motion.sensing, motion.lag, self._dialogue, station.clock
        )
        self._rig = GuardedRig(motion, self.evidence)
        return self._rig

    def home(self, fixture: Fixture, speed_mm_s: float, sign: float) -> tuple[Sample, float]:
        """The place of home, and the way in which it lay. `sign` is the way to try first."""
        anywhere = replace(fixture, travel_mm=(-math.inf, math.inf))
        for way in (sign, -sign):
            feel_to_the_end(self.guarded(anywhere), self._motors, way * reach_of(fixture))
            # Guarded as if it had no axis, whose count means nothing until the search ends.
            blind = self.guarded(replace(fixture, speed_mm_s=None))
            if home := seek_home(blind, self._motors, speed_mm_s, way):
                return home, way
        raise BenchFault(_("The home switch lies at neither end of the travel."))

    def dialogue(self, answer: Callable[[Prompt], str]) -> Dialogue:
        def ask(prompt: Prompt) -> str:
            if self._rig:
                self._rig.before_prompt()
            with self._stop.waiting():
                given = answer(prompt)
            if prompt.kind == "action" and prompt.key != _CLOSE_GUARD:
                self.known.lag.disturbed_s = self._station.clock.now()
                if self._rig:
                    self._rig.after_action()
            return given

        dialogue = self._dialogue = Dialogue(ask)
        self._motors.when_guard_is_open = lambda: dialogue.do(_CLOSE_GUARD, _("Close the guard."))
        return dialogue

    def perform(
        self, procedure: AnyProcedure, fixture: Fixture, subject: Subject, operator: Operator
    ) -> None:
        dossier = self._dossier
        assert dossier
        if procedure.memory_type:
            self.calls.watchdog_s += 2 * fixture.poll_s
        if self._station.setup.is_one_instrument(Role.AXIS, Role.DISPLACEMENT):
            self.findings.notes.append(
                _("Travel and axis are one encoder, so the cross-check between them is absent.")
            )
        rig = self.guarded(fixture)
        dialogue = self.dialogue(lambda prompt: operator.ask(prompt, subject))
        if dossier.resumed:
            self._motors.await_pulley()
            question = _(
                "The test of {serial} was interrupted. Is the bench clear, and may it start again?",
                serial=subject.serial,
            )
            if self._station.spindle:
                question += " " + _("The pulley must be at rest.")
            if not dialogue.yes_no("resume", question):
                raise Aborted(_("The operator did not let the bench restart."))

        def progress(news: Progress) -> None:
            self._tell(news)
            dossier.save_if_due()

        services = (self._step, self.note, dossier.memory, dossier.save, progress, self._tell)
        procedure.run(Run(rig, dialogue, self.findings, subject.serial, *services))
        rig.finish()

    def end(self, cause: BaseException | None) -> None:
        """Bring everything to rest, and then work out what happened."""
        self.alarms = self._motors.stop_all()
        confirmed = not self.alarms
        if self._rig:
            self.known.learn(self._rig.guard, trusts_count=not self.calls.glitches)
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
            return held_load(guard.force_n(cell_n), self._station, guard.loading.by_hand)
        return _("The load cannot be read. Take the part to be under load until it is released.")

    def _keep(self, sample: Sample) -> None:
        if self._dossier:
            self._dossier.trace.add(sample)
        self._tell(sample)

    def _step(self, key: str, text: str) -> None:
        self._tell(Step(key, text))
