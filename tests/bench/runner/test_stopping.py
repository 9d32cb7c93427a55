"""Whatever ends a test in the middle of a move, the motors stop and a record is kept."""

import signal

import pytest

from bench.records.errors import RecordsError
from bench.station.events import TestBegan
from procedures.belts import tensioners
from simulators.physics.motor import Motor
from tests.support import BELT, SPRING, is_at_rest

TESTS = [("belt-length", BELT), ("spring-force", SPRING)]


def upset(simulated, act):
    """A bench on which `act` is done once, as the axis is sent further into a load."""

    def send(target, speed):
        frame = bench.site.rig.frame
        Motor.move_to(frame.carriage, target, speed)
        if abs(frame.force_n()) > 100:
            del frame.carriage.move_to
            act(bench)

    def watch(event):
        if isinstance(event, TestBegan):
            bench.site.rig.frame.carriage.move_to = send

    bench = simulated(watch)
    return bench


def assert_stopped(bench, verdict, words):
    [result] = bench.records.results()
    rig = bench.site.rig
    assert result.verdict == verdict
    assert words in result.problem
    assert is_at_rest(rig)
    assert rig.frame.peak_force_n < rig.capacity_n or "verload" in words
    assert result.trace.polls > 0
    return result


@pytest.mark.parametrize(("procedure", "part"), TESTS)
def test_ctrl_c_is_held_back_until_the_record_is_stored(simulated, procedure, part):
    bench = upset(simulated, lambda _bench: signal.raise_signal(signal.SIGINT))
    with pytest.raises(KeyboardInterrupt):
        bench.run(procedure, part)
    result = assert_stopped(bench, "aborted", "SIGINT")
    assert "still under a load" in result.notes[0]


@pytest.mark.parametrize(("procedure", "part"), TESTS)
def test_a_stop_leaves_the_load_where_it_is(simulated, procedure, part):
    bench = upset(simulated, lambda bench: bench.stop())
    bench.run(procedure, part)
    assert_stopped(bench, "aborted", "operator")
    assert abs(bench.site.rig.frame.force_n()) > 50


@pytest.mark.parametrize("role", ["force", "displacement", "axis"])
@pytest.mark.parametrize(("procedure", "part"), TESTS)
def test_a_silent_instrument_is_an_error(simulated, procedure, part, role):
    def silence(bench):
        bench.site.rig.devices[role].receive = lambda _data: b""

    bench = upset(simulated, silence)
    bench.run(procedure, part)
    result = assert_stopped(bench, "error", "No reply")
    assert result.problem.startswith(role)
    assert any("MAY STILL BE RUNNING" in note for note in result.notes) == (role == "axis")


@pytest.mark.parametrize("share", [1.05, 1.5], ids=["over the limit", "over the cell's range"])
@pytest.mark.parametrize(("procedure", "part"), TESTS)
def test_an_overload_is_an_error(simulated, procedure, part, share):
    def overload(bench):
        cell = bench.site.rig.sensors["force"]
        cell.truth = lambda: share * cell.capacity

    bench = upset(simulated, overload)
    bench.run(procedure, part)
    assert_stopped(bench, "error", "verload")


def test_an_exception_in_a_procedure_stops_axis_and_spindle(simulated, monkeypatch):
    def hold(tensioner, sample):
        if sample.rpm:
            tensioner._rig.move_to(sample.span_mm - 20, until=lambda _sample: 1 / 0)

    monkeypatch.setattr(tensioners.PoweredAxis, "hold", hold)
    bench = simulated()
    bench.run("belt-length", BELT)
    assert_stopped(bench, "error", "ZeroDivisionError")


def test_a_watcher_that_fails_does_not_upset_the_test(simulated):
    assert simulated(lambda _event: 1 / 0).run("belt-length", BELT).verdict == "pass"


def test_a_result_that_cannot_be_stored_is_never_announced(simulated, records):
    with records.database.writing() as connection:
        connection.exec_driver_sql("DROP TABLE entries")
    events = []
    with pytest.raises(RecordsError):
        simulated(events.append).run("belt-length", BELT)
    assert not any(hasattr(event, "verdict") for event in events)
