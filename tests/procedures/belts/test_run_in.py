from datetime import timedelta

import pytest

from acceptance import BadInput, parse_part
from bench import Bench, Plan, Simulation
from bench.station.events import Notice
from procedures import Sample
from procedures.progress import Progress
from simulators.clock import VirtualClock
from tests.campaign import short_run_in
from tests.support import BELT, KGF, is_at_rest

QUICK = {"poll_s": 3}


@pytest.fixture
def short():
    with short_run_in():
        yield


def observed(result):
    return {each.name: float(each.value) for each in result.observations}


@pytest.mark.parametrize(
    ("belt", "hours", "kgf", "rpm"),
    [
        ("A-1700 T", 200, 24, 3250),
        ("ISO-B-2000 Sh", 250, 40, 3250),
        ("C-5000 T", 400, 70, 2500),
        ("D-4500 Sh", 375, 140, 2000),
        ("E-3550 T", 125, 210, 1600),
        ("40x20-3350 T", 200, 140, 2000),
    ],
)
def test_every_section_runs_by_tables_8_and_12(simulated, belt, hours, kgf, rpm):
    assert parse_part(belt).specification["running_time"].lower == hours
    result = simulated().run("belt-run-in", belt, options={"stop_after_h": 1})
    assert float(result.values["run_in_force"]) == pytest.approx(kgf * KGF, rel=0.01)
    assert float(result.values["run_in_speed"]) == pytest.approx(rpm, abs=100)
    assert result.verdict == "incomplete"
    assert "running_time" not in result.values


@pytest.mark.long
def test_a_good_belt_runs_its_200_hours_with_no_false_warning(simulated):
    events = []
    bench = simulated(
        lambda e: isinstance(e, Notice | Progress) and events.append(e), elongation_percent=2
    )
    result = bench.run("belt-run-in", BELT)
    assert result.verdict == "pass"
    assert 200 <= result.values["running_time"] <= bench.site.rig.frame.specimen.wear < 201
    assert float(result.values["elongation"]) == pytest.approx(2, abs=0.03)
    assert result.attributes == {"elongation_method": "rule"}
    assert result.trend.points[-1] == (pytest.approx(200, abs=2), pytest.approx(2, abs=0.03))
    halfway = next(event for event in events if event.done >= 100)
    assert halfway.left_s == pytest.approx(100 * 3600, abs=60)
    assert halfway.figures["projected_percent"] == pytest.approx(2, abs=0.1)
    assert not any(isinstance(event, Notice) for event in events)
    assert bench.site.rig.frame.force_n() == 0


@pytest.mark.long
@pytest.mark.usefixtures("short")
@pytest.mark.parametrize(("axis", "method"), [("tmcl", "gauge"), ("none", "rule")])
@pytest.mark.parametrize(("percent", "verdict"), [(2.45, "pass"), (2.55, "fail")])
def test_elongation_is_judged_by_either_method(simulated, axis, method, percent, verdict):
    build = {"poll_s": 1, "axis": axis, "elongation_from_gauge": method == "gauge"}
    result = simulated(build=build, elongation_percent=percent).run("belt-run-in", BELT)
    assert (result.verdict, result.attributes["elongation_method"]) == (verdict, method)
    assert float(result.values["elongation"]) == pytest.approx(percent, abs=0.04)


@pytest.mark.long
def test_a_belt_that_will_fail_is_warned_of_early(simulated):
    result = simulated(elongation_percent=3.2).run(
        "belt-run-in", BELT, options={"stop_after_h": 60}
    )
    assert "heading for 3." in result.log[0].text


@pytest.mark.parametrize("axis", ["tmcl", "none"])
def test_a_break_fails_the_belt_and_the_drive_is_stopped_within_two_polls(simulated, axis):
    driven = []

    def watch(event):
        if isinstance(event, Sample) and bench.site.rig.frame.specimen:
            rig = bench.site.rig
            if rig.frame.specimen.broken and rig.frame.spindle.actual()[1] > 2450 / 60:
                driven.append(event)

    bench = simulated(watch, build={"axis": axis}, breaks_at_h=5)
    result = bench.run("belt-run-in", BELT)
    assert result.verdict == "fail"
    assert float(result.values["running_time"]) == pytest.approx(5, abs=0.05)
    assert 1 <= len(driven) <= 2
    assert is_at_rest(bench.site.rig)


