import pytest

from drivers.errors import BadReply, NoReply, Overloaded, Refused, WrongUnit
from drivers.instruments.laumas import Laumas, Settings
from simulators.devices.modbus import with_crc
from tests.support import KGF, Transcript

READ = "01 03 00 06 00 08 A4 0D"
IDENTIFY = ("01 03 00 00 00 05 85 C9", with_crc(bytes.fromhex("01030A 0069 000B 07E8 0457 0000")))


def answer(status_gross_and_net, unit="000C"):
    return with_crc(bytes.fromhex(f"010310 {status_gross_and_net} 0000 0000 {unit}"))


def read(reply, unit="01 03 02 00 0C B8 41"):
    port = Transcript(IDENTIFY, ("01 03 00 0D 00 01 15 C9", unit), (READ, reply))
    cell = Laumas(port.link, Settings())
    assert cell.connect().serial == "1111"
    return cell.read_force()


@pytest.mark.parametrize(
    ("reply", "kg"),
    [
        (answer("0800 0000 3039 0000 3039"), 123.45),
        (answer("0980 0000 007D 0000 007D"), -1.25),
        (answer("0400 0001 24F8 0000 1388"), 750.0),
        (answer("0980 FFFF FF83 FFFF FF83"), -1.25),
    ],
)
def test_the_gross_weight_takes_its_sign_from_the_status(reply, kg):
    assert read(reply) == pytest.approx((kg * KGF, 0.01 * KGF))


@pytest.mark.parametrize(
    ("reply", "error"),
    [
        (answer("000C 0000 84D0 0000 84D0"), Overloaded),
        (answer("0001 0000 0000 0000 0000"), Refused),
        ("01 83 02 C0 F1", Refused),
        (answer("0800 0000 3039 0000 3039")[:-1] + b"\0", BadReply),
        (answer("0800 0000 3039 0000 3039", unit="030C"), WrongUnit),
        ("01 03 0A 08 00 00 00 30 39", BadReply),
        ("", NoReply),
    ],
)
def test_an_error_reply_never_becomes_a_number(reply, error):
    with pytest.raises(error):
        read(reply)


def test_a_unit_that_is_not_documented_is_refused():
    with pytest.raises(WrongUnit):
        read("", unit=with_crc(bytes.fromhex("010302 030C")))
