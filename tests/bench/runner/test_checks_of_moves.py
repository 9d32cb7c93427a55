"""More of the runner's checks by themselves: of moves, releases, homing and what is remembered."""

import math
from dataclasses import replace
from itertools import cycle
from types import SimpleNamespace
from unittest.mock import Mock, patch

import pytest

from acceptance import BadInput
from bench import Bench, Result, Simulation
from bench.jobs.commissioning.choice import usual_procedure
from bench.jobs.commissioning.motion import Home
from bench.runner.known import Known
from bench.runner.motors import Motors
from bench.runner.sensing import Poll
from bench.station.setup import MasterKeys
from drivers.errors import MotorFault, NoReply
from procedures import BenchFault, Loading
from procedures.springs.force import SpringForce
from tests.bench.runner.test_at_once import sensing_of
from tests.bench.runner.test_checks import Searching, freeze, once
from tests.support import SPRING
from tests.unruly import load_belt, misbehave, poll_for

DELTA = {"spindle": "delta-ms300"}
STAND = {"axis": "mark10-stand", "stand": "mark10-stand"}


def passes(records, misdeed, **keys):
    result, _rig = misbehave(records, misdeed, **keys)
    assert (result.verdict, result.problem) == ("pass", None)
    return result


def test_a_stop_is_heeded_at_the_next_poll(records):
    def misdeed(run, _rig):
        run.rig._motion._stop.request("Stop.")
        run.rig.poll()

    assert misbehave(records, misdeed)[0].verdict == "aborted"


def test_a_move_to_where_the_axis_stands_moves_nothing_and_its_poll_is_in_the_trace(records):
    result = passes(records, lambda run, _rig: run.rig.move_to(run.rig.poll().span_mm))
    assert result.trace.polls == 1


def test_a_move_waits_for_a_gauge_that_is_known_to_lag(records):
    def misdeed(run, _rig):
        run.rig._motion.lag.gauge_s = 5
        before = run.rig.poll()
        assert run.rig.move_to(before.span_mm - 1).time_s > before.time_s + 5

    passes(records, misdeed)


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


def test_a_pulley_that_coasts_for_an_unknown_time_ends_the_test(records, monkeypatch):
    def misdeed(run, _rig):
        run.rig.turn(120)
        poll_for(run, 1)
        monkeypatch.setattr(Motors, "coasts_for_s", lambda *_: math.inf)
        run.rig.stop_turning()

    assert "coast_s" in misbehave(records, misdeed)[0].problem


def test_a_move_that_is_never_answered_is_halted_and_then_given_up(records):
    speeds = []

    def misdeed(run, rig):
        axis = run.rig._motion.motors._station.axis.instrument
        move_to = axis.move_to

        def unanswered(*arguments):
            speeds.append(rig.frame.carriage.actual()[1])
            move_to(*arguments)
            raise NoReply("No reply.")

        axis.move_to = unanswered
        run.rig._motion.motors._calls.before_retry = lambda: None  # That halt may be lost too.
        run.rig.move_to(rig.duty.travel_mm[1])

    assert misbehave(records, misdeed)[0].problem == "The axis does not move."
    assert (len(speeds), max(speeds) < 20) == (6, True)


def test_no_search_for_home_begins_after_the_stop(records):
    kept = []
    misbehave(records, lambda run, _rig: kept.append(run.rig._motion.motors))
    with pytest.raises(BenchFault, match="will not move again"):
        kept[0].start_homing(5)


def test_a_drive_whose_watchdog_ran_out_at_rest_is_armed_again(records):
    def misdeed(run, rig):
        for _twice in range(2):
            run.rig.turn(120)
            poll_for(run, 1)
            run.rig.stop_turning()
            rig.clock.sleep(20)

    passes(records, misdeed, build=DELTA)


def test_a_belt_is_released_only_once_its_pulley_has_had_time_to_coast(records):
    def misdeed(run, rig):
        load_belt(run, rig)
        run.rig.expect(Loading(True, 100, 200))  # The release must not be taken for an overload.
        run.rig.release()
        assert rig.clock.time_s > 30

    passes(records, misdeed, build=DELTA | {"coast_s": 30})


def test_a_belt_is_not_released_while_its_pulley_will_not_stop(records):
    def misdeed(run, rig):
        load_belt(run, rig)
        drive = run.rig._motion.motors._station.spindle.instrument
        drive.is_moving = lambda: True
        run.rig.release()

    result, rig = misbehave(records, misdeed, build=DELTA)
    assert ("MAY STILL BE RUNNING" in result.problem, abs(rig.frame.force_n()) > 500) == (True,) * 2