@pytest.mark.usefixtures("short")
@pytest.mark.parametrize("axis", ["tmcl", "none"])
def test_a_run_to_failure_records_the_life(simulated, axis):
    bench = simulated(build=QUICK | {"axis": axis}, elongation_percent=0.5, breaks_at_h=1.4)
    result = bench.run("belt-run-in", BELT, checks=["life"])
    assert result.verdict == "pass"
    assert observed(result)["life"] == pytest.approx(1.4, abs=0.02)
    assert float(result.values["elongation"]) == pytest.approx(0.5, abs=0.03)


@pytest.mark.usefixtures("short")
def test_only_time_within_tolerance_counts(simulated):
    def sag(event):
        if isinstance(event, Progress):
            low = 600 < bench.site.rig.clock.now() < 900
            bench.site.rig.frame.hang((68 if low else 70) * KGF)

    bench = simulated(sag, build=QUICK | {"axis": "none"})
    result = bench.run("belt-run-in", BELT)
    assert observed(result)["uncounted_time"] * 3600 == pytest.approx(300, abs=12)
    assert result.duration_s == pytest.approx(3600 + 300, abs=30)


def test_the_wrong_weight_never_runs_for_long(simulated):
    result = simulated(build={"axis": "none", "weight_factor": 1.1}).run("belt-run-in", BELT)
    assert (result.verdict, observed(result)["counted_time"]) == ("error", 0)
    assert result.duration_s < 700


def test_a_dead_cell_is_not_taken_for_a_break(simulated):
    def die(event):
        if isinstance(event, Progress) and event.done > 1:
            bench.site.rig.sensors["force"].truth = float

    bench = simulated(die, build={"axis": "none"})
    assert bench.run("belt-run-in", BELT).verdict == "error"


def test_a_frozen_cell_cannot_let_a_slack_belt_earn_hours(records):
    result = Bench(Simulation(faults=["frozen:force@2h"]), records).run("belt-run-in", BELT)
    assert result.verdict == "error"
    assert observed(result)["counted_time"] < 2.1


@pytest.mark.usefixtures("short")
def test_a_wall_clock_stepped_by_an_hour_changes_no_duration(simulated, monkeypatch):
    steady = simulated(build=QUICK).run("belt-run-in", BELT)
    utc = VirtualClock.utc
    monkeypatch.setattr(VirtualClock, "utc", lambda c: utc(c) + timedelta(hours=c.time_s > 1000))
    stepped = simulated(build=QUICK).run("belt-run-in", BELT)
    assert stepped.recorded_at - stepped.started_at > timedelta(hours=1)
    assert (stepped.duration_s, stepped.values) == (steady.duration_s, steady.values)


@pytest.mark.parametrize("belt", ["C-2500", "E-7100 Sh"])
def test_a_belt_with_no_required_time_is_refused(simulated, belt):
    with pytest.raises(BadInput, match="cannot be judged"):
        simulated().run("belt-run-in", belt)


@pytest.mark.usefixtures("short")
@pytest.mark.parametrize(("sample", "count", "to_failure"), [("maker", 4, 1), ("customer", 3, 0)])
def test_plans_draw_the_samples_of_table_9(simulated, sample, count, to_failure):
    plan = Plan(part=BELT, lot="L", size=50, procedure="belt-run-in", options={"sample": sample})
    lot = simulated(build={"axis": "none"}).inspect(plan)
    assert (lot.verdict, len(lot.results), len(lot.accepted)) == ("pass", count, 50 - count)
    assert sum("life" in observed(result) for result in lot.results) == to_failure


def test_a_failed_bench_test_leaves_the_lot_to_a_person(simulated):
    lot = simulated(breaks_at_h=1).inspect(
        Plan(part=BELT, lot="L", size=3, procedure="belt-run-in")
    )
    assert (lot.verdict, {result.verdict for result in lot.results}) == ("review", {"fail"})
