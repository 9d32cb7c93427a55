import pytest

from drivers.errors import BadReply, NoReading, NotReady, Overloaded, Refused, WrongUnit
from drivers.instruments.mt_sics import MtSics, Settings
from drivers.roles import Identity
from tests.support import KGF, Transcript

OPENING = [
    (b"@\r\n", b'S D      12.35 kg\r\nI4 A "1234567"\r\n'),
    (b"I2\r\n", b'I2 A "WXS205 SDU Bridge 220.0090 g"\r\n'),
]


def read(reply, **keys):
    return MtSics(Transcript((b"SI\r\n", reply)).link, Settings(**keys)).read_force()


@pytest.mark.parametrize(
    "tare",
    [
        [(b"TAC\r\n", b"TAC A\r\n"), (b"TA\r\n", b"TA A       0.00 g\r\n")],
        [(b"TAC\r\n", b"ES\r\n")],
    ],
)
def test_connecting_ends_a_stream_and_clears_the_tare(tare):
    port = Transcript(*OPENING, *tare)
    identity = MtSics(port.link, Settings()).connect()
    assert identity == Identity("MT-SICS WXS205 SDU Bridge", "1234567")
    assert port.left == []


def test_a_tare_that_stays_is_refused():
    port = Transcript(*OPENING, (b"TAC\r\n", b"TAC I\r\n"), (b"TA\r\n", b"TA A      25.00 g\r\n"))
    with pytest.raises(NotReady, match="tare"):
        MtSics(port.link, Settings()).connect()


@pytest.mark.parametrize(
    ("reply", "kg", "step_kg"),
    [
        (b"S S     100.00 g\r\n", 0.1, 0.00001),
        (b"S D     -12.35 kg\r\n", -12.35, 0.01),
        (b"S D -    12.35 kg\r\n", -12.35, 0.01),
        (b'\x00\xfe\r\nI4 A "1234567"\r\n\x13S S     100.00 g\x11\r\n', 0.1, 0.00001),
    ],
)
def test_a_weight_is_found_by_its_id_and_comes_in_newtons(reply, kg, step_kg):
    assert read(reply) == pytest.approx((kg * KGF, step_kg * KGF))


def test_mass_becomes_force_by_the_local_gravity():
    assert read(b"S S      10.00 kg\r\n", gravity_m_s2=9.819).value == pytest.approx(98.19)


@pytest.mark.parametrize(
    ("reply", "error"),
    [
        (b"S +\r\n", Overloaded),
        (b"S -\r\n", Overloaded),
        (b"S I\r\n", NoReading),
        (b"S S  Error 10b\r\n", Refused),
        (b"ES\r\n", Refused),
        (b"EL\r\n", Refused),
        (b"ET\r\n", BadReply),
        (b"S S     100.00 ct\r\n", WrongUnit),
        (b"S S     10.00 g\r\n", BadReply),
        (b"T S      25.00 g\r\n", BadReply),
        (b"S S     100.00 g\r\nS S     200.00 g\r\n", BadReply),
    ],
)
def test_an_error_reply_never_becomes_a_number(reply, error):
    with pytest.raises(error):
        read(reply)
