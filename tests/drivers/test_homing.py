import pytest

from drivers.errors import MotorFault, NotReady
from drivers.instruments import tmcl, zaber
from drivers.links import Link
from drivers.roles import Homing
from simulators.clock import VirtualClock
from simulators.devices.tmcl import Tmcl
from simulators.devices.zaber import Zaber
from simulators.physics.motor import Motor
from simulators.wire import Wire

STEPS = 6400


class Slide:
    """A carriage 50 mm from its home switch."""

    def __init__(self, make, **device_keys):
        self.clock = VirtualClock()
        self.motor = Motor(self.clock, 400, position=70, lowest=20, highest=200)
        if make == "tmcl":
            device = Tmcl(self.motor, self.clock, STEPS, **device_keys)
            build, settings = tmcl.TmclAxis, tmcl.AxisSettings
        else:
            device = Zaber(self.motor, STEPS, **device_keys)
            build, settings = zaber.ZaberAxis, zaber.AxisSettings
        link = Link(lambda: Wire(device, self.clock), self.clock, 0.25)
        self.axis = build(link, settings(steps_per_mm=STEPS))

    def home(self):
        self.axis.start_homing(10)
        while self.axis.is_homing():
            self.clock.sleep(0.1)
            assert self.clock.now() < 60


@pytest.mark.parametrize("make", ["tmcl", "zaber"])
def test_homing_makes_the_switch_the_zero_of_the_count(make):
    slide = Slide(make)
    assert isinstance(slide.axis, Homing)
    slide.axis.arm(3)
    slide.home()
    assert slide.clock.now() == pytest.approx(50 / 10, abs=0.5)
    assert slide.axis.read_position().value == 0
    slide.axis.move_to(5, 10)
    slide.clock.sleep(1)
    assert slide.motor.state() == (25, 0)


@pytest.mark.parametrize("make", ["tmcl", "zaber"])
def test_stop_abandons_a_search(make):
    slide = Slide(make)
    slide.axis.arm(3)
    slide.axis.start_homing(10)
    slide.clock.sleep(1)
    slide.axis.stop()
    slide.clock.sleep(1)
    assert not slide.axis.is_homing()
    assert slide.motor.state() == (pytest.approx(60, abs=1), 0)


def test_a_zaber_that_has_just_been_switched_on_must_be_homed():
    slide = Slide("zaber", flags={"WR"})
    with pytest.raises(NotReady, match="Home it"):
        slide.axis.move_to(5, 10)
    slide.axis.start_homing(10)
    slide.axis.stop()
    slide.clock.sleep(1)
    with pytest.raises(MotorFault, match="without finding"):
        slide.axis.is_homing()
    slide.home()
    slide.axis.move_to(5, 10)


def test_a_watchdog_is_read_as_off_armed_or_absent():
    axis = Slide("tmcl").axis
    assert axis.read_watchdog() == 0
    axis.arm(3)
    assert axis.read_watchdog() == 3
    assert Slide("tmcl", has_heartbeat=False).axis.read_watchdog() is None
    assert Slide("zaber").axis.read_watchdog() is None
