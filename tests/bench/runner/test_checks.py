"""Each of the runner's checks by itself, where another would otherwise cover for it."""

import math
import signal
from functools import partial

import pytest

from acceptance import BadInput
from bench import Bench, Plan, Simulation
from bench.runner.cell_lag import CellLag
from bench.station.setup import Mechanics
from procedures import Loading, Sample, settled
from tests.campaign import short_run_in
from tests.support import BELT, is_at_rest
from tests.unruly import freeze, load_belt, lose_next_request, misbehave, once, poll_for


def speeds_after(records, upset, **keys):
    """Of an axis at full speed, at each request to the cell after `upset(truth)`."""
    speeds = []

    def misdeed(run, rig):
        def strike(_sample):
            if abs(rig.frame.carriage.actual()[1]) > 39 and not speeds:
                speeds.append(40)
                upset(rig)
                cell = rig.devices["force"]
                receive = cell.receive
                cell.receive = lambda data: (
                    speeds.append(abs(rig.frame.carriage.actual()[1])) or receive(data)
                )

        run.rig.move_to(rig.duty.travel_mm[0], until=strike)

    return misbehave(records, misdeed, **keys)[0], speeds


def test_the_axis_is_halted_before_a_silent_instrument_is_asked_again(records):
    def silence(rig):
        rig.devices["force"].receive = lambda _data: b""

    result, speeds = speeds_after(records, silence)
    assert (result.verdict, speeds[1] > 39, speeds[3]) == ("error", True, 0)


def test_the_axis_is_halted_before_an_overload_is_read_again_and_a_wild_one_is_logged(records):
    result, speeds = speeds_after(
        records, lambda rig: once(rig.sensors["force"], 1.05 * rig.capacity_n)
    )
    assert (result.verdict, speeds[2] < 35, "Overload" in result.log[0].text) == (
        "pass",
        True,
        True,
    )


def test_the_reading_that_ends_a_test_is_in_its_trace(records):
    def misdeed(run, rig):
        rig.sensors["force"].shown = lambda _value: 1.05 * rig.capacity_n
        run.rig.poll()

    result, rig = misbehave(records, misdeed)
    assert list(records.trace(result))[-1].force_n > rig.capacity_n


def test_a_stop_does_not_wait_for_a_silent_instrument_or_let_a_motor_start(records):
    def misdeed(run, _rig):
        run.rig._motion._stop.request("Stop.")
        run.rig.turn(60)

    result, rig = misbehave(records, misdeed)
    assert (result.verdict, rig.frame.spindle.actual()[0]) == ("aborted", 0)

    def silenced(run, rig):
        rig.devices["force"].receive = lambda _data: run.rig._motion._stop.request("Stop.") or b""
        run.rig.poll()

    assert misbehave(records, silenced)[0].verdict == "aborted"


def test_another_instrument_on_a_port_that_comes_back_is_refused(records):
    def misdeed(run, rig):
        read = rig.devices["force"].device.read
        rig.devices["force"].device.read = lambda first, count: [
            value + (first + at == 3) for at, value in enumerate(read(first, count))
        ]
        poll_for(run, 4)

    result, _rig = misbehave(records, misdeed, faults=["unplug:force@2s+0.5s"])
    assert "Another instrument has taken its place" in result.problem


def test_a_force_is_not_zeroed_under_load(records):
    def misdeed(run, rig):
        load_belt(run, rig)
        run.rig.zero_force()

    assert "where there should be no load" in misbehave(records, misdeed)[0].problem


def test_a_cells_own_offset_is_no_load(records):
    def misdeed(run, rig):
        rig.sensors["force"].offset = 0.025 * rig.capacity_n
        assert not run.rig.loaded

    assert misbehave(records, misdeed)[0].verdict == "pass"


def test_a_cell_that_freezes_under_load_ends_a_move_within_the_limit(records):
    def misdeed(run, rig):
        load_belt(run, rig)
        freeze(rig.sensors["force"])
        run.rig.move_to(rig.duty.travel_mm[1])

    result, rig = misbehave(records, misdeed)
    assert "load cell does not change" in result.problem
    assert rig.frame.peak_force_n < rig.capacity_n


def test_a_motor_that_the_station_lacks_is_named(records):
    result, _rig = misbehave(records, lambda run, _rig: run.rig.turn(60), build={"spindle": "none"})
    assert result.problem == "The station has no spindle."


def test_the_operator_is_asked_to_close_an_open_guard(records, monkeypatch):
    def misdeed(run, rig):
        rig.open_guard(True)
        monkeypatch.setattr(
            "simulators.operator.Operator._act", lambda *_: not rig.open_guard(False)
        )
        run.rig.turn(60)
        poll_for(run, 1)

    assert misbehave(records, misdeed, build={"guard": True})[0].verdict == "pass"


