import pytest

from drivers.errors import BadReply, NoReading, NotReady
from drivers.instruments.riftek import BinaryRiftek, ModbusRiftek, Settings
from drivers.links import Link
from drivers.roles import Identity
from simulators.clock import VirtualClock
from simulators.devices import riftek
from simulators.wire import Wire
from tests.drivers.served import steady
from tests.support import Transcript

RESULT = "01 86"
IDENTITY = "9F 93 90 99 91 92 93 94 90 95 90 90 92 93 90 90"


def connected(*results, laser="A1 A0", mode="B0 B0", **keys):
    port = Transcript(
        ("01 88", "F5 FA F2 F0 C5 CA"),
        ("01 81", IDENTITY),
        ("01 82 80 80", laser),
        ("01 82 82 80", mode),
        (RESULT, "C1 C0 C0 C0"),
        *((RESULT, result) for result in results),
    )
    gauge = BinaryRiftek(port.link, Settings(**keys))
    assert gauge.connect() == Identity("Riftek type 63, 80/50 mm", "17185", "144")
    return gauge


def test_the_manuals_count_of_677_is_2_066_mm():
    assert connected("F5 FA F2 F0").read_displacement() == pytest.approx((2.066, 50 / 16384), 1e-4)


def test_a_result_that_is_not_new_is_asked_for_again():
    assert connected("85 8A 82 80", "D0 D0 D0 D2").read_displacement().value == 25


@pytest.mark.parametrize(
    ("result", "error"),
    [
        ("D0 D0 D0 D0", NoReading),
        ("F2 F0 C5 CA", BadReply),
        ("75 7A 72 70", BadReply),
        ("F1 F0 F0 F4", BadReply),
    ],
)
def test_no_target_or_a_broken_packet_never_becomes_a_number(result, error):
    with pytest.raises(error):
        connected(result).read_displacement()


@pytest.mark.parametrize(
    ("keys", "complaint"),
    [({"laser": "A0 A0"}, "laser"), ({"mode": "B1 B0"}, "trigger"), ({"range_mm": 100}, "100 mm")],
)
def test_a_sensor_that_is_not_set_to_measure_is_refused(keys, complaint):
    with pytest.raises(NotReady, match=complaint):
        connected(**keys)


def hooked(build, device, clock, **keys):
    gauge = build(Link(lambda: Wire(device, clock), clock, 0.25), Settings(**keys))
    gauge.connect()
    return gauge


def test_a_sensor_that_stops_sampling_is_not_read():
    clock = VirtualClock()
    device = riftek.Riftek(steady(25, capacity=50), clock)
    gauge = hooked(BinaryRiftek, device, clock)
    device.receive(bytes.fromhex("01 83 82 80 81 80"))  # Parameter 02 = 1: wait for a trigger.
    with pytest.raises(NotReady, match="stopped measuring"):
        gauge.read_displacement()


@pytest.mark.parametrize("first_address", [0, 1])
def test_modbus_finds_how_the_registers_are_numbered_by_the_range(first_address):
    clock = VirtualClock()
    # The base is 80 mm too, and so is the count: neither may be taken for the range.
    sensor = steady(80 * 80 / 16384, capacity=80)
    device = riftek.ModbusRiftek(sensor, clock, first_address=first_address)
    gauge = hooked(ModbusRiftek, device, clock, protocol="modbus", range_mm=80)
    device._sensor = steady(20, capacity=80)
    assert gauge.read_displacement().value == 20
    with pytest.raises(NotReady, match="range of 50 mm"):
        hooked(ModbusRiftek, device, clock, protocol="modbus", range_mm=50)
