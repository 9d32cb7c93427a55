import pytest

from drivers.errors import BadReply, NotReady, Refused, WrongUnit
from drivers.instruments.heidenhain import Heidenhain, Settings
from tests.support import Transcript

ND_287 = (b"\x1bA0000\r", b"\x02ND-287    \r\n646118-01 \r\nV1-01     \r\n")
READY = (b"\x1bA0900\r", b"\x0211000000000100\r\n")


def read(reply):
    return Heidenhain(Transcript((b"\x02", reply)).link, Settings()).read_displacement()


@pytest.mark.parametrize(
    ("reply", "mm"), [(b"+  3499.875    \r\n", 3499.875), (b"-     0.250    \r\n\n", -0.25)]
)
def test_the_measured_value_is_read_with_its_sign(reply, mm):
    assert read(reply) == (mm, 0.001)


@pytest.mark.parametrize(
    ("reply", "error"),
    [
        (b'+  12.34565 "  \r\n', WrongUnit),
        (b"+  3499.875 ?  \r\n", Refused),
        (b"+  3500.120   G\r\n", NotReady),
        (b"\x15", Refused),
        (b"+  499.875    \r\n", BadReply),
    ],
)
def test_an_error_reply_never_becomes_a_number(reply, error):
    with pytest.raises(error):
        read(reply)


def test_an_nd_287_is_read_from_its_display():
    port = Transcript(ND_287, (READY[0], b""), (b"\x1bA0100\r", b"\x02+ 3499.8750\r\n"))
    gauge = Heidenhain(port.link, Settings())
    assert gauge.connect().model == "Heidenhain ND-287"
    assert gauge.read_displacement().value == 3499.875


def test_a_scale_that_has_lost_its_reference_is_refused():
    port = Transcript(ND_287, (READY[0], b"\x0221000000000100\r\n"))
    with pytest.raises(NotReady, match="reference"):
        Heidenhain(port.link, Settings()).connect()
