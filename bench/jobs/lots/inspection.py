"""Takes a lot from its plan to its verdict."""

from collections import Counter
from dataclasses import replace
from functools import cache, partial
from random import Random

from acceptance import BadInput, Part, Verdict
from acceptance.lots import Decision, Scheme, Task
from acceptance.wording import _
from bench.jobs.lots.ambient import Ambient, ask_ambient
from bench.jobs.lots.outcome import outcome_of, putting_away, standing_results
from bench.jobs.lots.pauses import Again, conclusion, next_part
from bench.jobs.lots.periodic import periodic_standing
from bench.jobs.lots.plan import Plan, ambient_limits, with_notes
from bench.jobs.lots.replay import without_unfit
from bench.jobs.lots.retests import doubt_after, is_a_try
from bench.jobs.lots.serials import Serials, unscanned
from bench.records.entries import LotResult, Result, Review, day_of
from bench.records.near_matches import near_matches
from bench.records.query import Query
from bench.records.unfinished import Change, Unfinished, finishing, saving
from bench.runner.runner import Runner
from bench.runner.stop_request import Aborted, Skipped
from bench.station.events import LotBegan, Notice
from procedures import BenchFault, Prompt, Subject
from procedures.dialogue import Dialogue

_RECENT_LOTS = 500
"""Among which near matches of the plan's names are looked for."""


class _Halted(Exception):
    """The bench is at fault, or was stopped: the next part would fare no better."""

    def __init__(self, result: Result) -> None:
        super().__init__(
            _("Stopped at {serial}. {cause}", serial=result.serial, cause=result.problem)
        )
        self.verdict = result.verdict


def _ask(runner: Runner, part: Part, prompt: Prompt, unit: int) -> str:
    return runner.ask(prompt, Subject(part, "", unit))