def test_a_spindle_that_has_shown_speed_is_believed_once_its_watchdog_has_stopped_it(records):
    def misdeed(run, rig):
        run.rig.turn(60)
        poll_for(run, 1)
        rig.clock.sleep(10)

    assert misbehave(records, misdeed)[0].verdict == "pass"


def test_a_spindle_can_be_stopped_before_its_speed_was_ever_polled(records):
    def misdeed(run, rig):
        run.rig.turn(120)
        rig.clock.sleep(1)
        run.rig.stop_turning()

    assert misbehave(records, misdeed)[0].verdict == "pass"


def test_the_limits_are_checked_while_a_spindle_comes_to_rest(records):
    def misdeed(run, rig):
        run.rig.turn(rig.duty.rpm)
        poll_for(run, 30)
        began_s = rig.clock.time_s
        rig.sensors["force"].shown = lambda v: (
            1.05 * rig.capacity_n if 1 < rig.clock.time_s - began_s < 3 else v
        )
        run.rig.stop_turning()

    assert "Overload" in misbehave(records, misdeed, rig="belt-run-in")[0].problem


def test_turns_are_counted_on_the_low_side(records):
    def misdeed(run, rig):
        run.rig.turn(120)
        poll_for(run, 1)
        run.rig.stop_turning()
        rig.clock.sleep(2)
        run.rig.turn(120)
        rig.clock.sleep(0.1)
        assert run.rig.poll().turns <= rig.frame.spindle.actual()[0]

    assert misbehave(records, misdeed)[0].verdict == "pass"


@pytest.mark.parametrize("then", ["prompt", "zero"])
def test_the_zero_is_checked_before_a_prompt_or_a_new_zero_can_hide_a_shift(records, then):
    def misdeed(run, rig):
        load_belt(run, rig)
        rig.sensors["force"].offset += 30
        run.rig.move_to(rig.duty.parked_mm - 1)
        if then == "prompt":
            run.operator.do("look", "Look.")
            rig.sensors["force"].offset -= 30
        else:
            run.rig.zero_force()

    assert "zero moved" in misbehave(records, misdeed)[0].problem


def test_a_zero_that_moves_under_a_dead_weight_is_an_error(records):
    site = Simulation(build={"axis": "none"}, faults=["zero-shift=30@unload"])
    assert "zero moved" in Bench(site, records).run("belt-length", BELT).problem


def test_a_small_slip_that_could_tip_the_verdict_is_an_error(records):
    site = Simulation(specimen={"length_mm": 2517.7}, faults=["datum-slip=-0.2@turn"])
    assert "gauge slipped by 0.2" in Bench(site, records).run("belt-length", BELT).problem


def test_a_zero_that_has_moved_over_an_interruption_is_for_review(records):
    def stop(event):
        if isinstance(event, Sample) and event.time_s > 200:
            bench.stop()

    with short_run_in(0.25):
        specimen, build = {"elongation_percent": 0.5}, {"poll_s": 3}
        bench = Bench(Simulation(0, None, specimen, build), records, watchers=[stop])
        bench.run("belt-run-in", BELT)
        result = Bench(Simulation(0, None, specimen, build, ["zero-shift=30"]), records).resume()
    assert (result.verdict, "since before the interruption" in result.problem) == ("review", True)


def test_readings_must_hold_for_the_settling_time(records):
    def misdeed(run, _rig):
        began_s = run.rig.poll().time_s
        assert settled(run.rig, 1e6, 1e6).time_s - began_s >= run.rig.fixture.settle_s

    assert misbehave(records, misdeed)[0].verdict == "pass"


def test_a_cell_that_thaws_when_nudged_is_read_again(records):
    def misdeed(run, rig):
        load_belt(run, rig)
        cell, there = rig.sensors["force"], rig.frame.carriage.actual()[0]
        stale = cell.read() + 9
        cell.shown = lambda value: stale if rig.frame.carriage.actual()[0] == there else value
        assert settled(run.rig, 1, 0.05).force_n == pytest.approx(abs(rig.frame.force_n()), abs=3)

    assert misbehave(records, misdeed)[0].verdict == "pass"


def test_an_overload_can_be_released_and_the_limit_holds_again_afterwards(records):
    def misdeed(run, rig):
        load_belt(run, rig)
        carriage = rig.frame.carriage
        while abs(rig.frame.force_n()) < 1.03 * rig.capacity_n:
            carriage.place(carriage.actual()[0] + 0.2)
            rig.clock.sleep(0.1)
        run.rig.guard.anchor = None
        run.rig.release()
        assert abs(rig.frame.force_n()) < 1
        assert run.rig.guard.loading == Loading(True, math.inf, 200)
        assert run.rig.guard.limit_n == rig.capacity_n

    assert misbehave(records, misdeed)[0].verdict == "pass"


