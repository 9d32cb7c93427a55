import pytest

from drivers.errors import BadReply, NotReady, Overloaded, Refused, WrongUnit
from drivers.instruments.mark10 import Mark10, Settings
from drivers.roles import Identity
from tests.support import KGF, Transcript

FACTORY = b"V1.00;LBF;CUR;FLTC8;FLTP1;AOUT00;AOFF5;FULL;IPOL0;OPOL0;MIT;POL;B0\r\n"
OPENING = [(b"AOUT0\r", b""), (b"LIST\r", FACTORY), (b"AOFF0\r", b"")]


def read(reply, unit="N"):
    return Mark10(Transcript((b"?C\r", reply)).link, Settings(unit)).read_force()


def test_connecting_turns_off_the_factory_auto_off_and_reads_it_back():
    port = Transcript(
        *OPENING,
        (b"LIST\r", FACTORY.replace(b"AOFF5", b"AOFF0")),
        (b"N\r", b""),
        (b"RM\r", b"M5I\r\n"),
        (b"RS\r", b"123\r\n"),
        (b"RV\r", b"V1.00\r\n"),
    )
    assert Mark10(port.link, Settings()).connect() == Identity("Mark-10 M5I", "123", "V1.00")
    assert port.left == []


def test_a_setting_that_does_not_take_is_refused():
    with pytest.raises(NotReady, match="AOFF0"):
        Mark10(Transcript(*OPENING, (b"LIST\r", FACTORY)).link, Settings()).connect()


@pytest.mark.parametrize(
    ("reply", "unit", "newtons"),
    [
        (b"1.724 N\r\n", "N", 1.724),
        (b"-18.78 lbF\r\n", "lbF", -18.78 * 4.448222),
        (b"-120.5 kgF\r\n", "kgF", -120.5 * KGF),
    ],
)
def test_readings_come_in_newtons(reply, unit, newtons):
    assert read(reply, unit).value == pytest.approx(newtons)


@pytest.mark.parametrize(
    ("reply", "error"),
    [
        *((b"*%d\r\n" % code, Refused) for code in (10, 11, 12, 21, 22, 51)),
        (b"OVER\r\n", Overloaded),
        (b"-18.78 lbF\r\n", WrongUnit),
        (b"-120.5\r\n", WrongUnit),
        (b"nan N\r\n", BadReply),
        (b"1.724 N", BadReply),
    ],
)
def test_an_error_reply_never_becomes_a_number(reply, error):
    with pytest.raises(error):
        read(reply)