def test_a_release_that_leaves_the_load_on_says_so(records, monkeypatch):
    monkeypatch.setattr("bench.runner.rig.release", lambda *_: None)

    def misdeed(run, rig):
        load_belt(run, rig)
        run.rig.release()

    assert misbehave(records, misdeed)[0].problem == "The load could not be released."


def test_a_pulley_that_is_left_turning_is_stopped_before_its_belt_is_slackened(records):
    def misdeed(run, rig):
        load_belt(run, rig)
        run.rig.turn(120)
        poll_for(run, 1)

    last = list(records.trace(passes(records, misdeed)))[-1]
    assert (last.rpm, last.force_n < 5) == (0, True)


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


def test_nothing_moves_at_the_end_if_a_person_was_the_last_to_act(records):
    def misdeed(run, rig):
        load_belt(run, rig)
        run.operator.do("look", "Look.")

    assert abs(misbehave(records, misdeed)[1].frame.force_n()) > 500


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


def test_an_axis_is_halted_at_the_first_reading_that_is_objected_to(records):
    speeds = []

    def misdeed(run, rig):
        def strike(_sample):
            speeds.append(abs(rig.frame.carriage.actual()[1]))
            if speeds[-1] > 39 and max(speeds[:-1]) <= 39:
                once(rig.sensors["displacement"], 0.0)

        run.rig.move_to(rig.duty.travel_mm[0], until=strike)

    passes(records, misdeed)
    assert next(after for at, after in enumerate(speeds[1:]) if speeds[at] > 39) < 30


def test_a_controller_that_knows_why_its_axis_has_parted_from_the_gauge_is_heard(records):
    def misdeed(run, rig):
        def stalled():
            raise MotorFault("It has stalled.")

        run.rig.poll()
        run.rig._motion.motors._station.axis.instrument.check_faults = stalled
        rig.sensors["displacement"].offset += 5
        run.rig.poll()

    assert "It has stalled." in misbehave(records, misdeed)[0].problem


def test_a_stand_with_one_encoder_says_so(records):
    result = passes(records, lambda *_: None, rig="spring", part=SPRING, build=STAND)
    assert any("one encoder" in note for note in result.notes)


def home(records, deed, **keys):
    bench = Bench(Simulation(**keys), records)
    with bench.site.open(usual_procedure("spring", "2x16x45 D81-5-73")):
        axis = bench.site.rig.devices["axis"]
    axis.__class__, axis.deed = Searching, lambda _motor: deed(bench.site.rig)
    return bench.set_up(Home()).problem


def test_a_search_for_home_ends_at_a_slight_load_or_at_a_glitch(records):
    def press(rig):
        rig.sensors["force"].shown = lambda _value: 0.2 * rig.capacity_n

    def glitch(rig):
        cell, lost = rig.devices["force"], [b""]
        receive = cell.receive
        cell.receive = lambda data: lost.pop() if lost else receive(data)

    assert "Overload" in home(records, press)
    assert "A glitch halted" in home(records, glitch)


def test_a_search_for_home_does_not_follow_a_way_that_could_not_be_felt_out(records):
    searches = []
    assert home(records, searches.append, faults=["frozen:displacement@3s"])
    assert searches == []


@pytest.mark.parametrize(("since", "recalled"), [(None, True), ("datum", False), ("master", False)])
def test_a_parted_gauge_is_remembered_until_a_new_datum_or_a_good_master(since, recalled):
    with Simulation().open(usual_procedure("belt-length")) as station:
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


def test_no_test_begins_whose_result_could_not_be_kept(records, monkeypatch):
    def refuse():
        raise BadInput("Read-only.")

    monkeypatch.setattr(records.database, "open", refuse)
    begun = []
    with pytest.raises(BadInput, match="Read-only"):
        misbehave(records, lambda *_: begun.append(True))
    assert begun == []


def test_a_cell_that_counts_in_fives_is_taken_at_its_stated_step():
    with Simulation().open(usual_procedure("belt-length")) as station:
        setup = station.cell.setup
        station.cell.setup = replace(setup, keys=replace(setup.keys, resolution_n=5))
        assert sensing_of(station).read_cell().resolution == 5


