from dataclasses import replace
from decimal import Decimal
from functools import lru_cache
from unittest.mock import patch

import pytest

from acceptance import parse_part
from bench import Bench
from bench.jobs.resuming import find_job, site_of
from bench.station.events import Step
from procedures.dialogue import Dialogue
from procedures.progress import Progress
from simulators.physics.belt import Belt
from tests.campaign import short_run_in
from tests.support import BELT, KGF

QUICK = {"poll_s": 3}


@pytest.fixture(autouse=True)
def _short():
    with short_run_in():
        yield


def stopped_early(simulated, **specimen):
    def watch(event):
        if isinstance(event, Progress) and event.done > 0.02:
            bench.stop()

    bench = simulated(watch, **specimen)
    assert bench.run("belt-run-in", BELT).verdict == "aborted"


def resumed(records):
    site = site_of(find_job(records, None))
    return Bench(site, records).resume(), site.rig


def test_a_belt_that_breaks_as_the_drive_starts_fails(simulated):
    result = simulated(build=QUICK, breaks_at_h=0.001).run("belt-run-in", BELT)
    assert (result.verdict, result.values["running_time"]) == ("fail", 0)


@pytest.mark.parametrize("axis", ["tmcl", "none"])
def test_a_belt_found_broken_on_resuming_fails(simulated, records, monkeypatch, axis):
    stopped_early(simulated, build=QUICK | {"axis": axis})
    monkeypatch.setattr(Belt, "broken", True)
    result, _rig = resumed(records)
    assert result.verdict == "fail"


def test_a_short_belt_is_resumed_without_being_overstretched(simulated, records):
    stopped_early(simulated, build=QUICK, length_mm=2390, elongation_percent=0.2)
    result, rig = resumed(records)
    assert result.verdict == "pass"
    assert rig.frame.peak_force_n < 1.1 * 70 * KGF


def test_a_mistyped_length_is_asked_for_again(simulated, monkeypatch):
    number, slips = Dialogue.number, [Decimal(50)]

    def mistype(dialogue, key, *rest):
        slip_mm = slips.pop() if key == "outer_length" and slips else 0
        return number(dialogue, key, *rest) - slip_mm

    monkeypatch.setattr(Dialogue, "number", mistype)
    result = simulated(build=QUICK, elongation_percent=2.8).run("belt-run-in", BELT)
    assert result.verdict == "fail"
    assert "disagree" in result.log[-1].text


def test_the_axis_does_not_chase_a_noisy_cell_out_of_tolerance(simulated):
    bench = simulated(build={"poll_s": 1, "resolution_n": 1}, elongation_percent=0.1)
    result = bench.run("belt-run-in", BELT, options={"stop_after_h": 0.2})
    [uncounted] = [each for each in result.observations if each.name == "uncounted_time"]
    assert uncounted.value < 0.02 * 0.2


def test_a_quiet_cell_with_a_slow_filter_costs_no_hours(simulated):
    def watch(event):
        if isinstance(event, Step) and event.key == "run":
            cell, clock = bench.site.rig.sensors["force"], bench.site.rig.clock
            felt = lru_cache(maxsize=1)(lambda _tick: cell.truth())
            cell.shown = lambda _noisy: felt(clock.time_s // 0.45)

    bench = simulated(watch, build={"poll_s": 1}, elongation_percent=0)
    result = bench.run("belt-run-in", BELT, options={"stop_after_h": 0.1})
    [uncounted] = [each for each in result.observations if each.name == "uncounted_time"]
    assert (result.verdict, result.problem) == ("incomplete", None)
    assert uncounted.value < 0.02 * 0.1


def test_a_required_time_with_many_decimals_is_met(simulated):
    limit = replace(parse_part(BELT).specification["running_time"], lower=Decimal("0.0100001"))
    with patch("acceptance.belts.belt.running_time", return_value=limit):
        result = simulated(build={"poll_s": 0.2}, elongation_percent=0).run("belt-run-in", BELT)
    assert result.verdict == "pass"
