"""One part's visit to the bench, from the first poll to the motors at rest."""

import logging
from contextlib import suppress

from acceptance import Verdict
from acceptance.wording import _
from bench.events import Notice, Step, Stopped, Watcher
from bench.records.entries import LogLine
from bench.records.traces import Trace
from bench.runner.calls import Calls
from bench.runner.motors import Motors
from bench.runner.rig import GuardedRig
from bench.runner.stop_request import Aborted, StopRequest
from bench.station.station import Station
from drivers.errors import InstrumentError
from procedures import BenchFault, Fixture, Operator, Prompt, Run, Sample, Subject
from procedures.dialogue import Dialogue
from procedures.procedure import AnyProcedure
from procedures.run import Findings

_log = logging.getLogger(__name__)

_LONGEST_LOG = 1000


class Trial:
    def __init__(self, station: Station, stop: StopRequest, tell: Watcher, trace: Trace) -> None:
        self._station = station
        self._stop = stop
        self._tell = tell
        self._trace = trace
        self._began_s = station.clock.now()
        self._rig: GuardedRig | None = None
        self.calls = Calls(station, stop, self.note)
        self._motors = Motors(station, self.calls, stop)
        self.findings = Findings()
        self.log: list[LogLine] = []
        self.ending: Verdict | None = None
        """`error` or `aborted`, if it came to that."""
        self.problem: str | None = None
        self.alarms: list[str] = []

    @property
    def elapsed_s(self) -> float:
        return self._station.clock.now() - self._began_s

    def note(self, text: str) -> None:
        if len(self.log) < _LONGEST_LOG:
            self.log.append(LogLine(round(self.elapsed_s, 3), text))
        self._tell(Notice(text))

    def perform(
        self, procedure: AnyProcedure, fixture: Fixture, subject: Subject, operator: Operator
    ) -> None:
        rig = self._rig = GuardedRig(
            self._station, fixture, self.calls, self._motors, self._stop, self._keep, self.note
        )

        def ask(prompt: Prompt) -> str:
            rig.stop_turning()  # Nothing is polled while a person is awaited, so nothing may move.
            with self._stop.waiting():
                return operator.ask(prompt, subject)

        procedure.run(Run(rig, Dialogue(ask), self.findings, subject.serial, self._step))

    def end(self, cause: BaseException | None) -> None:
        """Bring everything to rest, and then work out what happened."""
        self.alarms = self._motors.stop_all()
        confirmed = not self.alarms
        if isinstance(cause, Aborted | KeyboardInterrupt | SystemExit):
            self.ending, self.problem = Verdict.ABORTED, str(cause) or _("Interrupted.")
        elif isinstance(cause, BenchFault):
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
            return _(
                "The part is still under a load of {force:.4g} N. Release it before reaching in.",
                force=guard.force_n(cell_n),
            )
        return _("The load cannot be read. Take the part to be under load until it is released.")

    def _keep(self, sample: Sample) -> None:
        self._trace.add(sample)
        self._tell(sample)

    def _step(self, key: str, text: str) -> None:
        self._tell(Step(key, text))
