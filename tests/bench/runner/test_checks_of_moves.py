"""The runner's checks on moving, stopping and releasing, each by itself."""

import math
from unittest.mock import patch

import pytest

from acceptance import BadInput
from bench import Bench, Simulation
from bench.runner.motors import Motors
from bench.station.setup import MasterKeys
from drivers.errors import MotorFault, NoReply
from procedures import BenchFault, Loading
from procedures.springs.force import SpringForce
from tests.support import SPRING
from tests.unruly import freeze, load_belt, misbehave, once, passes, poll_for

DELTA = {"spindle": "delta-ms300"}
STAND = {"axis": "mark10-stand", "stand": "mark10-stand"}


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


def test_nothing_moves_at_the_end_if_a_person_was_the_last_to_act(records):
    def misdeed(run, rig):
        load_belt(run, rig)
        run.operator.do("look", "Look.")

    assert abs(misbehave(records, misdeed)[1].frame.force_n()) > 500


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


def test_no_test_begins_whose_result_could_not_be_kept(records, monkeypatch):
    def refuse():
        raise BadInput("Read-only.")

    monkeypatch.setattr(records.database, "open", refuse)
    begun = []
    with pytest.raises(BadInput, match="Read-only"):
        misbehave(records, lambda *_: begun.append(True))
    assert begun == []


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


def test_a_stand_takes_no_step_while_its_cell_shows_no_life(records):
    def misdeed(run, rig):
        freeze(rig.sensors["force"])
        poll_for(run, 0.5)
        run.rig.expect(Loading(False, math.inf, math.inf))
        start = run.rig.poll()
        now = run.rig.move_to(start.span_mm - 9, until=lambda seen: seen.time_s > start.time_s + 2)
        assert now.span_mm == pytest.approx(start.span_mm, abs=0.03)

    passes(records, misdeed, rig="spring", part=SPRING, build=STAND)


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
