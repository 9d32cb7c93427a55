"""The promises of docs/safety.md, each tried by a procedure that does its best to break it.

Signals, kills and locks are in test_processes.py, and power cuts in test_power_cuts.py.
"""

from datetime import timedelta
from itertools import pairwise

import pytest

from bench.station.events import Stopped
from procedures import BenchFault
from tests.support import is_at_rest
from tests.unruly import load_belt, misbehave, poll_for

DELTA = {"spindle": "delta-ms300"}


def test_a_procedure_that_behaves_passes(records):
    assert misbehave(records, lambda run, _rig: run.rig.poll())[0].verdict == "pass"


@pytest.mark.parametrize("end", [0, 1])
def test_a_move_ends_at_the_stations_travel_and_a_second_beyond_it_is_refused(records, end):
    def misdeed(run, _rig):
        for _twice in range(2):
            run.rig.move_to((-1e6, 1e6)[end])

    result, rig = misbehave(records, misdeed)
    assert (result.verdict, "beyond the station's travel" in result.problem) == ("error", True)
    assert rig.frame.scale_mm() == pytest.approx(rig.duty.travel_mm[end], abs=0.3)


def test_the_axis_goes_no_faster_than_the_station_allows(records):
    speeds = []

    def misdeed(run, rig):
        def note(_sample):
            speeds.append(abs(rig.frame.carriage.actual()[1]))

        run.rig.move_to(rig.duty.travel_mm[0], 1e6, note)
        speeds.append(run.rig.fixture.speed_mm_s)

    misbehave(records, misdeed)
    assert max(speeds[:-1]) == pytest.approx(speeds[-1], rel=0.01)


def test_the_spindle_turns_no_faster_than_the_station_allows(records):
    speeds = []

    def misdeed(run, rig):
        run.rig.turn(1e6)
        poll_for(run, 10)
        speeds.append(60 * rig.frame.spindle.actual()[1])

    result, rig = misbehave(records, misdeed)
    assert speeds == [pytest.approx(rig.duty.rpm, rel=0.01)]
    assert (result.verdict, is_at_rest(rig)) == ("pass", True)


def test_a_spindle_that_runs_over_speed_is_stopped(records):
    def misdeed(run, rig):
        run.rig.turn(rig.duty.rpm)
        rig.frame.spindle.run(1.15 * rig.duty.rpm / 60)
        poll_for(run, 10)

    result, rig = misbehave(records, misdeed)
    assert ("over the station's limit" in result.problem, is_at_rest(rig)) == (True, True)


def test_a_spindle_that_does_not_come_up_to_speed_ends_the_test(records):
    def misdeed(run, rig):
        rig.frame.spindle.run = lambda _speed: None
        run.rig.turn(rig.duty.rpm)
        poll_for(run, 100)

    assert "does not come up to speed" in misbehave(records, misdeed)[0].problem


def test_a_move_may_not_take_more_than_ten_minutes(records):
    result, rig = misbehave(records, lambda run, rig: run.rig.move_to(rig.duty.travel_mm[1], 0.05))
    assert ("more than ten minutes" in result.problem, is_at_rest(rig)) == (True, True)


def test_the_cells_raw_capacity_holds_whatever_its_zero(records):
    def misdeed(run, rig):
        cell = rig.sensors["force"]
        cell.reference = 0.025 * rig.capacity_n
        poll_for(run, 2)
        run.rig.zero_force()
        cell.reference = 1.01 * rig.capacity_n  # From the zero, that is 98.5 % of the limit.
        poll_for(run, 2)

    assert "Overload" in misbehave(records, misdeed, build={"force": "scpi-bridge"})[0].problem


def test_a_procedure_cannot_pull_past_the_force_limit(records):
    def misdeed(run, rig):
        load_belt(run, rig)
        run.rig.move_to(rig.duty.travel_mm[1])

    result, rig = misbehave(records, misdeed)
    assert "would pass the force limit" in result.problem
    assert rig.frame.peak_force_n < rig.capacity_n


