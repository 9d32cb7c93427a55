"""What has been gathered about one test, in a form that outlives a crash."""

import time
from dataclasses import asdict
from typing import Any

from acceptance.wording import _
from bench.files.validation import adapter_for
from bench.records.entries import Interruption, LogLine, TraceMark, new_id
from bench.records.store import Records
from bench.records.traces import Trace
from bench.records.unfinished import Checkpoint, advancing
from bench.runner.evidence import Evidence
from bench.station.station import Station
from procedures import Subject
from procedures.procedure import AnyProcedure

SAVE_EVERY_S = 30.0
"""Of real time, which is what a crash takes away."""
_SAVE_EVERY_BENCH_S = 3600.0
_LONGEST_LOG = 1000


class Dossier:
    def __init__(
        self,
        station: Station,
        records: Records,
        job: str,
        procedure: AnyProcedure,
        subject: Subject,
        earlier: Checkpoint | None,
    ) -> None:
        self._station = station
        self._records = records
        self._job = job
        self._subject = subject
        self._saved = (time.monotonic(), station.clock.now())
        now, kind = station.clock.utc(), procedure.memory_type
        self.resumed = earlier is not None
        self.started_at = earlier.started_at if earlier else now
        self.began_s = station.clock.now() - (earlier.elapsed_s if earlier else 0)
        """On the station's clock, had the test never been interrupted."""
        self.trace = Trace(earlier.trace if earlier else TraceMark(new_id(now)), thins=bool(kind))
        self.log = list(earlier.log) if earlier else []
        self.memory: Any = kind and adapter_for(kind).validate_python(
            earlier.memory if earlier else {}
        )
        self.evidence = Evidence(**earlier.evidence) if earlier else Evidence()
        self.interruptions: tuple[Interruption, ...] = ()
        if earlier and earlier.world and station.world:
            station.world.restore(earlier.world, subject)
        if earlier:
            cause = earlier.cause or killed()
            self.interruptions = (
                *earlier.interruptions,
                Interruption(earlier.saved_at, now, cause),
            )

    @property
    def elapsed_s(self) -> float:
        return self._station.clock.now() - self.began_s

    def note(self, text: str) -> None:
        if len(self.log) == _LONGEST_LOG:
            text = _("The log is full. Later events are not listed.")
        if len(self.log) <= _LONGEST_LOG:
            self.log.append(LogLine(round(self.elapsed_s, 3), text))

    def save_if_due(self) -> None:
        real_s, bench_s = self._saved
        overdue = self._station.clock.now() - bench_s >= _SAVE_EVERY_BENCH_S
        if overdue or time.monotonic() - real_s >= SAVE_EVERY_S:
            self.save()

    def save(self) -> None:
        mark, chunks = self.trace.cut()
        checkpoint = self.checkpoint(mark, cause=None)
        self._records.save(advancing(self._job, checkpoint, checkpoint.saved_at), chunks)
        self.trace.stored(mark)
        self._saved = (time.monotonic(), self._station.clock.now())

    def checkpoint(self, mark: TraceMark, cause: str | None) -> Checkpoint:
        return Checkpoint(
            unit=self._subject.unit,
            serial=self._subject.serial,
            started_at=self.started_at,
            saved_at=self._station.clock.utc(),
            elapsed_s=self.elapsed_s,
            memory=adapter_for(type(self.memory)).dump_python(self.memory, mode="json"),
            log=tuple(self.log),
            trace=mark,
            interruptions=self.interruptions,
            cause=cause,
            evidence=asdict(self.evidence),
            world=self._station.world.save() if self._station.world else None,
        )


def killed() -> str:
    return _("The program was killed, or the power failed.")
