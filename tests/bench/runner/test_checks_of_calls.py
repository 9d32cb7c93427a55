"""What the runner does with an instrument that misbehaves, on stand-ins that do just that."""

import math
import signal
from types import SimpleNamespace
from unittest.mock import Mock

import pytest

from bench.runner import stop_request
from bench.runner.calls import Calls
from bench.runner.cell_proof import prove_by_hand
from bench.runner.homing import feel_to_the_end
from bench.runner.question import Question
from bench.runner.release import release
from bench.runner.stop_request import Aborted, StopRequest
from bench.runner.stopping import Stop, bring_to_rest, gauge_moves
from drivers.errors import Disconnected
from drivers.roles import Reading, Role
from procedures import BenchFault, Loading, Sample
from simulators.clock import VirtualClock


def attach(role, instrument=None, **keys):
    instrument = instrument or Mock(**{"connect.return_value": "it"})
    keys = {"identity": "it", "was_unplugged": False, "title": role, "reading_s": math.inf} | keys
    setup = SimpleNamespace(role=role)
    return SimpleNamespace(instrument=instrument, setup=setup, identified=Mock(), **keys)


def calls_on(*motors):
    station = SimpleNamespace(clock=VirtualClock(), motors=motors, attached=dict(enumerate(motors)))
    return Calls(station, StopRequest(), print)


def heard_by(attached):
    return [name for name, *_arguments in attached.instrument.method_calls]


def test_the_first_thing_that_a_motor_hears_is_stop():
    axis = attach(Role.AXIS, identity=None)
    calls_on(axis).connect()
    assert heard_by(axis) == ["stop", "connect"]


def test_an_axis_whose_port_has_been_away_is_identified_stopped_and_armed_before_it_is_used():
    axis = attach(Role.AXIS, was_unplugged=True)
    calls_on(axis).make(axis, lambda it: it.read_position())
    assert heard_by(axis) == ["connect", "stop", "arm", "read_position"]


def test_a_port_that_stays_away_is_given_up_on():
    axis = attach(Role.AXIS, Mock(**{"read_position.side_effect": [Disconnected("Gone.")] * 100}))
    with pytest.raises(BenchFault, match="Gone"):
        calls_on(axis).make(axis, lambda it: it.read_position())


def test_an_exchange_that_is_abandoned_is_first_let_finish():
    question, outcome = Question(attach(Role.FORCE), "read", calls_on(), VirtualClock()), Mock()
    question.begin(lambda _task: outcome)
    question.abandon()
    assert outcome.call_count == 1


def test_one_reading_that_was_held_up_does_not_make_an_instrument_seem_slow():
    clock, seconds = VirtualClock(), iter([0.01, 1])
    cell = attach(Role.FORCE, SimpleNamespace(read=lambda: clock.sleep(next(seconds))))
    question = Question(cell, "read", calls_on(), clock)
    question.answer()
    question.answer()
    assert cell.reading_s == pytest.approx(0.01, abs=0.001)


def test_a_slow_cell_has_time_to_show_the_press_of_a_finger():
    clock, lag = VirtualClock(), SimpleNamespace(total_s=1, is_quiet=False)
    sensing = SimpleNamespace(read_cell=lambda: Reading(5.0 * (clock.now() > 0.9), 0.1))
    prove_by_hand(sensing, lag, Mock(), clock)
    assert lag.is_quiet


class Pulley:
    def __init__(self, clock, coasts_s):
        self.coasts_for_s = lambda: max(0.0, coasts_s - clock.now())
        self.is_moving = lambda: bool(self.coasts_for_s())
        self.stop = self.allow_for_coasting = lambda: None


@pytest.mark.parametrize(("coasts_s", "alarms", "warnings"), [(20, 0, 1), (math.inf, 1, 0)])
def test_a_coasting_pulley_is_waited_for_if_its_time_is_known(coasts_s, alarms, warnings):
    clock, warned = VirtualClock(), []
    stop = Stop(attach(Role.SPINDLE, Pulley(clock, coasts_s)), clock, bool, unproven=False)
    raised = bring_to_rest([stop], [Role.SPINDLE], clock, 5, warned.append)
    assert (len(raised), len(warned)) == (alarms, warnings)
    assert alarms or clock.now() >= coasts_s


@pytest.mark.parametrize(("step_mm", "moves"), [(0.01, True), (0.1, False)])
def test_a_gauge_shows_motion_only_over_time_and_beyond_its_own_steps(step_mm, moves):
    clock = VirtualClock()
    gauge = SimpleNamespace(read_displacement=lambda: Reading(2 * clock.now(), step_mm))
    attached = {Role.DISPLACEMENT: attach(Role.DISPLACEMENT, gauge)}
    assert gauge_moves(SimpleNamespace(clock=clock, attached=attached)) is moves


class SoftSpring:
    """A rig on which a spring of 1 N/mm is compressed by 20 mm."""

    fixture = SimpleNamespace(force_resolution_n=0.1, speed_mm_s=40, travel_mm=(0, 200))
    span_mm = 80.0
    loaded = property(lambda self: self.poll().force_n > 2)

    def expect(self, _loading):
        pass

    def poll(self):
        return Sample(0, max(0.0, 100 - self.span_mm), self.span_mm, 0, 0)

    def move_to(self, span_mm, _speed_mm_s=None, until=None):
        while abs(span_mm - self.span_mm) > 0.005:
            self.span_mm += math.copysign(0.01, span_mm - self.span_mm)
            if until(self.poll()):
                break
        return self.poll()


def test_a_soft_spring_is_released_all_the_way_and_little_further():
    release(rig := SoftSpring(), Loading(False, math.inf, 1))
    assert 100 < rig.span_mm < 102.5


def test_a_signal_breaks_into_a_wait_for_a_person():
    stop, went_on = StopRequest(), []

    def wait():
        with stop.taking_signals(), stop.waiting():
            signal.raise_signal(signal.SIGINT)
            went_on.append(True)

    with pytest.raises((Aborted, KeyboardInterrupt)):
        wait()
    assert (stop.reason, went_on) == ("Stopped by SIGINT.", [])


def test_a_closed_console_is_named_as_the_reason(monkeypatch):
    monkeypatch.setattr(stop_request, "console_closed", Mock())
    assert "console window" in stop_request._reason_for(signal.SIGINT)


def test_a_wait_for_coasting_does_not_prove_a_speed_reading_that_never_moved():
    clock = VirtualClock()
    stop = Stop(attach(Role.SPINDLE, Pulley(clock, 1)), clock, bool, unproven=True)
    assert "cannot be trusted" in bring_to_rest([stop], [Role.SPINDLE], clock, 5, print)[0]


def test_only_the_controller_can_end_the_feeling_for_home(monkeypatch):
    monkeypatch.setattr(
        "bench.runner.homing.move_empty", Mock(side_effect=BenchFault("In the way."))
    )
    rig = Mock(loaded=False, **{"poll.return_value": Sample(0, 0, 0)})
    with pytest.raises(BenchFault, match="In the way"):
        feel_to_the_end(rig, Mock(), 100)
