import os
import signal
import sys
import time
from random import Random

import pytest
import sqlalchemy as sa

from acceptance import BadInput
from bench import Bench, Plan, Records, Simulation
from bench.jobs.resuming import find_job, site_of
from bench.records.errors import RecordsError
from bench.runner.stop_request import Aborted
from procedures import Sample
from procedures.progress import Progress
from simulators.operator import Operator
from tests.campaign import short_run_in
from tests.support import BELT, SPRING, is_at_rest


def stopping_at(simulated, hours, **specimen):
    def watch(event):
        if isinstance(event, Progress) and event.done >= hours and not bench.stopping:
            bench.watchers.clear()
            bench.stop()

    bench = simulated(watch, **specimen)
    return bench


def resume(records, **options):
    return Bench(site_of(find_job(records, None)), records).resume(**options)


@pytest.mark.parametrize("axis", ["tmcl", "none"])
def test_a_run_in_keeps_its_first_length_and_its_hours(simulated, records, axis):
    with short_run_in():
        bench = stopping_at(simulated, 0.6, build={"poll_s": 2, "axis": axis}, elongation_percent=2)
        stopped = bench.run("belt-run-in", BELT, "B7")
        result = resume(records)
    assert (stopped.verdict, result.verdict, result.serial) == ("aborted", "pass", "B7")
    assert float(result.values["elongation"]) == pytest.approx(2, abs=0.1)
    assert result.duration_s - stopped.duration_s == pytest.approx(0.4 * 3600, abs=60)
    assert [each.cause for each in result.interruptions] == [stopped.problem]
    assert result.job == stopped.job
    assert list(records.trace(result))[:50] == list(records.trace(stopped))[:50]
    with pytest.raises(BadInput, match="has ended"):
        bench.resume(stopped.id)


@pytest.mark.parametrize("axis", ["tmcl", "none"])
def test_a_belt_that_only_waits_for_its_last_length_is_not_fitted_again(
    simulated, records, monkeypatch, axis
):
    asked, answer = [], Operator.answer

    def stop_at_the_last_length(hands, key, *rest):
        asked.append(key)
        if key == "outer_length" and asked.count(key) == 1:
            raise Aborted("Stopped.")
        return answer(hands, key, *rest)

    monkeypatch.setattr(Operator, "answer", stop_at_the_last_length)
    with short_run_in():
        bench = simulated(build={"poll_s": 4, "axis": axis}, elongation_percent=2)
        assert bench.run("belt-run-in", BELT).verdict == "aborted"
        result = resume(records)
    assert (result.verdict, "reload" in asked) == ("pass", False)
    assert float(result.values["elongation"]) == pytest.approx(2, abs=0.1)


def test_an_interrupted_test_can_be_closed_as_incomplete(simulated, records):
    stopping_at(simulated, 2).run("belt-run-in", BELT)
    result = resume(records, close=True)
    assert (result.verdict, "closed without" in " ".join(result.notes)) == ("incomplete", True)
    assert records.unfinished() == []


def test_nothing_restarts_without_leave(simulated, records, monkeypatch):
    bench = stopping_at(simulated, 1)
    bench.run("belt-run-in", BELT)
    monkeypatch.setattr("simulators.operator.Operator.answer", lambda *_arguments: "no")
    assert bench.resume().verdict == "aborted"
    assert bench.site.rig.frame.spindle.actual() == (0, 0)
    assert bench.site.rig.frame.carriage.actual() == (bench.site.rig.duty.parked_mm, 0)


def test_a_job_that_is_running_cannot_be_resumed(simulated, records):
    refusals = []

    def try_to(event):
        if hasattr(event, "serial"):
            for wanted in (None, event.job):
                with pytest.raises(BadInput) as refusal:
                    simulated().resume(wanted)
                refusals.append(str(refusal.value))

    simulated(try_to).inspect(Plan(part=BELT, lot="L", size=1))
    assert "Nothing in" in refusals[0]
    assert "still running" in refusals[1]


def test_a_lot_stopped_by_a_fault_goes_on_from_that_part(records):
    plan = Plan(part=SPRING, lot="L", size=3, serials="ask")
    stopped = Bench(Simulation(faults=["silence@25s"]), records).inspect(plan)
    lot = resume(records)
    assert [(result.unit, result.verdict) for result in lot.results] == [
        (1, "pass"),
        (2, "error"),
        (2, "pass"),
        (3, "pass"),
    ]
    assert (lot.verdict, len(lot.accepted)) == ("pass", 3)
    assert [each.cause for each in lot.interruptions] == [stopped.reasons[0]]


@pytest.mark.long
@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot fork")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_fifty_kills_in_a_lot_lose_no_shown_verdict_and_double_none(records, tmp_path):
    shown, chance = [], Random(3)
    plan = Plan(part=BELT, lot="L", size=160, checks=("length", "corner_radii"))
    simulation = Simulation(specimen={"length_sd_mm": 10})
    with Records(tmp_path / "other") as other:  # So that no child has to import anything.
        Bench(simulation, other).inspect(Plan(part=BELT, lot="L", size=1))

    def work(out, results):
        def show(event):
            if hasattr(event, "serial"):
                os.write(out, f"{event.id}\n".encode())
                results.append(event)
            elif isinstance(event, Sample) and len(results) == 3:
                time.sleep(60)  # The kill is overdue. Leave parts for the later ones.

        bench = Bench(simulation, Records(), watchers=[show])
        bench.resume() if bench.records.unfinished() else bench.inspect(plan)

    for _kill in range(50):
        ours, theirs = os.pipe()
        if (child := os.fork()) == 0:
            try:
                work(theirs, [])
            finally:
                os._exit(0)
        os.close(theirs)
        with os.fdopen(ours) as verdicts:
            shown.append(verdicts.readline().strip())
            time.sleep(chance.uniform(0, 0.03))
            os.kill(child, signal.SIGKILL)
            os.waitpid(child, 0)
            shown += verdicts.read().split()

    lot = resume(records)
    assert len(lot.interruptions) == 50
    assert [result.unit for result in records.results()] == list(range(1, 161))
    assert set(shown) <= set(lot.result_ids)
    assert len(list(records.lots())) == 1


def test_a_full_disk_stops_the_test_and_keeps_what_was_stored(simulated, records):
    def limit_pages(connection, *_rest):
        connection.execute("PRAGMA max_page_count = 1")

    def fill(event):
        if isinstance(event, Progress) and event.done > 3 and not full:
            full.append(True)
            sa.event.listen(sa.pool.Pool, "checkout", limit_pages)

    full = []
    bench = simulated(fill)
    try:
        with pytest.raises(RecordsError, match="full"):
            bench.run("belt-run-in", BELT)
    finally:
        sa.event.remove(sa.pool.Pool, "checkout", limit_pages)
    assert is_at_rest(bench.site.rig)
    assert list(records.results()) == []
    assert records.unfinished()[0].checkpoint.memory["counted_s"] > 1.9 * 3600


@pytest.mark.parametrize(
    ("procedure", "part"),
    [("belt-length", BELT), ("spring-force", SPRING), ("spring-force", "3x25x57,8 D81-6")],
)
def test_a_held_load_is_released_only_on_command(simulated, procedure, part):
    bench = simulated(lambda e: isinstance(e, Sample) and e.force_n > 120 and bench.stop())
    bench.run(procedure, part)
    bench.watchers.clear()
    frame = bench.site.rig.frame
    held_n = abs(frame.force_n())
    assert held_n > 100
    assert bench.release() is None
    assert frame.force_n() == 0
    assert frame.peak_force_n < held_n + 10