def test_the_axis_ends_its_move_under_the_limit_if_the_program_hangs(records):
    def misdeed(run, rig):
        load_belt(run, rig)
        run.rig.move_to(rig.duty.travel_mm[1], until=lambda _sample: rig.clock.sleep(60) or True)

    _result, rig = misbehave(records, misdeed)
    assert rig.capacity_n / 3 < rig.frame.peak_force_n < rig.capacity_n


@pytest.mark.parametrize("build", [{}, DELTA])
def test_the_watchdog_stops_the_spindle_if_the_program_hangs(records, build):
    speeds = []

    def misdeed(run, rig):
        run.rig.turn(rig.duty.rpm)
        poll_for(run, 10)
        for seconds in (2.5, 2):
            rig.clock.sleep(seconds)
            speeds.append(rig.frame.spindle.actual()[1])

    misbehave(records, misdeed, build=build)
    assert (speeds[0] > 0, speeds[1]) == (True, 0)


def test_the_guard_is_read_on_every_poll(records):
    polls = []

    def misdeed(run, rig):
        run.rig.turn(rig.duty.rpm)
        poll_for(run, 5)
        rig.open_guard(True)
        polls.extend(run.rig.poll() for _poll in range(100))

    result, rig = misbehave(records, misdeed, build={"guard": True})
    assert (polls, "guard was opened" in result.problem, is_at_rest(rig)) == ([], True, True)


def test_the_spindle_is_at_rest_before_a_prompt_is_put(records, monkeypatch):
    at_rest = []

    def misdeed(run, rig):
        monkeypatch.setattr(
            "simulators.operator.Operator._act", lambda *_: not at_rest.append(is_at_rest(rig))
        )
        run.rig.turn(rig.duty.rpm)
        poll_for(run, 5)
        run.operator.do("reach_in", "Reach in.")

    misbehave(records, misdeed)
    assert at_rest == [True]


@pytest.mark.parametrize(
    "move", [lambda rig: rig.turn(10), lambda rig: rig.move_to(rig.fixture.travel_mm[0])]
)
def test_nothing_moves_after_the_stop(records, move):
    kept = []
    _result, rig = misbehave(records, lambda run, _rig: kept.append(run.rig))
    with pytest.raises(BenchFault, match="will not move again"):
        move(kept[0])
    rig.clock.sleep(1)
    assert (is_at_rest(rig), rig.frame.scale_mm()) == (True, rig.duty.parked_mm)


def test_a_stop_that_cannot_be_confirmed_makes_a_good_part_an_error(records):
    stops = []

    def misdeed(run, rig):
        run.rig.turn(rig.duty.rpm)
        poll_for(run, 5)
        rig.frame.spindle.ignores_stop = True

    def watch(event):
        if isinstance(event, Stopped):
            stops.append(event.confirmed)

    result, _rig = misbehave(records, misdeed, watch=watch)
    assert (result.verdict, result.problem, stops) == (
        "error",
        "A stop could not be confirmed.",
        [False],
    )


def test_a_fault_leaves_the_load_on_and_says_so(records):
    def misdeed(run, rig):
        load_belt(run, rig)
        raise ZeroDivisionError

    result, rig = misbehave(records, misdeed)
    assert "still under a load" in result.notes[0]
    assert abs(rig.frame.force_n()) > rig.capacity_n / 4


def test_durations_do_not_follow_the_wall_clock(records):
    def misdeed(run, rig):
        utc = rig.clock.utc
        rig.clock.utc = lambda: utc() - timedelta(hours=5)
        poll_for(run, 10)

    result, _rig = misbehave(records, misdeed)
    times_s = [sample.time_s for sample in records.trace(result)]
    assert 10 < result.duration_s < 15
    assert all(later > earlier for earlier, later in pairwise(times_s))
