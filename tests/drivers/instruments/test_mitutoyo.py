import pytest

from drivers.errors import BadReply, NotReady, Refused, WrongUnit
from drivers.instruments.mitutoyo import Mitutoyo, Settings
from drivers.links import Link
from simulators.clock import VirtualClock
from simulators.devices import mitutoyo
from simulators.wire import Wire
from tests.drivers.served import steady
from tests.support import Transcript


def read(reply, **keys):
    return Mitutoyo(Transcript((b"1\r", reply)).link, Settings(**keys)).read_displacement()


@pytest.mark.parametrize(
    ("reply", "decimals", "reading"),
    [
        (b"01A+0000.123\r", 3, (0.123, 0.001)),
        (b"01A-0000.004\r", 3, (-0.004, 0.001)),
        (b"01A+00024.987\r", 3, (24.987, 0.001)),
        (b"01A+00123.45\r", 2, (123.45, 0.01)),
    ],
)
def test_a_reading_has_a_floating_point(reply, decimals, reading):
    assert read(reply, decimals=decimals) == reading


@pytest.mark.parametrize(
    ("reply", "error"),
    [
        (b"911\r", NotReady),
        (b"912\r", BadReply),
        (b"919\r", Refused),
        (b"01A+00.98375\r", WrongUnit),
        (b"02A+0024.987\r", BadReply),
        (b"01A+024.987\r", BadReply),
    ],
)
def test_an_error_reply_never_becomes_a_number(reply, error):
    with pytest.raises(error):
        read(reply)


def test_a_digit_lost_from_a_wide_number_is_noticed():
    port = Transcript((b"1\r", b"01A+00124.987\r"), (b"1\r", b"01A+0014.987\r"))
    gauge = Mitutoyo(port.link, Settings())
    gauge.connect()
    with pytest.raises(BadReply):
        gauge.read_displacement()


def test_the_channels_of_a_multiplexer_share_its_pace():
    clock = VirtualClock()
    gauges = {1: steady(24.987, 0.001), 4: steady(-0.004, 0.001)}
    link = Link(lambda: Wire(mitutoyo.Mitutoyo(gauges, clock), clock), clock, 0.7)
    first, second, fourth = (Mitutoyo(link, Settings(channel)) for channel in (1, 2, 4))
    assert first.read_displacement().value == 24.987
    assert fourth.read_displacement().value == -0.004
    assert clock.now() >= 1
    with pytest.raises(NotReady, match="channel 2"):
        second.connect()


def test_connecting_straight_after_another_program_is_not_too_soon():
    clock = VirtualClock()
    tool = mitutoyo.Mitutoyo({1: steady(24.987, 0.001)}, clock)
    tool.receive(b"1")
    gauge = Mitutoyo(Link(lambda: Wire(tool, clock), clock, 0.7), Settings())
    assert gauge.connect().model == "Mitutoyo Digimatic, channel 1"
