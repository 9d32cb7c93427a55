import pytest

from drivers.errors import BadReply, Overloaded, Refused
from drivers.instruments.tenso_m import Settings, TensoM, parse_frame, parse_weight
from simulators.devices import tenso_m
from tests.drivers.served import steady
from tests.support import KGF, Transcript

GROSS = "FF 01 C3 E3 FF FF"
STUFFED = "FF 01 C3 53 00 00 12 FF FE FF FF"


def weight(frame):
    return parse_weight(parse_frame(bytes.fromhex(frame), 1, 0xC3, with_crc=True))


@pytest.mark.parametrize(
    ("frame", "reading"),
    [
        ("FF 01 C3 05 00 00 91 96 FF FF", (-0.5, 0.1)),
        ("FF 01 C3 45 23 01 12 8F FF FF", (123.45, 0.01)),
        ("FF FF FF 01 C3 45 23 01 02 00 FF FF", (123.45, 0.01)),
        (STUFFED, (0.53, 0.01)),
    ],
)
def test_a_weight_is_packed_decimal_with_its_lowest_pair_first(frame, reading):
    assert weight(frame) == reading


@pytest.mark.parametrize(
    ("frame", "error"),
    [
        ("FF 01 C3 00 50 03 0A 53 FF FF", Overloaded),
        ("FF 01 EE 03 5B FF FF", Refused),
        ("FF 01 C3 45 23 01 12 8E FF FF", BadReply),
        ("FF 01 C3 45 23 01 12 FF FF", BadReply),
        (GROSS, BadReply),
    ],
)
def test_an_error_reply_never_becomes_a_number(frame, error):
    with pytest.raises(error):
        weight(frame)


def test_a_terminal_with_no_crc_is_found_by_probing():
    port = Transcript(
        ("FF 01 CF DD FF FF", ""),
        (GROSS, ""),
        ("FF 01 CF FF FF", ""),
        ("FF 01 C3 FF FF", "FF 01 C3 00 00 00 12 FF FF"),
        ("FF 01 A1 FF FF", "FF 01 A1 00 30 39 FF FF"),
        ("FF 01 C3 FF FF", "FF 01 C3 45 23 01 12 FF FF"),
    )
    cell = TensoM(port.link, Settings())
    assert cell.connect().serial == "12345"
    assert cell.read_force() == pytest.approx((123.45 * KGF, 0.01 * KGF))


def test_the_simulated_terminal_stuffs_its_crc():
    terminal = tenso_m.TensoM(steady(0.53 * KGF, resolution=0.01 * KGF))
    terminal.receive(bytes.fromhex(GROSS))  # A second reading is needed for it to be stable.
    assert terminal.receive(bytes.fromhex(GROSS)) == bytes.fromhex(STUFFED)
