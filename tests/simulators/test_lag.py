"""The indicator's filter and refresh, a motor's torque, coasting and USB latency."""

import pytest

from bench import Bench, Simulation
from simulators.clock import VirtualClock
from simulators.physics.indicator import Indicator
from simulators.physics.motor import Motor
from tests.support import BELT


@pytest.mark.parametrize(
    ("refresh_s", "after_s", "shown_n"),
    [(0, 0.2, 25), (0, 0.8, 100), (0.5, 0.4, 0), (0.5, 0.6, 62.5)],
)
def test_an_indicator_shows_the_mean_over_its_response_as_of_its_last_refresh(
    refresh_s, after_s, shown_n
):
    clock = VirtualClock()
    indicator = Indicator(clock, 0.8, refresh_s)
    indicator.feel(0)
    indicator.feel(100)
    clock.sleep(after_s)
    indicator.feel(100)
    assert indicator.force_n() == pytest.approx(shown_n)


def test_a_pulley_with_no_power_coasts():
    clock = VirtualClock()
    motor = Motor(clock, acceleration=10)
    motor.coasting = 1
    motor.run(10)
    clock.sleep(1)
    motor.cut_power()
    clock.sleep(4)
    assert motor.actual()[1] == pytest.approx(6)


def test_a_motor_stalls_at_its_torque_limit(records):
    site = Simulation(build={"stall_n": 400})
    result = Bench(site, records).run("belt-length", BELT)
    assert ("stalled" in result.problem, site.rig.frame.peak_force_n) == (True, 400)


def test_a_usb_adapter_delays_every_reply(simulated):
    results = [simulated(build={"usb_latency_s": s}).run("belt-length", BELT) for s in (0, 0.016)]
    quick_s, slow_s = (each.duration_s / each.trace.polls for each in results)
    assert slow_s - quick_s >= 0.016  # The instruments of a poll are asked at once.
