import errno
import socket
from contextlib import closing
from dataclasses import replace

import pytest

from bench import Simulation, StationFile
from bench.jobs.checking import checked
from bench.jobs.commissioning.baud_search import search_baud_rates
from bench.jobs.commissioning.checkup import check_station
from bench.jobs.lots.plan import Plan, make_procedure
from bench.station.simulation.served import serve
from tests.support import BELT, SPRING, as_toml


@pytest.fixture
def site():
    return Simulation()


@pytest.fixture
def station(site):
    with site.open(make_procedure(None, SPRING, {})) as station:
        yield station


def causes(checkup):
    return {
        each.setup.name: each.problems[0].cause for each in checkup.instruments if each.problems
    }


class Misheard:
    """A port whose device is set to another baud rate."""

    def __init__(self, clock, reply):
        self._clock, self._reply, self._due = clock, reply, b""

    def write(self, _data):
        self._due = self._reply

    def read(self, timeout_s):
        reply, self._due = self._due, b""
        self._clock.sleep(0 if reply else timeout_s)
        return reply

    def close(self):
        pass


def set_menu(station, role, baud, reply):
    open_port, tried = station.open_port, []

    def at_its_own_rate(address, line):
        if address.endswith(role):
            tried.append(line.baud)
            if line.baud != baud:
                return Misheard(station.clock, reply)
        return open_port(address, line)

    station.open_port = at_its_own_rate
    return tried


def test_it_reads_identity_noise_and_watchdog_and_only_asks_the_motor(records, site, station):
    site.rig.sensors["force"].noise = lambda: 2.0
    device, commands = site.rig.devices["axis"], set()
    receive = device.receive
    device.receive = lambda data: (commands.add(data[1]), receive(data))[1]
    checkup = check_station(station, records)
    axis, cell, gauge = checkup.instruments
    assert checkup.ok
    assert (cell.identity.model, cell.noise) == ("Mark-10 M5I", pytest.approx(2, rel=0.4))
    assert gauge.reading.value == pytest.approx(1.2 * 120, abs=0.001)
    assert (axis.has_watchdog, axis.watchdog_s) == (True, 0)
    assert "noisy" in checkup.notes[0]
    assert commands == {6, 10, 136}  # TMCL's GAP, GGP and version.


@pytest.mark.parametrize(
    ("reply", "cause"),
    [(b"", "no_reply"), (b"\xf8\x80\x00\xfe", "wrong_baud"), (b"ST,GS", "bad_reply")],
)
def test_what_comes_back_points_to_the_cause(records, station, reply, cause):
    set_menu(station, "force", 19200, reply)
    checkup = check_station(station, records, make_procedure(None, SPRING, {}))
    assert (causes(checkup), checkup.suits, checkup.ok) == ({"force": cause}, None, False)
    search_baud_rates(station, checkup)
    assert "'baud = 19200'" in checkup.instruments[1].problems[0].text


def texts(checkup):
    return {each.setup.name: [p.text for p in each.problems] for each in checkup.instruments}


def test_swapped_ports_are_named_on_both_instruments(records, station):
    open_port = station.open_port
    cell, gauge = "simulated:force", "simulated:displacement"
    station.open_port = lambda at, line: open_port({cell: gauge, gauge: cell}.get(at, at), line)
    found = texts(checked(station, records))
    assert found["axis"] == []
    assert "nor is 'displacement' on simulated:displacement. Are the two" in found["force"][0]
    assert "nor is 'force' on simulated:force. Are the two" in found["displacement"][0]


def test_a_gauge_that_counts_the_wrong_way_is_a_problem(records, station):
    assert checked(station, records).ok
    gauge = station.attached["displacement"]
    gauge.setup = replace(gauge.setup, keys=replace(gauge.setup.keys, reversed=True))
    checkup = checked(station, records)
    assert (checkup.ok, "'reversed'" in texts(checkup)["displacement"][0]) == (False, True)


def test_no_other_baud_rate_is_tried_on_a_motor(records, station):
    tried = set_menu(station, "axis", 19200, b"")
    search_baud_rates(station, check_station(station, records))
    assert tried == [9600]


def test_a_wrong_unit_a_load_and_a_moving_motor_are_all_reported(records, site, station):
    site.rig.devices["displacement"].inches = True
    site.rig.sensors["force"].offset = 300
    site.rig.frame.carriage.run(0.1)
    expected = {"axis": "moving", "force": "loaded", "displacement": "wrong_unit"}
    assert causes(check_station(station, records)) == expected


@pytest.mark.parametrize(
    ("part", "options", "status", "clue"),
    [
        (SPRING, [], 0, "ranges suit"),
        (SPRING, ["--build", "capacity_n=200"], 1, "too small"),
        (BELT, ["--rig", "spring"], 1, "needs a 'belt-length' rig"),
        (BELT, ["--rig", "belt-run-in"], 0, "ranges suit"),
    ],
)
def test_it_says_whether_the_station_suits_a_part(qcbench, part, options, status, clue):
    ran = qcbench("check", "--simulate", "--part", part, *options)
    assert (ran.status, clue in ran.out) == (status, True)