class Inspection:
    def __init__(self, runner: Runner, plan: Plan, job: Unfinished) -> None:
        """A lot that has results already is replayed from its seed, and goes on after them."""
        self._runner = runner
        self._plan = plan
        self._job = job
        earlier = list(runner.records.results(Query(job=job.job)))
        self._procedure_for = cache(
            lambda checks: with_notes(plan.procedure_for(checks), job.notes)
        )
        self._procedure = self._procedure_for(plan.checks)
        self._results = list(earlier)
        self._reviews = tuple(runner.records.find(Review, Query(job=job.job)))
        self._done = standing_results(earlier)
        self._tries = Counter(Task(r.unit, r.checks, r.repeat) for r in earlier if is_a_try(r))
        self._pauses = False
        recent = runner.records.find(LotResult, Query(simulated=job.simulated, last=_RECENT_LOTS))
        self._notes = tuple(near_matches(plan.lot, job.part, plan.supplier, recent))
        today = day_of(runner.station.clock.utc())
        self._periodic_note, self._also_required = periodic_standing(
            self._procedure.part, plan.supplier, runner.records, job.simulated, today
        )
        known = {result.unit: result.serial for result in earlier}
        if half_done := runner.job.checkpoint:
            known[half_done.unit] = half_done.serial
        # A method would make a cycle, and keep a finished lot's results until a full collection.
        self._ask = partial(_ask, runner, self._procedure.part)
        self._serials = Serials(plan.serials, plan.lot, self._ask, known)

    def carry_out(self, pauses: bool = False) -> LotResult:
        self._pauses = pauses
        plan, runner, procedure = self._plan, self._runner, self._procedure
        scheme = plan.scheme()
        part = procedure.specification.part
        single = plan.sampling.plan_for(plan.size)
        earlier, sample_size = tuple(self._results), single.sample_size if single else None
        runner.tell(LotBegan(runner.job.id, plan.lot, part, plan.size, earlier, sample_size))
        for note in filter(None, (*self._notes, self._periodic_note)):
            runner.tell(Notice(note))
        try:
            self._note_the_room()
            decision = self._decide(scheme)
        except _Halted as halt:
            decision = Decision(halt.verdict, (), (str(halt),))
        except Aborted as cause:
            decision = Decision(Verdict.ABORTED, (), (str(cause),))
        except BenchFault as cause:
            decision = Decision(Verdict.ERROR, (), (str(cause),))
        lot = self._written_up(decision)
        return self._file(lot, None if lot.verdict.stopped else putting_away(lot))

    def close(self) -> LotResult:
        """Write up an interrupted lot as it stands."""
        runner = self._runner
        if half_done := runner.job.checkpoint:
            subject = Subject(self._procedure.part, half_done.serial, half_done.unit)
            self._results.append(runner.close(self._procedure, subject))
        reason = _("The inspection was closed without being finished.")
        lot = self._written_up(Decision(Verdict.INCOMPLETE, (), (reason,)))
        return self._file(lot, finishing(lot.job))

    def _file(self, lot: LotResult, also: Change | None) -> LotResult:
        records = self._runner.records
        records.append(lot, also=also)
        self._runner.tell(lot := records.with_whole(lot))
        return lot

    def _note_the_room(self) -> None:
        """The answers take the place of `ask` in the plan, so that resuming does not ask again."""
        if self._plan.ambient != "ask":
            return
        ambient = ask_ambient(Dialogue(lambda prompt: self._ask(prompt, 1)))
        try:
            ambient.require_within(ambient_limits(self._procedure))
        except BadInput as refusal:
            raise BenchFault(str(refusal)) from None
        self._plan = replace(self._plan, ambient=ambient)
        job = replace(self._job, plan=self._plan.stored())
        self._runner.records.save(saving(job, self._runner.station.clock.utc()))

    def _decide(self, scheme: Scheme) -> Decision:
        """For a retest, the lot is replayed without the result that is to be replaced."""
        while True:
            try:
                decision = scheme.decide(self._examine, Random(self._job.seed))
                if self._pauses:
                    self._ask(conclusion(), self._plan.size)
                return decision
            except Again as again:
                self._done = {task: r for task, r in self._done.items() if r.id != again.retest.of}
                self._runner.job.retest = again.retest

    def _examine(self, task: Task) -> Result:
        if task not in self._done:
            self._runner.stop.check()
            self._runner.job.doubt = doubt_after(self._tries[task], self._plan.max_retests)
            result = self._visit(task)
            self._tries[task] += is_a_try(result)
            self._results.append(result)
            if result.verdict.stopped:
                raise _Halted(result)
            self._done[task] = result
        return self._done[task]

    def _visit(self, task: Task) -> Result:
        runner, procedure = self._runner, self._procedure_for(task.checks)
        known = self._serials.planned(task.unit)
        try:
            # A part that has yet to be scanned is waited for in any case.
            if known and self._pauses and self._done and not runner.job.retest:
                self._ask(next_part(known), task.unit)
            subject = Subject(procedure.part, self._serials.of(task.unit), task.unit)
        except Skipped as why:
            subject = Subject(procedure.part, known or unscanned(task.unit), task.unit)
            return runner.skip(procedure, subject, task.repeat, why)
        return runner.test(procedure, subject, task.repeat)

    def _written_up(self, decision: Decision) -> LotResult:
        ambient = self._plan.ambient if isinstance(self._plan.ambient, Ambient) else Ambient()
        limits = ambient_limits(self._procedure)
        lot = LotResult(
            **self._runner.heading(self._procedure),
            **outcome_of(decision, self._procedure, self._done, self._serials),
            size=self._plan.size,
            plan=self._plan.stored(),
            seed=self._job.seed,
            interruptions=self._job.interruptions,
            reviews=self._reviews,
            result_ids=tuple(result.id for result in self._results),
            results=tuple(self._results),
            ambient=ambient.judged(limits),
            notes=(*self._notes, *ambient.notes(limits)),
            periodic_note=self._periodic_note,
            also_required=self._also_required,
        )
        return without_unfit(self._runner.records, lot)
