"""The arithmetic of the guard, the lag and the settling, on polls that are made up for it."""

import math
from dataclasses import replace
from decimal import Decimal
from itertools import count
from types import SimpleNamespace

import pytest

from acceptance import Limit, Source, Verdict
from acceptance.uncertainty import Influence
from bench import Simulation
from bench.jobs.commissioning.choice import procedure_for_rig
from bench.runner.bounded_steps import BoundedSteps
from bench.runner.calls import Calls
from bench.runner.cell_lag import CellLag
from bench.runner.cell_proof import is_overdue
from bench.runner.evidence import Evidence
from bench.runner.guard import Guard
from bench.runner.judging import _gaps_in_the_guard, _missed_condition
from bench.runner.sensing import Poll, Sensing, deflection_mm
from bench.runner.settling import SteadyWindow, caught_up, end_of_move
from bench.runner.stop_request import StopRequest
from bench.station.setup import Mechanics
from procedures import Loading, Sample
from procedures.run import Findings

LENGTH = Limit("length", "mm", Decimal(10), Decimal(9), Decimal(11), Source("test", "", "given"))


@pytest.fixture(scope="module")
def machine():
    """A belt machine with a cell of 2 kN that counts in 0.2 N, and an axis of 40 mm/s."""
    with Simulation().open(procedure_for_rig("belt-length")) as station:
        calls = Calls(station, StopRequest(), print)
        calls.connect()
        fixture = replace(Sensing(station, calls).survey(), force_resolution_n=0.2)
    assert (fixture.force_limit_n, fixture.speed_mm_s) == (2000, 40)
    return station.setup, fixture


def poll(time_s=0.0, axis_mm=0.0, gauge_mm=None, cell_n=0.0, skew_s=0.0):
    gauge_mm = axis_mm if gauge_mm is None else gauge_mm
    return Poll(time_s, axis_mm, 0, gauge_mm, cell_n, time_s, skew_s)


def guard_of(machine, *polls, lag=None, zero_n=0.0, ceiling_n=math.inf, stiffest=100, **fixture):
    guard = Guard(machine[0], replace(machine[1], **fixture), lag or CellLag(Mechanics()))
    guard.loading = Loading(True, ceiling_n, stiffest)
    guard.zero(zero_n)
    for each in polls:
        guard.accept(each)
    return guard