@pytest.mark.parametrize("rig", ["belt-length", "belt-run-in", "belt-tension", "spring", "gauging"])
def test_the_example_files_are_valid_and_the_station_suits_the_plan(
    records, qcbench, tmp_path, rig
):
    written = qcbench("init", tmp_path / "new", "--rig", rig, "--json").json
    plan, setup = Plan.load(written["plan"]), StationFile(written["station"]).setup
    procedure = plan.procedure_for(plan.checks)
    with Simulation().open(procedure) as station:
        station.setup = setup
        assert check_station(station, records, procedure).suits


def test_a_misspelt_rig_is_a_problem(qcbench, write):
    ran = qcbench("check", "--station", write("station.toml", 'name = "A"\nrig = "Spring"'))
    assert (ran.status, "Did you mean 'spring'?" in ran.out) == (1, True)


def test_init_takes_other_drivers_and_writes_over_nothing(qcbench, tmp_path):
    assert qcbench("init", tmp_path, "--use", "force=tmcl").status == 2
    assert qcbench("init", tmp_path, "--use", "force=mt-sics", "--use", "axis=none").status == 0
    instruments = StationFile(tmp_path / "station.toml").setup.instruments
    assert (instruments["force"].keys.driver, "axis" in instruments) == ("mt-sics", False)
    (tmp_path / "station.toml").unlink()
    assert qcbench("init", tmp_path).status == 2
    assert [path.name for path in tmp_path.iterdir()] == ["plan.toml"]


def test_one_instrument_is_read_once_or_watched(qcbench, tmp_path):
    with serve("spring", tmp_path / "station.toml", part=SPRING) as served:
        address = served.station["instruments"]["displacement"]["address"]
        slow = ("--set", "timeout_s=5", "--set", "format=7E2")
        once = qcbench("read", "heidenhain", address, *slow, "--json").json
        watched = qcbench("read", "heidenhain", address, *slow, "--count", 3, "--interval", 0)
    assert (once["value"], once["unit"]) == (pytest.approx(144, abs=0.002), "mm")
    assert (watched.status, watched.out.count(" mm\n")) == (0, 3)


@pytest.mark.parametrize("part", [(), ("--part", BELT)])
@pytest.mark.parametrize(
    ("certificates", "status", "standing"),
    [
        ("valid", 0, "valid"),
        ("none", 0, "missing"),
        ("overdue", 1, "overdue"),
        ("swapped", 1, "swapped"),
    ],
)
def test_a_calibration_that_would_block_a_test_is_a_problem(
    qcbench, part, certificates, status, standing
):
    ran = qcbench("check", "--simulate", *part, "--build", f"certificates={certificates}", "--json")
    standings = {each["item"]: each["status"] for each in ran.json["calibrations"]}
    assert (ran.status, standings["force"]) == (status, standing)
    assert {each["cause"] for each in ran.json["problems"]} == (
        {"calibration"} if status else set()
    )


def test_a_port_that_this_user_may_not_open_is_named(qcbench, write, tmp_path, monkeypatch):
    import serial

    def refuse(port):
        raise serial.SerialException(errno.EACCES, f"could not open port {port.port}")

    monkeypatch.setattr(serial.Serial, "open", refuse)
    cell = {"driver": "mark10", "address": str(tmp_path / "ttyUSB9"), "capacity_n": 100}
    station = {"name": "A", "rig": "spring", "instruments": {"force": cell}}
    ran = qcbench("check", "--station", write("station.toml", as_toml(station)), "--json")
    [problem] = ran.json["instruments"][0]["problems"]
    assert (ran.status, problem["cause"]) == (1, "port_not_permitted")
    assert "dialout" in problem["text"]


def test_a_missing_port_is_named(qcbench, tmp_path):
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        for address in (tmp_path / "ttyUSB9", f"socket://127.0.0.1:{unheard.getsockname()[1]}"):
            ran = qcbench("read", "mark10", address, "--json")
            assert (ran.status, ran.json["cause"]) == (3, "port_missing")


@pytest.mark.usefixtures("both_serial_paths")
def test_a_busy_port_is_named_and_the_rest_are_still_checked(qcbench, tmp_path):
    import serial

    with serve("spring", tmp_path / "station.toml", pty=True) as served:
        address = served.station["instruments"]["force"]["address"]
        with closing(serial.Serial(address, exclusive=True)):
            ran = qcbench("check", "--station", served.path, "--json")
    _axis, cell, gauge = ran.json["instruments"]
    assert (ran.status, cell["problems"][0]["cause"], gauge["unit"]) == (1, "port_busy", "mm")
