"""What the bench does for each order that begins a job."""

from dataclasses import replace

from acceptance import BadInput
from acceptance.wording import _
from bench.api import Bench
from bench.jobs.resuming import interrupted
from bench.records.entries import LotResult, Result, Retest
from bench.service.orders import Conflict, Release, Resume, Start, StartLot, StartTest
from bench.service.parts import pinned_at
from bench.service.upkeep import keep_up
from bench.station.site import Site

Outcome = Result | LotResult | str | None
"""The entry that a job stored, or what it found out about the station."""


def carry_out(order: Start, retest: Retest | None, site: Site, bench: Bench) -> Outcome:
    match order:
        case StartTest(test=test):
            return bench.run(
                test.procedure,
                pinned_at(site, bench.records, test.part),
                test.serial,
                lot=test.lot,
                checks=test.checks,
                options=test.options,
                retest=retest,
                decision_rule=test.decision_rule,
                override=order.override,
            )
        case StartLot(plan=plan):
            plan = replace(plan, part=pinned_at(site, bench.records, plan.part))
            return bench.inspect(plan, pauses=order.pauses, override=order.override)
        case Resume():
            job = order.job or _latest_job(site, bench)
            return bench.resume(job, pauses=order.pauses, override=order.override)
        case Release():
            if problem := bench.release():
                raise BadInput(problem)
            return None
        case _:
            return keep_up(order, site, bench)


def _latest_job(site: Site, bench: Bench) -> str:
    if jobs := interrupted(bench.records, site.name, site.simulated):
        return jobs[-1].job
    raise Conflict(_("Nothing at this station is waiting to be resumed."))
