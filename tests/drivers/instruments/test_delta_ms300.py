import pytest

from drivers.errors import MotorFault, NotReady, Refused
from drivers.instruments.delta_ms300 import DeltaMs300, Settings
from drivers.links import Link
from simulators.clock import VirtualClock
from simulators.devices import delta_ms300
from simulators.physics.motor import Motor
from simulators.wire import Wire
from tests.support import Transcript

STOP = ("01 06 20 00 00 01 43 CA",) * 2
POLL = ("01 03 21 00 00 05 8F F5", "01 03 0A 00 00 05 03 13 88 13 88 01 9A 30 60")
RPM = "01 03 21 0C 00 01 4E 35"


class Drive:
    def __init__(self, **options):
        self.clock = VirtualClock()
        self.motor = Motor(self.clock, 1)
        self.device = delta_ms300.DeltaMs300(self.motor, self.clock, **options)
        self.sent = []
        wire = Wire(self, self.clock)
        self.driver = DeltaMs300(Link(lambda: wire, self.clock, 0.25), Settings())

    byte_s = latency_s = 0.001

    def receive(self, data):
        self.sent.append(data.hex(" ").upper())
        return self.device.receive(data)


def test_a_reading_sends_only_queries_and_the_speed_is_the_drives_own():
    port = Transcript(POLL, POLL, (RPM, "01 03 02 0B 54 BE 8B"))
    assert DeltaMs300(port.link, Settings(ratio=0.5)).read_speed() == 1450


def test_an_exception_never_becomes_a_speed():
    with pytest.raises(Refused):
        DeltaMs300(Transcript(POLL, POLL, (RPM, "01 83 02 C0 F1")).link, Settings()).read_speed()


def test_3000_rpm_is_50_hz_forward_with_the_watchdog_set():
    drive = Drive()
    drive.device.parameters[0x0903] = 100
    drive.driver.arm(3)
    drive.driver.run(3000)
    writes = [frame for frame in drive.sent if frame.startswith("01 06")]
    assert writes == [
        "01 06 09 03 00 1E FA 5E",
        "01 06 20 01 13 88 DE 9C",
        "01 06 20 00 00 12 02 07",
    ]


@pytest.mark.parametrize(
    ("register", "value", "named"),
    [
        (0x0014, 0, "00-20"),
        (0x0015, 0, "00-21"),
        (0x0016, 1, "00-22"),
        (0x0706, 1, "07-06"),
        (0x070B, 3, "07-11"),
        (0x0902, 0, "09-02"),
        (0x0902, 3, "09-02"),
        (0x0903, 0, "09-03"),
    ],
)
def test_a_drive_that_would_run_on_without_us_is_never_started(register, value, named):
    drive = Drive()
    drive.device.parameters[register] = value
    with pytest.raises(NotReady, match=named):
        drive.driver.arm(3)
    with pytest.raises(NotReady):
        drive.driver.run(2500)


def test_a_speed_above_the_drives_own_limit_is_refused():
    drive = Drive()
    drive.device.parameters[0x0100] = 5000
    drive.driver.arm(3)
    with pytest.raises(NotReady, match=r"01-00 to 54\.2 Hz"):
        drive.driver.run(3250)


def test_a_gap_that_begins_within_an_exchange_is_a_gap_too(monkeypatch):
    drive = Drive(resumes=True)
    drive.driver.arm(3)
    drive.driver.run(2500)
    read = Wire.read

    def doze_off(wire, timeout_s):
        reply = read(wire, timeout_s)
        drive.clock.sleep(10 if reply else 0)
        return reply

    with monkeypatch.context() as patch:
        patch.setattr(Wire, "read", doze_off)
        drive.driver.read_input(0)
    drive.sent.clear()
    with pytest.raises(MotorFault, match="watchdog"):
        drive.driver.read_speed()
    assert drive.sent == [STOP[0]]


@pytest.mark.parametrize("resumes", [False, True], ids=["a fault", "a warning"])
def test_after_a_gap_the_drive_has_stopped_itself_and_hears_stop_first(resumes):
    drive = Drive(resumes=resumes)
    drive.driver.arm(3)
    drive.driver.run(2500)
    drive.clock.sleep(2.5)
    assert drive.driver.read_speed() == pytest.approx(2500, abs=100)
    drive.clock.sleep(10)
    assert drive.motor.actual()[1] == 0
    drive.sent.clear()
    with pytest.raises(MotorFault, match="watchdog"):
        drive.driver.read_speed()
    drive.clock.sleep(1)
    assert (drive.sent, drive.motor.actual()[1]) == ([STOP[0]], 0)
    drive.driver.arm(3)
    drive.driver.run(2500)
    assert drive.driver.is_moving()