def lag_of(gap_s=None, response_s=None, **stated):
    """Of a cell that was seen to change once in `gap_s`, and then to follow for `response_s`."""
    lag = CellLag(Mechanics(**stated))
    for tick in range(-20, 0) if gap_s else ():
        lag.follow(tick * gap_s / 2, tick // 2)
    if response_s is not None:
        lag.saw_response(response_s)
    return lag


def test_a_few_steps_of_the_cell_are_no_load_however_small_the_test(machine):
    guard = guard_of(machine, ceiling_n=10)
    assert (guard.is_loaded(1), guard.is_loaded(3)) == (False, True)


def test_the_force_that_is_left_counts_the_cells_own_offset(machine):
    assert guard_of(machine, zero_n=50).headroom_n(poll(cell_n=1050)) == 950


def test_an_overload_is_never_put_down_to_a_late_gauge(machine):
    guard = guard_of(machine, poll())
    assert guard.is_gauge_behind(poll(1, 5, 0.1), None)
    assert not guard.is_gauge_behind(poll(1, 5, 0.1, cell_n=2100), None)


def test_a_jump_that_no_move_explains_is_read_again(machine):
    guard = guard_of(machine, poll())
    assert guard.is_surprising(poll(1, cell_n=200))
    assert not guard.is_surprising(poll(1, axis_mm=2, cell_n=200))
    assert guard_of(machine, poll(), speed_mm_s=None).is_surprising(poll(1, gauge_mm=2))


def test_a_soft_part_may_move_past_the_backlash_before_its_force_changes(machine):
    guard = guard_of(machine, poll(cell_n=100), poll(1, cell_n=100))
    assert [guard.objection(poll(time_s, 0.3, cell_n=100), None) for time_s in (2, 9)] == [None] * 2


@pytest.mark.parametrize("way", [1, -1])
def test_a_gauge_may_be_behind_its_axis_by_the_skew_alone_and_never_past_its_goal(machine, way):
    guard, goal_mm = guard_of(machine, poll()), 10 * way
    assert guard.objection(poll(1, 5 * way, 4 * way, skew_s=0.03), goal_mm) is None
    assert "disagree" in guard.objection(poll(1, 5 * way, 4 * way), goal_mm)
    assert "disagree" in guard.objection(poll(1, 5 * way, 11 * way), goal_mm)


def test_the_first_poll_of_a_test_is_held_to_where_the_last_test_left_the_gauge(machine):
    guard = guard_of(machine)
    guard.anchor = poll()
    assert "disagree" in guard.objection(poll(1, 0, -5), 10)


def steps_of(machine, lag, stiffest):
    guard = guard_of(machine, lag=lag, stiffest=stiffest)
    return BoundedSteps(guard, lag, machine[1], Mechanics(), 1)


def test_a_cell_that_can_have_shown_nothing_yet_lets_the_axis_go_no_further(machine):
    lag = lag_of(0.01, 0.8)
    steps, reach_mm = steps_of(machine, lag, 100), []
    for each in (poll(tick / 100, min(tick, 5)) for tick in range(60)):
        lag.follow(each.time_s, each.time_s)
        reach_mm.append(steps.furthest_mm(each, 0))
    assert reach_mm == pytest.approx([0.85 * 2000 / 100] * 60, abs=0.1)


def test_a_step_towards_steel_uses_the_give_of_the_cell_and_is_one_that_the_axis_can_make(machine):
    for least_mm, step_mm in ((0, 0.085), (0.5, 0.5)):
        steps = steps_of(machine, lag_of(), math.inf)
        assert steps.furthest_mm(poll(), least_mm) == pytest.approx(step_mm)


def test_a_cell_is_as_slow_to_refresh_as_it_shows_whatever_its_file_says():
    assert lag_of(0.4, cell_refresh_s=0.01).refresh_s == pytest.approx(0.4)


def test_only_a_refresh_that_was_seen_is_taken_off_a_response():
    assert lag_of(0.2, 0.6).response_s == pytest.approx(1.25 * 0.4)
    assert lag_of(None, 0.6).response_s == pytest.approx(1.25 * 0.6)


def test_a_filter_that_begins_at_once_is_not_waited_out_unless_its_tail_shows():
    lag = lag_of(0.1, 2.5)
    lag.await_rise(0, lambda cell_n: cell_n > 5)
    lag.follow(0.05, 10)
    assert (lag.dead_s, lag.response_s) == pytest.approx((0.05, 3))
    assert (lag.least_wait_s, lag.first_sign_s) == pytest.approx((1 + 2 * 0.1, 0.1 + 0.3 * 3))


@pytest.mark.parametrize(("gap_s", "overdue"), [(0.02, True), (0.5, False)])
def test_a_slow_cell_has_longer_to_show_some_noise(gap_s, overdue):
    lag = lag_of(gap_s)
    lag.follow(5, -1)
    assert is_overdue(lag) is overdue


def test_a_tail_is_followed_to_its_end_and_then_for_no_longer_than_a_live_cell_holds_a_reading():
    lag, ticks = lag_of(0.1, 4.1), count()
    lag.await_rise(0, bool)
    lag.follow(0.05, 10)
    samples = (Sample(tick / 10, 10 * min(tick, 30), 0, 0, 0) for tick in ticks)
    caught_up(samples, lag, before_n=-100, ended_s=0, band_n=1, teaches=True)
    assert 3.75 <= next(ticks) / 10 <= 4


@pytest.mark.parametrize(("paused_mm", "is_clear"), [(9.9, False), (5, True)])
def test_a_move_that_ends_in_a_slight_burst_says_nothing_of_the_cell(paused_mm, is_clear):
    places_mm = [0, 1, paused_mm, paused_mm, 10, 10]
    polls = [poll(at / 10, place_mm) for at, place_mm in enumerate(places_mm)]
    assert end_of_move(polls, polls[0], 0.001) == (polls[-2:], is_clear)


@pytest.mark.parametrize(("every_s", "mean_n"), [(0.03125, 6.5), (1, 8)])
def test_a_mean_is_of_the_settling_time_but_of_three_readings_at_least(machine, every_s, mean_n):
    window = SteadyWindow(replace(machine[1], settle_s=0.125), 100, 1)
    for at in range(10):
        window.add(Sample(at * every_s, at, 0, 0, 0))
    assert window.mean().force_n == mean_n


def test_the_frames_give_follows_its_curve_and_goes_on_past_its_end():
    mechanics = Mechanics(deflection=((100, 1), (200, 1.5)))
    assert [deflection_mm(mechanics, force_n) for force_n in (50, 150, 300)] == [0.5, 1.25, 2]


def test_a_shift_cannot_tip_a_value_that_was_never_measured():
    evidence = Evidence(peak_n=1000, zero_shift_n=1)
    assert evidence.contradiction([LENGTH.judge(None)], Findings()) is None


def test_a_guard_band_says_what_it_lacks_and_only_of_values_that_were_measured():
    traceability = SimpleNamespace(knows_repeatability=lambda _name: False)
    measured = Findings(influences={"length": (Influence("displacement"),)})

    def gaps(value, findings):
        return len(list(_gaps_in_the_guard([LENGTH.judge(value)], findings, traceability)))

    assert (gaps(None, measured), gaps(10, measured), gaps(10, Findings())) == (0, 2, 1)


def test_a_condition_that_was_missed_is_named():
    void = [replace(LENGTH.judge(value), verdict=Verdict.ERROR) for value in (10, 12)]
    assert "did not hold length" in _missed_condition(tuple(void))


def test_a_delayed_cell_is_not_taken_for_frozen_before_it_can_have_answered(machine):
    guard = guard_of(machine, poll(cell_n=100), poll(1, cell_n=100), lag=lag_of(0.4, 1.2))
    said = [guard.objection(poll(time_s, 9, cell_n=100), None) for time_s in (2, 3.4, 3.9)]
    assert [bool(each) for each in said] == [False, False, True]


def test_a_poll_that_began_with_the_change_cannot_show_that_there_was_none():
    samples = iter([Sample(0.3, 500, 0, 0, 0), *(Sample(at, 0, 0, 0, 0) for at in (0.6, 0.9))])
    caught_up(samples, lag_of(0.1, 0), before_n=500, ended_s=0, band_n=1, teaches=True)
    assert list(samples) == []
