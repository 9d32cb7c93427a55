"""Instruments on separate ports are asked at once, and a poll still tells of one moment."""

import threading

import pytest

from bench import Bench, Simulation
from bench.jobs.commissioning.choice import procedure_for_rig
from bench.runner.calls import Calls
from bench.runner.sensing import Sensing
from bench.runner.stop_request import StopRequest
from bench.runner.trial import Trial
from bench.station.meanwhile import in_a_thread
from procedures import BenchFault, Loading
from simulators.clock import VirtualClock
from tests.support import BELT, SPRING

LAUMAS_S = (8 + 21) * 10 / 9600 + 0.004 + 0.004
"""Its request and reply, its latency, and the silence between Modbus frames."""


def sensing_of(station):
    calls = Calls(station, StopRequest(), print)
    calls.connect()
    return Sensing(station, calls)


def test_a_poll_takes_as_long_as_the_slowest_instrument():
    with Simulation().open(procedure_for_rig("belt-length")) as station:
        sensing = sensing_of(station)
        first, second = sensing.poll(False), sensing.poll(False)
    assert second.time_s - first.time_s == pytest.approx(LAUMAS_S, abs=1e-4)


@pytest.mark.parametrize("rig", ["belt-length", "spring"])
def test_a_poll_is_dated_by_its_axis_and_its_cell(rig):
    site, read_s = Simulation(), {}
    with site.open(procedure_for_rig(rig)) as station:
        sensing = sensing_of(station)
        for role, device in site.rig.devices.items():

            def noting(data, role=role, receive=device.receive):
                read_s[role] = site.rig.clock.time_s
                return receive(data)

            device.receive = noting
        sensing.poll(False)
        poll = sensing.poll(False, station.axis.instrument.stop)
    assert poll.began_s <= read_s["axis"] < poll.began_s + 0.01
    assert poll.time_s - LAUMAS_S < read_s["force"] <= poll.time_s
    assert read_s["axis"] - read_s["displacement"] <= poll.skew_s


@pytest.mark.parametrize("step_mm", [0.3, 0.45, 0.6, 0.75, 0.9, 1.05, 1.2, 1.35])
def test_a_move_returns_a_span_that_was_read_at_rest(step_mm):
    site = Simulation(build={"cell_response_s": 0, "cell_refresh_s": 0})
    with site.open(procedure_for_rig("belt-length")) as station:
        trial = Trial(station, StopRequest(), lambda _event: None)
        rig = trial.guarded(sensing_of(station).survey())
        rig.expect(Loading(opens=True, ceiling_n=100, stiffest_n_mm=0))
        site.rig.frame.carriage.acceleration = 4000
        rig.move_to(rig.poll().span_mm + step_mm)
        arriving, last = list(rig.polls)[-2:]
    assert arriving.axis_mm == last.axis_mm


def test_an_overload_halts_the_axis_while_the_gauge_is_still_silent():
    site, stops_s = Simulation(), []
    with site.open(procedure_for_rig("belt-length")) as station:
        trial = Trial(station, StopRequest(), lambda _event: None)
        rig = trial.guarded(sensing_of(station).survey())
        rig.expect(Loading(opens=True, ceiling_n=100, stiffest_n_mm=0))
        stop = station.axis.instrument.stop
        station.axis.instrument.stop = lambda: (stops_s.append(station.clock.now()), stop())

        def strike(_sample):
            site.rig.devices["displacement"].receive = lambda _data: b""
            site.rig.sensors["force"].shown = lambda _force_n: 1.05 * site.rig.capacity_n

        with pytest.raises(BenchFault):
            rig.move_to(rig.poll().span_mm + 20, until=strike)
    assert stops_s[0] - rig.polls[-1].time_s == pytest.approx(LAUMAS_S, abs=0.005)


def test_a_seed_gives_the_same_trace_every_time(records):
    results = [Bench(Simulation(seed=3), records).run("belt-length", BELT) for _twice in range(2)]
    assert results[0].trace.digest == results[1].trace.digest


def test_virtual_tasks_overlap_and_the_rigs_time_never_goes_back():
    clock, reached_s = VirtualClock(), []

    def exchange(request_s, reply_s):
        clock.reach_rig(request_s)
        reached_s.append(clock.time_s)
        clock.sleep(reply_s)
        return clock.now()

    slow, quick = clock.meanwhile(lambda: exchange(2, 8)), clock.meanwhile(lambda: exchange(1, 1))
    assert clock.now() == 0
    assert (quick(), clock.now(), slow(), clock.now()) == (3, 3, 10, 10)
    assert reached_s == [2, 2]


def test_threads_overlap_and_hand_back_their_errors():
    meeting = threading.Barrier(2, timeout=10)
    outcomes = [in_a_thread(meeting.wait) for _each in range(2)]
    assert {outcome() for outcome in outcomes} == {0, 1}
    with pytest.raises(ZeroDivisionError):
        in_a_thread(lambda: 1 / 0)()


def test_an_axis_that_reports_seldom_does_not_make_the_gauge_seem_stuck(simulated):
    build = {"axis": "grbl", "displacement": "mark10-stand", "force": "tenso-m"}
    result = simulated(build=build).run("spring-force", SPRING)
    assert (result.verdict, result.log) == ("pass", ())


def test_a_load_that_a_frozen_cell_hides_is_not_put_down_to_readings_taken_apart(records):
    build = {"force": "mark10-stand", "usb_latency_s": 0.016}
    site = Simulation(build=build, faults=["frozen:force@2.7s"])
    result = Bench(site, records).run("belt-length", BELT)
    assert "gauge and the axis disagree" in result.problem
    assert site.rig.frame.peak_force_n < site.rig.capacity_n
    assert not result.log
