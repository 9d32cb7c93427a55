"""The one way in, for the command line and for other programs alike."""

import getpass
import threading
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager

from acceptance import BadInput
from acceptance.wording import _
from bench.events import Watcher, broadcast
from bench.files.names import checked_name
from bench.lots.inspection import Inspection
from bench.lots.plan import Plan, make_procedure
from bench.records.entries import LotResult, Result, new_id
from bench.records.store import Records
from bench.runner.runner import Job, Runner
from bench.runner.stop_request import StopRequest
from bench.station.site import Site
from procedures import Operator, Subject
from procedures.procedure import AnyProcedure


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
    ) -> None:
        self.site = site
        self.records = records
        self.operator = operator
        self.operator_name = _login_name() if operator_name is None else operator_name
        self.watchers = list(watchers)
        self._stop = StopRequest()
        self._busy = threading.Lock()

    def run(
        self,
        procedure: str,
        part: str,
        serial: str | None = None,
        *,
        lot: str | None = None,
        checks: Sequence[str] = (),
        options: Mapping[str, object] | None = None,
    ) -> Result:
        """Test one part. With no serial, it is given the number of the job."""
        test = make_procedure(procedure, part, options or {}, checks)
        serial = None if serial is None else checked_name(serial)
        with self._runner(test, None if lot is None else checked_name(lot)) as runner:
            return runner.test(test, Subject(test.part, serial or runner.job.id))

    def inspect(self, plan: Plan) -> LotResult:
        procedure = plan.procedure_for(plan.checks)
        with self._runner(procedure, plan.lot) as runner:
            runner.check_ready(procedure)
            return Inspection(runner, plan, runner.station.chance.getrandbits(32)).carry_out()

    def stop(self, reason: str | None = None) -> None:
        """Ask the test under way to stop. It ends as `aborted`, with its load still held."""
        self._stop.request(reason or _("Stopped by the operator."))

    @property
    def stopping(self) -> bool:
        """Whether the present or the last job has been asked to stop."""
        return self._stop.is_set()

    @contextmanager
    def _runner(self, procedure: AnyProcedure, lot: str | None) -> Iterator[Runner]:
        operator_name = checked_name(self.operator_name)
        if not self._busy.acquire(blocking=False):
            raise BadInput(_("The bench is busy with another test."))
        try:
            self._stop.reason = None
            with self._stop.taking_signals(), self.site.open(procedure) as station:
                operator = station.operator or self.operator
                if operator is None:
                    raise BadInput(_("A real station needs an operator to answer its prompts."))
                tell = broadcast([*station.watchers, *self.watchers])
                job = Job(new_id(station.clock.utc()), operator_name, lot)
                yield Runner(station, self.records, operator, self._stop, tell, job)
        finally:
            self._busy.release()


def _login_name() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError, ImportError):
        return "unknown"
