import pytest

from drivers.errors import BadReply, NoReply, Overloaded, Refused, WrongUnit
from drivers.instruments.laumas import Laumas, Settings
from simulators.devices.modbus import with_crc
from tests.support import KGF, Transcript

READ = "01 03 00 06 00 05 65 C8"
IDENTIFY = ("01 03 00 00 00 05 85 C9", with_crc(bytes.fromhex("01030A 0069 000B 07E8 0457 0000")))


def read(reply, unit="01 03 02 00 0C B8 41"):
    port = Transcript(IDENTIFY, ("01 03 00 0D 00 01 15 C9", unit), (READ, reply))
    cell = Laumas(port.link, Settings())
    assert cell.connect().serial == "1111"
    return cell.read_force()


@pytest.mark.parametrize(
    ("reply", "kg"),
    [
        ("01 03 0A 08 00 00 00 30 39 00 00 30 39 E8 BB", 123.45),
        ("01 03 0A 09 80 00 00 00 7D 00 00 00 7D 39 74", -1.25),
        ("01 03 0A 04 00 00 01 24 F8 00 00 13 88 DF C5", 750.0),
        (with_crc(bytes.fromhex("01030A 0980 FFFF FF83 FFFF FF83")), -1.25),
    ],
)
def test_the_gross_weight_takes_its_sign_from_the_status(reply, kg):
    assert read(reply) == pytest.approx((kg * KGF, 0.01 * KGF))


@pytest.mark.parametrize(
    ("reply", "error"),
    [
        ("01 03 0A 00 0C 00 00 84 D0 00 00 84 D0 CC BC", Overloaded),
        ("01 03 0A 00 01 00 00 00 00 00 00 00 00 29 26", Refused),
        ("01 83 02 C0 F1", Refused),
        ("01 03 0A 08 00 00 00 30 39 00 00 30 39 E8 BC", BadReply),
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
