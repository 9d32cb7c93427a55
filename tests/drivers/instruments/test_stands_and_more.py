"""Frames from the sources of the gauges, the stand, Grbl, two inverters and the I/O module."""

import pytest

from bench.testing.hookup import Hookup
from drivers.errors import BadReply, MotorFault, NotReady, Overloaded
from drivers.instruments import grbl, imada, mark10_stand, modbus_io, mt_sics, sauter_fh
from tests.drivers.candidates import CANDIDATES
from tests.support import Transcript


def talking(module, *exchanges, **keys):
    variant = next(iter(module.DRIVER.roles.values()))
    return variant.build(Transcript(*exchanges).link, variant.settings(**keys))


@pytest.mark.parametrize(
    ("module", "asked", "reply", "keys", "newtons"),
    [
        (imada, b"D\r", b"+12.34NTO\r", {}, 12.34),
        (imada, b"D\r", b"-1234.NTH\r", {}, -1234),
        (sauter_fh, b"9", b"0011.70", {}, 11.7),
        (sauter_fh, b"9", b"100.005", {"unit": "kN"}, -5),
        (mark10_stand, b"n", b"12.35 N\r\n-4.20 mm\r\n", {}, 12.35),
        (mt_sics, b"SI\r\n", b"S S    4875.2  g\r\n", {}, 4.8752 * 9.80665),
    ],
)
def test_a_force_is_read(module, asked, reply, keys, newtons):
    assert talking(module, (asked, reply), **keys).read_force().value == pytest.approx(newtons)


@pytest.mark.parametrize(
    ("module", "asked", "reply", "error"),
    [
        (imada, b"D\r", b"+550.0NTE\r", Overloaded),
        (imada, b"D\r", b"+12.34NPO\r", NotReady),
        (mark10_stand, b"n", b"1.00 N\r\n12.35 N\r\n-4.20 mm\r\n", BadReply),
    ],
)
def test_an_overload_a_peak_or_a_streamed_line_is_refused(module, asked, reply, error):
    with pytest.raises(error):
        talking(module, (asked, reply)).read_force()


def test_an_unproved_stand_is_sent_nothing():
    with pytest.raises(NotReady, match="setup stand"):
        talking(mark10_stand).move_to(5, 1)


def test_grbl_is_jogged_only_from_idle():
    status = b"<%s|MPos:0.000,0.000,0.000|FS:0,0>\r\n"
    jog = (b"$J=G53G21X-3.000F300\n", b"ok\r\n")
    talking(grbl, (b"\x85?", status % b"Idle"), jog).move_to(-3, 5)
    with pytest.raises(MotorFault, match="Hold"):
        talking(grbl, (b"\x85?", status % b"Hold:0"), (b"?", status % b"Hold:0")).move_to(-3, 5)


def test_an_io_module_is_pulsed_and_read_over_tcp():
    inputs = ("00 01 00 00 00 06 01 02 00 00 00 08", "00 01 00 00 00 04 01 02 01 05")
    module = talking(modbus_io, inputs, framing="tcp", inputs={"start": 2, "guard": 7})
    assert module.read_inputs() == {"start": True, "guard": False}
    pulse = ("01 05 02 00 00 07 8D B0",) * 2
    talking(modbus_io, pulse, outputs={"accept": 0}, pulse_s=0.7).pulse_output("accept")


@pytest.mark.parametrize(
    ("name", "frames"),
    [
        (
            "abb-acs",
            ["01 06 00 00 04 76 0A EC", "01 06 00 00 04 7F CA EA", "01 06 00 00 04 7E 0B 2A"],
        ),
        ("invt", ["01 06 8E 04 00 1E 63 2B", "01 06 20 00 00 01 43 CA", "01 06 20 00 00 05 42 09"]),
    ],
)
def test_an_inverter_is_armed_run_and_stopped(name, frames):
    hookup = Hookup(CANDIDATES[name], motor_is_free=True)
    hookup.instrument.arm(3)
    hookup.instrument.run(100)
    hookup.instrument.stop()
    echoed = [reply.hex(" ").upper() for reply in hookup.cable.replies]
    assert [frame for frame in echoed if frame in frames] == frames


@pytest.mark.parametrize(
    ("name", "parameter", "value"), [("abb-acs", 3018, 0), ("invt", 0x0E05, 1)]
)
def test_an_inverter_that_would_run_on_without_us_is_refused(name, parameter, value):
    hookup = Hookup(CANDIDATES[name])
    hookup.device.parameters[parameter] = value
    with pytest.raises(NotReady, match="bus is lost"):
        hookup.instrument.arm(3)


def test_a_stop_that_coasts_for_an_unknown_time_is_never_confirmed():
    hookup = Hookup(CANDIDATES["invt"], motor_is_free=True)
    hookup.device._stop_coasts, hookup.motor.coasting, drive = True, 0.1, hookup.instrument
    drive.arm(3)
    drive.run(2500)
    hookup.clock.sleep(2.5)
    assert drive.read_speed() > 2400
    drive.stop()
    assert (drive.is_moving(), drive.read_speed()) == (True, 0)
