"""Notes a job when it begins, and finds it again after an interruption."""

from dataclasses import replace
from datetime import UTC, datetime
from typing import Any

from pydantic_core import to_jsonable_python

from acceptance import BadInput
from acceptance.wording import _
from bench.jobs.lots.plan import Plan
from bench.records.entries import Interruption, Judgement, LotResult
from bench.records.query import Query
from bench.records.store import Records
from bench.records.unfinished import Unfinished, saving
from bench.runner.dossier import killed
from bench.runner.runner import Runner
from bench.station.locks import is_held
from bench.station.simulation.site import Simulation
from bench.station.site import Site, StationFile
from bench.station.station import Station
from procedures.procedure import AnyProcedure


def interrupted(
    records: Records, station: str | None = None, simulated: bool = False
) -> list[Unfinished]:
    """The unfinished jobs that no process is working on, the latest last.

    They are those of one station if it is named. A simulation with no name can take up any job
    that was simulated in memory.
    """

    def belongs(job: Unfinished) -> bool:
        if station is None:
            return not simulated or "simulation" in job.site
        return (job.station, job.simulated) == (station, simulated)

    return [job for job in records.unfinished() if belongs(job) and not is_held(job.job)]


def is_resumable(records: Records, job: str) -> bool:
    return any(each.job == job for each in records.unfinished())


def find_job(records: Records, wanted: str | None) -> Unfinished:
    """By the job's number, or that of any of its records. By default, the latest."""
    if wanted is None:
        if jobs := interrupted(records):
            return jobs[-1]
        raise BadInput(_("Nothing in {folder} is waiting to be resumed.", folder=records.place))
    by_number = {job.job: job for job in records.unfinished()}
    number = wanted if wanted in by_number else getattr(records.get(wanted), "job", None)
    if number not in by_number:
        raise BadInput(_("'{id}' has ended, and cannot be resumed.", id=wanted))
    return by_number[number]


def site_of(job: Unfinished, **changes: Any) -> Simulation | StationFile:
    """`changes` are settings of a simulation that are not kept with it, such as its speed."""
    if "simulation" in job.site:
        return Simulation(**job.site["simulation"] | changes)
    if any(changes.values()):
        raise BadInput(_("--speed and --fault go with a simulated run only."))
    return StationFile(job.site["station"])


def enter_job(
    runner: Runner,
    procedure: AnyProcedure,
    site: Site,
    notes: tuple[str, ...],
    plan: Plan | None = None,
    **order: Any,
) -> Unfinished:
    """Note a job as begun, unless its station does not suit it."""
    runner.check_ready(procedure)
    keys, now = runner.station.setup.keys, runner.station.clock.utc()
    job = Unfinished(
        job=runner.job.id,
        began_at=now,
        procedure=procedure.name,
        part=procedure.specification.part,
        station=keys.name,
        simulated=keys.simulated,
        lot=runner.job.lot,
        decision_rule=runner.job.rule,
        notes=notes,
        ambient=runner.job.ambient,
        plan=plan.stored() if plan else None,
        **to_jsonable_python({"site": site.describe(), **order}),
    )
    runner.records.save(saving(job, now))
    return job


def require_same_station(job: Unfinished, station: Station) -> None:
    keys = station.setup.keys
    if (keys.name, keys.simulated) != (job.station, job.simulated):
        raise BadInput(_("'{id}' was begun on the station '{name}'.", id=job.job, name=job.station))


def with_interruption(records: Records, job: Unfinished) -> Unfinished:
    """A lot's job, with the break that is now ending noted and stored."""
    newest = Query(job=job.job, last=1)
    entries: list[Judgement] = [*records.results(newest), *records.find(LotResult, newest)]
    moments = [job.began_at, *(each.resumed_at for each in job.interruptions)]
    moments += [job.checkpoint.saved_at] if job.checkpoint else []
    began_at = max([*moments, *(entry.recorded_at for entry in entries)])
    stops = [
        e.reasons[0] for e in entries if isinstance(e, LotResult) and e.recorded_at == began_at
    ]
    now = datetime.now(UTC)
    interruption = Interruption(began_at, now, stops[0] if stops else killed())
    job = replace(job, interruptions=(*job.interruptions, interruption))
    records.save(saving(job, now))
    return job