def test_a_poll_that_met_a_glitch_is_taken_again_whole():
    site = Simulation()
    with site.open(usual_procedure("belt-length")) as station:
        sensing, cell, lost = sensing_of(station), site.rig.devices["force"], [b""]
        before, receive = sensing.poll(False), cell.receive
        cell.receive = lambda data: lost.pop() if lost else receive(data)
        poll = sensing.poll(False)
    assert poll.time_s - poll.began_s < 0.2 < poll.time_s - before.time_s


def test_a_load_left_on_a_hand_stand_is_for_a_person_to_take_off(records):
    def misdeed(run, rig):
        run.rig.expect(Loading(False, math.inf, 0, by_hand=True))
        rig.sensors["force"].shown = lambda _value: rig.capacity_n / 2
        raise BenchFault("Stuck.")

    assert "Turn the stand back" in misbehave(records, misdeed)[0].notes[0]


def test_a_pulley_whose_drive_shows_no_speed_is_not_taken_to_be_at_rest(records):
    at_rest = []

    def misdeed(run, rig):
        rig.frame.spindle.shown = lambda state: (state[0], 0.0)
        run.rig.turn(rig.duty.rpm)
        poll_for(run, 10)
        run.rig.stop_turning()
        at_rest.append(True)

    build = {"spindle": "invt", "coast_s": 0.5}
    result, _rig = misbehave(records, misdeed, rig="belt-run-in", build=build)
    assert (at_rest, "MAY STILL BE RUNNING" in result.notes[0]) == ([], True)


def test_a_cells_own_offset_is_not_in_the_way_of_a_search_for_home(records):
    bench = Bench(Simulation(), records)
    with bench.site.open(usual_procedure("spring", "2x16x45 D81-5-73")):
        bench.site.rig.sensors["force"].offset = 0.025 * bench.site.rig.capacity_n
    assert bench.set_up(Home()).problem is None


def test_a_stand_takes_no_step_while_its_cell_shows_no_life(records):
    def misdeed(run, rig):
        freeze(rig.sensors["force"])
        poll_for(run, 0.5)
        run.rig.expect(Loading(False, math.inf, math.inf))
        start = run.rig.poll()
        now = run.rig.move_to(start.span_mm - 9, until=lambda seen: seen.time_s > start.time_s + 2)
        assert now.span_mm == pytest.approx(start.span_mm, abs=0.03)

    passes(records, misdeed, rig="spring", part=SPRING, build=STAND)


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


def test_an_axis_is_halted_if_only_the_second_reading_shows_its_gauge_behind(records):
    def misdeed(run, rig):
        gauge, struck_mm = rig.sensors["displacement"], []

        def slip(_poll):
            if abs(rig.frame.carriage.actual()[1]) > 39 and not struck_mm:
                struck_mm.append(rig.frame.scale_mm())
                gauge.offset += 50
                return True
            return False

        run.rig.guard.is_surprising = slip
        with pytest.raises(BenchFault):
            run.rig.move_to(rig.duty.travel_mm[0])
        assert struck_mm[0] - rig.frame.scale_mm() < 15

    passes(records, misdeed)


def test_a_poll_feeds_the_lines_watchdog_and_one_that_fails_leaves_no_exchange_under_way():
    with Simulation(build={"io": "modbus-io"}).open(usual_procedure("spring")) as station:
        sensing = sensing_of(station)
        station.hold_outputs = Mock(side_effect=ZeroDivisionError)
        with pytest.raises(ZeroDivisionError):
            sensing.poll(False)
    assert {question.begun for question in sensing._apart} == {None}


def test_a_stop_in_a_check_against_a_master_is_no_fault_of_the_bench(records):
    def misdeed(_run):
        raise KeyboardInterrupt

    master = MasterKeys(name="R-1", part=SPRING, value=400, tolerance=2)
    (bench := Bench(Simulation(), records)).run("spring-force", SPRING)
    with patch.object(SpringForce, "run", staticmethod(misdeed)), pytest.raises(KeyboardInterrupt):
        bench.check_master(master)


def test_an_axis_is_halted_before_its_controller_is_asked_for_a_cause(records):
    goals_mm = []

    def misdeed(run, rig):
        motors, guard = run.rig._motion.motors, run.rig.guard
        motors.check_axis = lambda: goals_mm.append(motors.sent_to_mm)

        def strike(_sample):
            objections = iter([None])
            guard.objection = lambda *_: next(objections, "Wrong.")
            guard.is_surprising = lambda _poll: True
            goals_mm.clear()

        run.rig.move_to(rig.duty.travel_mm[0], until=strike)

    assert (misbehave(records, misdeed)[0].problem, goals_mm) == ("Wrong.", [None])