def test_each_motor_is_told_to_stop_even_if_it_was_never_started(records):
    def misdeed(_run, rig):
        rig.frame.spindle.run(1)

    _result, rig = misbehave(records, misdeed)
    rig.clock.sleep(1)
    assert is_at_rest(rig)


def test_a_stop_that_is_lost_on_the_line_is_sent_again(records):
    def misdeed(run, rig):
        run.rig.turn(60)
        poll_for(run, 1)
        lose_next_request(rig.devices["spindle"])

    assert misbehave(records, misdeed)[0].verdict == "pass"


@pytest.mark.parametrize("during", [False, True])
def test_a_stop_before_or_during_a_prompt_ends_the_test(records, monkeypatch, during):
    asked = []

    def misdeed(run, _rig):
        stop = partial(run.rig._motion._stop.request, "Stop.")
        monkeypatch.setattr("simulators.operator.Operator._act", lambda *_: asked.append(stop()))
        if not during:
            stop()
        run.operator.try_to("look", "Look.")

    assert (misbehave(records, misdeed)[0].verdict, len(asked)) == ("aborted", during)


def test_a_keyboard_interrupt_is_stored_and_then_raised_and_signals_are_given_back(records):
    def misdeed(_run, _rig):
        raise KeyboardInterrupt

    handler = signal.getsignal(signal.SIGTERM)
    with pytest.raises(KeyboardInterrupt):
        misbehave(records, misdeed)
    assert [result.verdict for result in records.results()] == ["aborted"]
    assert signal.getsignal(signal.SIGTERM) is handler


def test_watchers_hear_of_the_test_its_notices_and_its_result_but_of_no_load_that_is_not_there(
    records,
):
    heard = []
    result, _rig = misbehave(
        records, lambda run, _rig: run.note("Note.") or 1 / 0, watch=heard.append
    )
    assert [type(event).__name__ for event in heard] == ["TestBegan", "Notice", "Stopped", "Result"]
    assert (result.verdict, heard[2].alarms) == ("error", ())


@pytest.mark.parametrize(
    ("test", "part", "build", "words"),
    [
        ("belt-length", BELT, {"capacity_n": 500}, "too small"),
        ("belt-run-in", BELT, {"spindle": "none"}, "role of spindle"),
    ],
)
def test_a_station_that_does_not_suit_is_refused_and_stores_nothing(
    records, test, part, build, words
):
    with pytest.raises(BadInput, match=words):
        Bench(Simulation(build=build), records).run(test, part)
    assert list(records.results()) == []


def test_a_slip_before_the_first_poll_of_a_test_is_seen(records):
    site = Simulation(faults=["datum-slip@load"])
    assert "disagree by 10" in Bench(site, records).run("belt-length", BELT).problem


def test_a_reading_that_never_stops_following_is_a_fault(records):
    def misdeed(run, rig):
        run.operator.do("look", "Look.")
        rig.sensors["force"].shown = lambda _value: 30 * rig.clock.time_s
        run.rig.poll()

    assert "goes on changing" in misbehave(records, misdeed)[0].problem


@pytest.mark.parametrize(("response_s", "least_s", "most_s"), [(0.05, 0, 0.45), (0.8, 0.6, 1.3)])
def test_a_cells_lag_is_learnt_at_first_contact(records, response_s, least_s, most_s):
    def misdeed(run, rig):
        load_belt(run, rig)
        assert least_s < run.rig.lag_s < most_s

    build = {"cell_response_s": response_s, "states_response": False}
    assert misbehave(records, misdeed, build=build)[0].verdict == "pass"


@pytest.mark.parametrize("seed", range(6))
def test_a_cell_frozen_at_zero_is_caught_by_the_screw_within_its_capacity(records, seed):
    site = Simulation(
        seed, None, {"length_mm": 2515 + seed}, {"axis": "zaber"}, ["frozen:force@tension"]
    )
    assert Bench(site, records).run("belt-length", BELT).verdict == "error"
    assert site.rig.frame.peak_force_n < site.rig.capacity_n


@pytest.mark.parametrize("refresh_s", [0.302, 0.403, 0.5])
def test_a_weight_coming_off_is_waited_for(simulated, refresh_s):
    build = {"axis": "none", "cell_refresh_s": refresh_s, "states_response": False}
    lot = simulated(build=build).inspect(Plan(part=BELT, lot="1", size=5))
    assert lot.verdict == "pass"


def test_a_fresh_reading_is_no_older_than_a_refresh_and_a_repeated_one_may_be():
    lag = CellLag(Mechanics(cell_refresh_s=0.01))
    for time_s, cell_n in ((0.0, 1), (0.1, 2)):
        lag.follow(time_s, cell_n)
    assert (lag.formed_s(loaded=True), lag.first_sign_s) == (
        pytest.approx(0.09),
        pytest.approx(1.5),
    )
    lag.follow(0.2, 2)
    assert lag.formed_s(loaded=True) == 0
