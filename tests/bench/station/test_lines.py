"""Several instruments on one RS-485 line, whose adapter may be replugged."""

from random import Random

import pytest

from acceptance import BadInput
from bench.runner.calls import Calls
from bench.runner.stop_request import StopRequest
from bench.station.setup import read_setup
from bench.station.station import Station
from procedures import BenchFault
from simulators.clock import VirtualClock
from simulators.devices.delta_ms300 import DeltaMs300
from simulators.devices.laumas import Laumas
from simulators.devices.riftek import ModbusRiftek
from simulators.physics.motor import Motor
from simulators.physics.sensor import Sensor
from simulators.wire import Wire
from tests.support import KGF

PORT = {"address": "usb:A50285BI", "format": "8N2"}
CELL = {"driver": "laumas", **PORT}
GAUGE = {"driver": "riftek", "protocol": "modbus", "range_mm": 100, "bus_address": 2, **PORT}
DRIVE = {"driver": "delta-ms300", "bus_address": 3, **PORT}
AXIS = {"driver": "tmcl", "steps_per_mm": 100, "address": "COM4"}
SPINDLE = {"driver": "tmcl", "steps_per_turn": 100, "address": "COM4"}


def setup_of(**instruments):
    limits = {"force_n": 1000, "travel_mm": [0, 100], "rpm": 3000, "speed_mm_s": 10}
    table = {"name": "one", "rig": "belt-run-in", "limits": limits, "instruments": instruments}
    return read_setup(table, "station.toml")


def steady(value, capacity):
    return Sensor(lambda: value, Random(0), 0.01 * KGF, lambda: 0.0, capacity)


class Line:
    """Every device hears every request."""

    byte_s, latency_s = 11 / 9600, 0.004

    def __init__(self):
        self.clock = clock = VirtualClock()
        self.devices = [
            Laumas(steady(50 * KGF, 1000), clock, address=1),
            ModbusRiftek(steady(25, 100), clock, address=2),
            DeltaMs300(Motor(clock, 10), clock, address=3),
        ]
        self.openings = 0
        self.pulled = False
        self.station = Station(setup_of(cell=CELL, gauge=GAUGE, drive=DRIVE), clock, self._open)
        self.calls = Calls(self.station, StopRequest(), lambda _text: None)
        self.calls.connect()

    def _open(self, _address, _line):
        self.openings += 1
        return Wire(self, self.clock)

    def receive(self, data):
        if self.pulled:
            self.pulled = False
            raise ConnectionResetError
        return b"".join(device.receive(data) for device in self.devices)

    def force_n(self):
        return self.calls.make(self.station.cell, lambda cell: cell.read_force()).value

    def position_mm(self):
        return self.calls.make(self.station.gauge, lambda gauge: gauge.read_displacement()).value


def test_three_addresses_share_one_port():
    line = Line()
    assert line.force_n() == pytest.approx(50 * KGF)
    assert line.position_mm() == 25
    assert line.calls.make(line.station.spindle, lambda drive: drive.read_speed()) == 0
    assert line.openings == 1


def test_a_replugged_line_is_found_again():
    line = Line()
    line.pulled = True
    assert line.force_n() == pytest.approx(50 * KGF)
    assert line.position_mm() == 25
    assert line.openings == 2


def test_every_instrument_on_a_replugged_line_is_identified_before_use(monkeypatch):
    line = Line()
    line.pulled = True
    monkeypatch.setattr("simulators.devices.riftek._SERIAL", 999)
    line.force_n()  # The cell is the one to notice, and it is the same cell.
    for _try in range(2):
        with pytest.raises(BenchFault, match="Another instrument has taken its place"):
            line.position_mm()


@pytest.mark.parametrize(
    ("instruments", "complaint"),
    [
        ({"cell": CELL, "gauge": GAUGE | {"bus_address": 1}}, "its own bus_address"),
        ({"axis": AXIS, "spindle": SPINDLE}, "its own bus_address"),
        ({"cell": CELL, "gauge": GAUGE | {"baud": 19200}}, "one baud and format"),
        ({"cell": CELL | {"address": "usb:"}}, "usb:SERIAL"),
    ],
)
def test_a_line_that_cannot_work_is_refused(instruments, complaint):
    with pytest.raises(BadInput, match=complaint):
        setup_of(**instruments)


def test_one_controller_may_drive_both_motors():
    setup = setup_of(cell=CELL, gauge=GAUGE, axis=AXIS, spindle=SPINDLE | {"motor": 1})
    assert len(setup.instruments) == 4


def test_a_station_may_overrule_the_handshake_lines():
    gauge = {"driver": "sylvac", "address": "COM5"}
    [usual], [changed] = (
        setup_of(gauge=keys).instruments.values() for keys in (gauge, gauge | {"rts": True})
    )
    assert (usual.line.dtr, usual.line.rts) == (True, False)
    assert (changed.line.dtr, changed.line.rts) == (True, True)
