import io
import tomllib
from types import SimpleNamespace

import pytest

from bench import Bench, Simulation, StationFile
from bench.jobs.commissioning.stand import StandMotion
from bench.jobs.commissioning.storing import store
from bench.jobs.lots.plan import make_procedure
from bench.testing.hookup import Hookup
from drivers.identifying import identify
from simulators.devices.mark10_stand import Mark10Stand
from simulators.devices.modbus_io import ModbusIo
from tests.drivers.candidates import CANDIDATES
from tests.drivers.served import served, steady
from tests.support import SPRING
from tests.wine import IS_WINE


@pytest.mark.parametrize("name", CANDIDATES)
def test_every_instrument_is_identified_and_nothing_moves(name):
    hookup = Hookup(CANDIDATES[name], motor_is_free=True)
    found = identify(lambda _line: hookup.cable, hookup.clock)
    assert found == name.split()[0].replace("stand", "mark10-stand")
    assert hookup.motor.actual() == (0, 0)


@pytest.mark.skipif(IS_WINE, reason="Wine lacks a function by which pyserial lists ports")
def test_init_opens_only_the_chosen_port_and_writes_a_stand(qcbench, tmp_path, monkeypatch):
    with served(lambda _clock: Mark10Stand(steady(0), steady(0)), "socket") as address:
        usb = {"serial_number": None, "manufacturer": "Mark-10", "product": "ESM303"}
        ports = [SimpleNamespace(device=device, **usb) for device in ("absent", address)]
        monkeypatch.setattr("serial.tools.list_ports.comports", lambda: ports)
        monkeypatch.setattr("sys.stdin", io.StringIO("spring\n2\nyes\n500\n\n"))
        ran = qcbench("init", tmp_path, "--ask")
    assert (ran.status, "Mark-10 ESM303" in ran.err, "not available" in ran.err) == (0, True, False)
    path = tmp_path / "station.toml"
    setup = StationFile(path).setup
    assert (list(setup.instruments), setup.capacity_n) == (["force", "displacement"], 500)
    store(path, {("instruments", "stand", "counts_up"): False})
    assert tomllib.loads(path.read_text("utf-8"))["instruments"]["stand"]["counts_up"] is False


@pytest.mark.parametrize(
    ("quirk", "words"),
    [
        ({}, None),
        ({"joins_codes": False}, None),
        ({"has_limits": False}, "limit mode"),
        ({"has_limits": False, "joins_codes": False}, "did not stop it"),
        ({"overshoot_s": 0.05}, "in time at 5 mm/s"),
        ({"counts_up": False}, "reversed"),
    ],
)
def test_a_stands_motion_is_switched_on_only_if_its_limits_stop_it(records, quirk, words):
    site = Simulation(build={"stand": "mark10-stand", "axis": "mark10-stand"})
    with site.open(make_procedure(None, SPRING, {})):
        vars(site.rig.devices["stand"]).update(quirk)
    found = Bench(site, records).set_up(StandMotion())
    assert words in found.problem if words else found.problem is None
    assert bool(found.keys) == (words is None)
    assert site.rig.frame.carriage.actual() == (pytest.approx(144, abs=2.5), 0)


def test_init_finds_an_io_module_that_speaks_modbus_tcp(qcbench, tmp_path):
    with served(lambda clock: ModbusIo(clock, tcp=True), "socket") as address:
        ran = qcbench("init", tmp_path, "--rig", "spring", "--port", address)
    assert ran.status == 0
    assert StationFile(tmp_path / "station.toml").setup.instruments["io"].settings.framing == "tcp"


def test_init_adds_an_io_module_and_a_caliper_when_they_are_named(qcbench, tmp_path):
    named = "--use", "io=modbus-io", "--use", "caliper=sylvac"
    assert qcbench("init", tmp_path, "--rig", "spring", *named).status == 0
    assert {"io", "caliper", "axis"} < set(StationFile(tmp_path / "station.toml").setup.instruments)
