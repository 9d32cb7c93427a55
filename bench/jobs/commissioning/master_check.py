"""Measures a reference part or block of known value, as a lab does each shift."""

from dataclasses import dataclass

from acceptance import BadInput, Verdict
from acceptance.wording import _, suggestion
from bench.files.parts import Listed
from bench.jobs.commissioning.choice import procedure_at
from bench.jobs.commissioning.geometry import BlockSpan
from bench.jobs.commissioning.steps import take_step
from bench.lab.library import Library
from bench.records.entries import MasterCheck, Result
from bench.runner.runner import Runner
from bench.station.events import Notice
from bench.station.masters import MasterStanding, check_text
from bench.station.setup import USUAL_RUN_OF_REJECTS, MasterKeys
from procedures import BenchFault, Subject
from procedures.dialogue import Dialogue

MASTER_UNIT = 0
"""Its place in a lot, of which it is no part."""


def check_master(runner: Runner, master: MasterKeys) -> MasterCheck:
    """The outcome is stored. A fault of the bench is raised, and stores nothing."""
    runner.records.database.open()
    name, unit, value = (_part_value if master.part else _block_span)(runner, master)
    check = MasterCheck(
        **runner.stamp(),
        name=master.name,
        characteristic=name,
        unit=unit,
        reference=master.value,
        tolerance=master.tolerance,
        value=value,
        passed=round(abs(value - master.value), 9) <= master.tolerance,
    )
    runner.records.append(check)
    return check


def _block_span(runner: Runner, master: MasterKeys) -> tuple[str, str, float]:
    found = take_step(BlockSpan(master.value), runner)
    if found.problem:
        raise BenchFault(found.problem)
    return "span", "mm", found.values["span_mm"]


def _part_value(runner: Runner, master: MasterKeys) -> tuple[str, str, float]:
    rig, part = runner.station.setup.keys.rig, str(master.part)
    if not isinstance(part, Listed):
        part = Library(runner.records).looked_up(part)
    procedure = procedure_at(rig, part, None, {})
    if procedure.memory_type:
        raise BadInput(_("A master would wear out on this rig. Use a block or a link."))
    names = [limit.name for limit in procedure.specification.limits]
    name = master.characteristic or names[0]
    if name not in names:
        advice = suggestion(name, names)
        raise BadInput(_("The master has no '{name}'. {advice}", name=name, advice=advice))
    measured = runner.measure(procedure, Subject(procedure.part, master.name, MASTER_UNIT))
    [taken] = (each for each in measured["measurements"] if each.name == name)
    if taken.value is None or taken.verdict.stopped:
        raise BenchFault(measured["problem"])
    return name, taken.limit.unit, float(taken.value)


@dataclass
class MasterWatch:
    """Before each part of a job. Only a station that names a master is ever prompted."""

    runner: Runner
    rejects: int = 0

    def __post_init__(self) -> None:
        self._standing = MasterStanding.of(self.runner.records, self.runner.station.setup.keys)
        if failure := self._standing.failure:
            raise BadInput(failure)

    def count(self, result: Result) -> None:
        self._standing.parts += 1
        self.rejects = self.rejects + 1 if result.verdict is Verdict.FAIL else 0

    def before_part(self) -> None:
        """Raises `BenchFault` if the part may not be tested."""
        runner, master = self.runner, self._standing.keys.master
        is_due = self._standing.is_due(runner.station.clock.utc())
        if is_due:
            why = _("A check against the master is due.")
        elif self.rejects == (master.after_rejects if master else USUAL_RUN_OF_REJECTS):
            why = _(
                "Rejects in a row: {count}. Check the bench against a master.", count=self.rejects
            )
        else:
            return
        if master is None:
            runner.tell(Notice(why))
        elif Dialogue(self.runner.ask).try_to(
            "check_master", why + " " + _("Fetch '{name}'.", name=master.name)
        ):
            check = check_master(runner, master)
            self._standing = MasterStanding(self._standing.keys, check)
            runner.tell(Notice(check_text(check)))
            if failure := self._standing.failure:
                raise BenchFault(failure)
        elif is_due:
            raise BenchFault(why)
