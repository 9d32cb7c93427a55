import pytest

from drivers.errors import BadReply, NotReady, Overloaded, Refused, WrongUnit
from drivers.instruments.scpi_bridge import ScpiBridge, Settings
from drivers.roles import Identity
from tests.support import Transcript

CELL = {"rated_load_n": 3000, "sensitivity_mv_v": 2, "excitation_v": 4}
IDENTIFY = b"SYST:REM\n*CLS\n*IDN?\n"
METER = b"HEWLETT-PACKARD,34401A,0,11-5-3\r\n"
NO_ERROR = b'+0,"No error"\r\n'


def cell(port, **keys):
    return ScpiBridge(port.link, Settings(**CELL | keys))


def read(reply, function=b'"VOLT:RAT"\n', **keys):
    return cell(Transcript((b"READ?\n", reply), (b"FUNC?\n", function)), **keys).read_force()


def test_connecting_checks_the_error_queue_after_each_setting():
    settings = (b"*RST", b'FUNC "VOLT:RAT"', b"VOLT:DC:RANG 0.1", b"VOLT:DC:NPLC 1")
    port = Transcript((IDENTIFY, METER), *((s + b"\nSYST:ERR?\n", NO_ERROR) for s in settings))
    assert cell(port).connect() == Identity("HEWLETT-PACKARD 34401A", "", "11-5-3")
    assert port.left == []


def test_a_setting_that_does_not_take_is_refused():
    port = Transcript((IDENTIFY, METER), (b"*RST\nSYST:ERR?\n", b'-113,"Undefined header"\r\n'))
    with pytest.raises(Refused, match="-113: Undefined header"):
        cell(port).connect()


def test_another_instrument_is_not_reset():
    with pytest.raises(NotReady, match="E3631A"):
        cell(Transcript((IDENTIFY, b"HEWLETT-PACKARD,E3631A,0,2.1\n"))).connect()


def test_a_ratio_is_scaled_by_the_cells_sensitivity():
    # 3 ppm of 100 mV, where 8 mV is 3000 N.
    assert read(b"+1.50000000E-03\r\n") == pytest.approx((2250, 0.1125))
    assert read(b"-2.50000000E-05\n").value == pytest.approx(-37.5)


def test_volts_are_scaled_by_the_excitation_too():
    reading = read(b"+1.50000000E-02\n", b'"VOLT"\n', ratio=False, excitation_v=10)
    assert reading.value == pytest.approx(2250)


@pytest.mark.parametrize(
    ("reply", "error"),
    [
        (b"+9.90000000E+37\r\n", Overloaded),
        (b"-9.90000000E+37\r\n", Overloaded),
        (b"+1.5000000E-03\r\n", BadReply),
        (b"+1.50000000E-03,+1.50000000E-03\r\n", BadReply),
    ],
)
def test_an_error_reply_never_becomes_a_number(reply, error):
    with pytest.raises(error):
        read(reply)


def test_volts_are_never_taken_for_a_ratio():
    with pytest.raises(WrongUnit):
        read(b"+6.00000000E-03\n", b'"VOLT"\n')


def test_an_excitation_that_sense_cannot_take_is_refused():
    with pytest.raises(ValueError, match="ratio = false"):
        Settings(**CELL | {"excitation_v": 10})
