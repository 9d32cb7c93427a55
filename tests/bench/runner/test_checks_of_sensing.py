"""The checks that a reading is whole, settled, alive and zeroed, each by itself."""

import math
from dataclasses import replace
from itertools import cycle
from types import SimpleNamespace
from unittest.mock import Mock

import pytest

from bench import Result, Simulation
from bench.jobs.commissioning.choice import procedure_for_rig
from bench.runner.known import Known
from bench.runner.sensing import Poll
from procedures import Loading
from tests.bench.runner.test_at_once import sensing_of
from tests.unruly import freeze, load_belt, lose_next_request, misbehave, passes, poll_for


def test_a_filter_is_seen_to_begin_sooner_than_it_ends(records):
    def misdeed(run, rig):
        load_belt(run, rig)
        run.rig.move_to(run.rig.poll().span_mm + 3)
        assert run.rig._motion.lag.dead_s < 0.5 < run.rig._motion.lag.response_s

    passes(records, misdeed, build={"cell_response_s": 0.8, "states_response": False})


def test_a_slow_creep_is_not_taken_for_a_cell_that_still_follows(records):
    def misdeed(run, rig):
        run.operator.do("look", "Look.")
        rig.sensors["force"].shown = lambda _value: 2 * rig.clock.time_s
        run.rig.poll()

    passes(records, misdeed, build={"states_response": False})


def test_a_load_must_hold_for_as_long_as_the_cell_lags(records):
    def misdeed(run, rig):
        load_belt(run, rig)
        began_s = run.rig.poll().time_s
        assert run.rig.settled(1e6, 1e6).time_s - began_s >= run.rig.lag_s > 0.8

    passes(records, misdeed, build={"cell_response_s": 0.8})


@pytest.mark.parametrize(("answers", "verdict"), [(True, "pass"), (False, "error")])
def test_a_procedure_may_prove_a_quiet_cell_in_its_own_way(records, answers, verdict):
    def misdeed(run, rig):
        load_belt(run, rig)
        freeze(cell := rig.sensors["force"])
        try:
            run.rig.settled(5, 1, lambda _mean: answers)
        finally:
            cell.shown = lambda value: value

    result, _rig = misbehave(records, misdeed)
    assert result.verdict == verdict
    assert answers or "no sign of life" in result.problem


def test_the_tail_of_a_filter_is_not_taken_for_a_zero_that_has_moved(records):
    def misdeed(run, rig):
        load_belt(run, rig)
        run.rig.move_to(rig.duty.parked_mm - 1)
        until_s = rig.clock.time_s + 0.3
        rig.sensors["force"].shown = lambda value: value + 30 * (rig.clock.time_s < until_s)
        run.rig.poll()

    passes(records, misdeed)


@pytest.mark.parametrize(("moves", "verdict"), [(False, "error"), (True, "pass")])
def test_under_a_weight_a_quiet_gauge_must_have_moved_since_it_was_handled(records, moves, verdict):
    def misdeed(run, rig):
        run.operator.do("load", "Load it.")
        run.rig.zero_force()
        run.operator.do("hang_weight", "Hang it.", 700)
        poll_for(run, 3)
        freeze(gauge := rig.sensors["displacement"])
        poll_for(run, 1)
        run.operator.do("look", "Look.")
        if moves:
            value = gauge.read() + 0.01
            gauge.shown = lambda _value: value
        run.rig.settled(5, 1)

    result, _rig = misbehave(records, misdeed, build={"axis": "none"})
    assert result.verdict == verdict
    assert verdict == "pass" or "no sign of life" in result.problem


def test_a_gauge_that_thaws_when_nudged_is_read_again(records):
    def misdeed(run, rig):
        load_belt(run, rig)
        gauge, carriage = rig.sensors["displacement"], rig.frame.carriage
        freeze(gauge)
        run.rig.move_to(run.rig.poll().span_mm + 0.08)
        stale, there = gauge.shown, carriage.actual()[0]
        gauge.shown = lambda value: stale(value) if carriage.actual()[0] == there else value
        assert run.rig.settled(5, 0.02).span_mm == pytest.approx(run.rig.poll().span_mm, abs=0.02)

    passes(records, misdeed)


@pytest.mark.parametrize(("since", "recalled"), [(None, True), ("datum", False), ("master", False)])
def test_a_parted_gauge_is_remembered_until_a_new_datum_or_a_good_master(since, recalled):
    with Simulation().open(procedure_for_rig("belt-length")) as station:
        setup = station.setup
    datum = Known(None, Poll(0, 1, 0, 2, 0, 0), parted=True).datum(setup)
    datum = replace(datum, span_mm=datum.span_mm + (since == "datum"))
    result = SimpleNamespace(datum=datum, recorded_at=1)
    check = SimpleNamespace(passed=since == "master", recorded_at=2)
    stored = SimpleNamespace(find=lambda kind, _query: [result if kind is Result else check])
    (known := Known(None)).recall(setup, stored, Poll(0, 0, 0, 0, 0, 0))
    assert (known.anchor is not None) is recalled


