import pytest

from drivers.errors import BadReply, MotorFault, NotReady, Refused
from drivers.instruments.tmcl import AxisSettings, SpindleSettings, TmclAxis, TmclSpindle
from drivers.roles import Identity
from tests.support import Transcript

POSITION = "01 06 01 00 00 00 00 00 08"
STOP_CAUSE = "01 06 CF 00 00 00 00 00 D6"
HEARTBEAT = "01 0A 44 00 00 00 00 00 4F"
ZERO = "02 01 64 06 00 00 00 00 6D"
RAMPS = [
    ("01 05 05 00 00 00 C8 00 D3", "02 01 64 05 00 00 C8 00 34"),
    ("01 05 11 00 00 00 C8 00 DF", "02 01 64 05 00 00 C8 00 34"),
]


def axis(port):
    return TmclAxis(port.link, AxisSettings(steps_per_mm=10240))


def spindle(port):
    return TmclSpindle(port.link, SpindleSettings(steps_per_turn=51200, acceleration_rpm_s=60))


def test_an_axis_identifies_itself_moves_absolutely_and_stops():
    port = Transcript(
        ("01 88 00 00 00 00 00 00 89", b"\x021260V144"),
        ("01 05 04 00 00 00 C8 00 D2", "02 01 64 05 00 00 C8 00 34"),
        ("01 04 00 00 00 00 C8 00 CD", "02 01 64 04 00 00 C8 00 33"),
        (POSITION, "02 01 64 06 FF FF EC 78 CF"),
        ("01 03 00 00 00 00 00 00 04", "02 01 64 03 00 00 00 00 6A"),
        ("01 06 03 00 00 00 00 00 0A", "02 01 64 06 00 00 64 00 D1"),
    )
    motor = axis(port)
    assert motor.connect() == Identity("TMCM-1260", firmware="144")
    motor.move_to(5, 5)
    assert motor.read_position().value == -5000 / 10240
    motor.stop()
    assert motor.is_moving()


@pytest.mark.parametrize(
    ("reply", "error"),
    [
        ("02 01 03 06 00 00 00 00 0C", Refused),
        ("02 01 01 00 00 00 00 00 04", BadReply),
        ("02 01 80 8A 00 00 00 01 0E", BadReply),
        ("02 01 64 06 FF FF EC 78 CE", BadReply),
    ],
)
def test_an_error_reply_never_becomes_a_position(reply, error):
    with pytest.raises(error):
        axis(Transcript((POSITION, reply))).read_position()


def test_a_stall_is_reported():
    with pytest.raises(MotorFault, match="stalled"):
        axis(Transcript((STOP_CAUSE, "02 01 64 06 00 00 00 01 6E"))).check_faults()


def test_a_spindle_runs_once_its_heartbeat_reads_back():
    port = Transcript(
        *RAMPS,
        (HEARTBEAT, "02 01 64 0A 00 00 00 00 71"),
        ("01 09 44 00 00 00 01 F4 43", "02 01 64 09 00 00 01 F4 65"),
        (HEARTBEAT, "02 01 64 0A 00 00 01 F4 66"),
        (STOP_CAUSE, ZERO),
        ("01 01 00 00 00 00 64 00 66", "02 01 64 01 00 00 64 00 CC"),
    )
    motor = spindle(port)
    motor.arm(0.5)
    motor.run(30)
    assert port.left == []


def test_a_spindle_with_no_heartbeat_never_runs():
    motor = spindle(
        Transcript(*RAMPS, (HEARTBEAT, "02 01 03 0A 00 00 00 00 10"), (STOP_CAUSE, ZERO))
    )
    with pytest.raises(NotReady):
        motor.arm(0.5)
    with pytest.raises(NotReady):
        motor.run(30)
