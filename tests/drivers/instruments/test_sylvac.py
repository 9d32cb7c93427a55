import pytest

from drivers.errors import BadReply, NotReady, Overloaded, Refused, WrongUnit
from drivers.instruments.sylvac import Settings, Sylvac
from drivers.links import Link
from drivers.roles import Identity
from simulators.clock import VirtualClock
from simulators.devices import sylvac
from simulators.wire import Wire
from tests.drivers.served import steady
from tests.support import Transcript

SET_UP = [(b"OUT0\r", b"SY276.1\r"), (b"STO0\r", b"STO0\r"), (b"AOFF 0\r", b"ERR1\r")]


def read(reply, unit=b"MM\r"):
    return Sylvac(
        Transcript((b"?\r", reply), (b"UNI?\r", unit)).link, Settings()
    ).read_displacement()


def test_connecting_takes_an_echo_a_refusal_or_silence_for_a_setting():
    port = Transcript(
        *SET_UP,
        (b"ID?\r", b"ID?\rSY276\r"),
        (b"MOD?\r", b"NOR\r"),
        (b"?\r", b"+024.987\r"),
        (b"UNI?\r", b"MM\r"),
    )
    assert Sylvac(port.link, Settings()).connect() == Identity("Sylvac SY276")
    assert port.left == []


def test_a_stored_maximum_is_not_taken_for_the_position():
    port = Transcript(*SET_UP, (b"ID?\r", b"SY276\r"), (b"MOD?\r", b"MAX\r"))
    with pytest.raises(NotReady, match="MAX"):
        Sylvac(port.link, Settings()).connect()


@pytest.mark.parametrize(
    ("reply", "mm"),
    [
        (b"+024.987\r", 24.987),
        (b"-000.004\r", -0.004),
        (b" 024.987\r", 24.987),
        (b"+024.987=\r", 24.987),
        (b"+024.987 <\r", 24.987),
        (b"?\r+024.987\r", 24.987),
    ],
)
def test_a_reading_may_have_any_sign_mark_or_echo(reply, mm):
    assert read(reply) == (mm, 0.001)


@pytest.mark.parametrize(
    ("reply", "error"),
    [
        (b"ERR0\r", Refused),
        (b"ERR1\r", Refused),
        (b"ERR2\r", BadReply),
        (b"ERR3\r", Overloaded),
        (b"24.987\r", BadReply),
        (b"SY276.1\r", BadReply),
    ],
)
def test_an_error_reply_never_becomes_a_number(reply, error):
    with pytest.raises(error):
        read(reply)


@pytest.mark.parametrize("unit", [b"IN\r", b"ERR1\r"])
def test_inches_are_refused_even_where_the_gauge_cannot_name_its_unit(unit):
    with pytest.raises(WrongUnit):
        read(b"+0.98375\r", unit)


def test_a_value_frozen_by_the_button_is_not_the_reading():
    clock = VirtualClock()
    device = sylvac.Sylvac(steady(5, 0.001), asleep=True)
    wire = Wire(device, clock)
    gauge = Sylvac(Link(lambda: wire, clock, 0.5), Settings())
    gauge.connect()
    wire._arrivals.append((clock.now(), device.press_button()))
    device.sensor = steady(7, 0.001)
    assert gauge.read_displacement().value == 7