def test_a_result_says_where_axis_and_gauge_agreed_and_hand_tools_have_no_datum(records):
    assert passes(records, lambda run, _rig: run.rig.poll()).datum.count_mm is not None
    assert Known(None).datum(SimpleNamespace(has_frame=False)) is None


def test_a_cell_that_counts_in_fives_is_taken_at_its_stated_step():
    with Simulation().open(procedure_for_rig("belt-length")) as station:
        setup = station.cell.setup
        station.cell.setup = replace(setup, keys=replace(setup.keys, resolution_n=5))
        assert sensing_of(station).read_cell().resolution == 5


def test_a_poll_that_met_a_glitch_is_taken_again_whole():
    site = Simulation()
    with site.open(procedure_for_rig("belt-length")) as station:
        sensing = sensing_of(station)
        before = sensing.poll(False)
        lose_next_request(site.rig.devices["force"])
        poll = sensing.poll(False)
    assert poll.time_s - poll.began_s < 0.2 < poll.time_s - before.time_s


@pytest.mark.parametrize(("moves_for_s", "waits"), [(7, True), (11, False)])
def test_under_a_weight_a_gauge_that_fell_quiet_early_is_waited_for(records, moves_for_s, waits):
    def misdeed(run, rig):
        run.operator.do("load", "Load it.")
        run.rig.zero_force()
        run.operator.do("hang_weight", "Hang it.", 700)
        run.rig.turn(120)
        poll_for(run, moves_for_s)
        freeze(rig.sensors["displacement"])
        poll_for(run, 12 - moves_for_s)
        stopped = run.rig.stop_turning()
        assert (run.rig.settled(5, 1).time_s - stopped.time_s > 20) is waits

    passes(records, misdeed, build={"axis": "none"})


def test_only_a_reading_under_load_has_to_show_life(records):
    def misdeed(run, rig):
        freeze(rig.sensors["force"])
        began_s = run.rig.poll().time_s
        assert run.rig.settled(5, 1).time_s - began_s < 0.5

    passes(records, misdeed)


@pytest.mark.parametrize(("frozen", "verdict"), [(True, "error"), (False, "pass")])
def test_on_a_hand_stand_the_gauge_has_to_show_life(records, frozen, verdict):
    def misdeed(run, rig):
        run.rig.expect(Loading(True, math.inf, 0, by_hand=True))
        steps = cycle([0, 0.005 * (not frozen)])
        there = rig.sensors["displacement"].read()
        rig.sensors["displacement"].shown = lambda _value: there + next(steps)
        run.rig.settled(5, 1, lambda _mean: False)

    assert misbehave(records, misdeed)[0].verdict == verdict


def test_a_load_from_before_the_zero_is_none_of_the_tests(records):
    def misdeed(run, rig):
        rig.sensors["force"].offset = 50
        run.rig.poll()
        assert run.rig._evidence.peak_n == 0

    passes(records, misdeed)


@pytest.mark.parametrize("why", ["by hand", "moving"])
def test_a_fixture_that_moves_or_is_held_by_hand_is_not_taken_to_be_back(records, why):
    def misdeed(run, _rig):
        run.rig.zero_force()
        assert run.rig._is_back(run.rig.guard.zeroed)
        run.rig.expect(Loading(True, math.inf, 0, by_hand=why == "by hand"))
        run.rig._motion.motors.bound_for_mm = 1.0 if why == "moving" else None
        assert not run.rig._is_back(run.rig.guard.zeroed)

    passes(records, misdeed)


def test_one_wild_reading_does_not_spoil_the_zero(records):
    def misdeed(run, rig):
        errors_n = iter([0, 30, 0])
        rig.sensors["force"].shown = lambda value: value + next(errors_n, 0)
        run.rig.zero_force()
        assert run.rig.poll().force_n < 2

    passes(records, misdeed)


def test_a_poll_feeds_the_lines_watchdog_and_one_that_fails_leaves_no_exchange_under_way():
    with Simulation(build={"io": "modbus-io"}).open(procedure_for_rig("spring")) as station:
        sensing = sensing_of(station)
        station.hold_outputs = Mock(side_effect=ZeroDivisionError)
        with pytest.raises(ZeroDivisionError):
            sensing.poll(False)
    assert {question.begun for question in sensing._apart} == {None}
