import pytest

from drivers.errors import BadReply, MotorFault, NotReady, Refused
from drivers.instruments.zaber import AxisSettings, SpindleSettings, ZaberAxis, ZaberSpindle
from drivers.links import Link
from simulators.clock import VirtualClock
from simulators.devices.zaber import Zaber
from simulators.physics.motor import Motor
from simulators.wire import Wire
from tests.support import Transcript


def position(reply):
    """As the third command, whose id is 02."""
    port = Transcript(
        (b"/1 1 00 set maxspeed 81920:F7\n", b"@01 1 00 OK IDLE -- 0\r\n"),
        (b"/1 1 01 move abs 10000:BF\n", b"@01 1 01 OK BUSY -- 0\r\n"),
        (b"/1 1 02 get pos:2A\n", reply),
    )
    axis = ZaberAxis(port.link, AxisSettings(steps_per_mm=1000))
    axis.move_to(10, 50)
    return axis.read_position().value


@pytest.mark.parametrize(
    "reply",
    [
        b"@01 1 02 OK IDLE -- 1234:70\r\n",
        b"@01 1 02 OK IDLE -- 1234\r\n",
        b"!01 1 IDLE --\r\n@01 1 02 OK IDLE -- 1234\r\n#01 0 text\r\n!01 1 ID",
        b"@01 1 99 OK IDLE -- 7\r\n@02 1 02 OK IDLE -- 8\r\n@01 1 02 OK IDLE -- 1234\r\n",
    ],
)
def test_a_reply_is_matched_by_device_axis_and_id(reply):
    assert position(reply) == 1.234


@pytest.mark.parametrize(
    ("reply", "error"),
    [
        (b"@01 1 02 OK IDLE -- 1235:70\r\n", BadReply),
        (b"@01 1 01 OK IDLE -- 1234\r\n", BadReply),
        (b"@01 1 02 OK IDLE -- NA\r\n", BadReply),
        (b"@01 1 02 OK IDLE -- 12\\\r\n", BadReply),
        (b"@01 1 02 RJ IDLE -- BADCOMMAND\r\n", Refused),
        (b"@01 1 02 RJ IDLE FO DRIVERDISABLED\r\n", MotorFault),
    ],
)
def test_an_error_reply_never_becomes_a_position(reply, error):
    with pytest.raises(error):
        position(reply)


def hooked(build, settings, **keys):
    clock = VirtualClock()
    device = Zaber(Motor(clock, 10), 6400, **keys)
    return build(Link(lambda: Wire(device, clock), clock, 0.25), settings), device.motor, clock


@pytest.mark.parametrize("flag", ["FS", "FQ", "WL", "NC"])
def test_a_fault_is_reported_though_a_graver_warning_hides_it(flag):
    axis, _motor, _clock = hooked(ZaberAxis, AxisSettings(steps_per_mm=6400), flags={"WH", flag})
    with pytest.raises(MotorFault, match=flag):
        axis.check_faults()
    axis.arm(3)
    axis.check_faults()


def test_a_spindle_turns_only_while_it_is_polled_and_never_restarts():
    spindle, motor, clock = hooked(ZaberSpindle, SpindleSettings(steps_per_turn=6400))
    with pytest.raises(NotReady):
        spindle.run(600)
    spindle.arm(3)
    spindle.run(600)
    for _poll in range(20):
        clock.sleep(2.5)
        assert spindle.read_speed() == pytest.approx(600, abs=0.01)
    clock.sleep(3 + 600 / 300 + 0.1)  # The watchdog's time, and the ramp.
    assert motor.actual()[1] == 0
    assert spindle.read_speed() == 0
    clock.sleep(1)
    assert motor.actual()[1] == 0


def test_reading_the_speed_does_not_undo_a_stop():
    spindle, motor, clock = hooked(ZaberSpindle, SpindleSettings(steps_per_turn=6400))
    spindle.arm(3)
    spindle.run(600)
    clock.sleep(2.5)
    spindle.stop()
    assert spindle.read_speed() > 500
    clock.sleep(600 / 300)
    assert motor.actual()[1] == 0
