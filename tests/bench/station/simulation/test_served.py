"""`qcbench simulate`, and the rigs that it serves."""

import json
import subprocess
import sys
import threading
from contextlib import closing

import pytest

from acceptance import parse_part
from bench import Bench, Simulation, StationFile
from bench.files.parts import part_named
from bench.station.simulation.distant_operator import DistantOperator
from bench.station.simulation.orders import order_for
from bench.station.simulation.served import parts_for, serve
from drivers.links.tcp import TcpPort
from procedures import BenchFault, Prompt, Subject
from procedures.catalogue import usual_procedure
from tests.stopping import WAYS, stop
from tests.support import BELT, SPRING, as_toml


@pytest.mark.parametrize("way", WAYS)
def test_it_serves_until_it_is_told_to_stop(tmp_path, way):
    path = tmp_path / "station.toml"
    command = [sys.executable, "-m", "bench", "simulate", "--rig", "spring", "--json"]
    command += ["--station-out", path]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as server:
        try:
            announced = json.loads(server.stdout.readline())
            keys = StationFile(path).setup.keys
        finally:
            stop(server, way)
    assert (keys.simulated, keys.instruments) == (True, announced["instruments"])
    assert (server.returncode, path.exists()) == (0, False)


def test_the_operator_fits_whichever_part_is_named_on_the_servers_thread(tmp_path):
    with serve("belt-length", tmp_path / "s.toml", Simulation(build={"axis": "none"})) as served:
        frame, threads = served.rig.frame, set()
        fit = frame.fit
        frame.fit = lambda specimen: (threads.add(threading.current_thread()), fit(specimen))
        with closing(TcpPort(served.station["simulated_operator"])) as killed_client:
            killed_client.write(b'rubbish\n{"key": "lo')
        belt = parse_part("D-4000 T")
        test = usual_procedure(belt)
        with StationFile(served.path).open(test(belt, test.options_type())) as station:
            assert station.operator.ask(Prompt("load", "", "action"), Subject(belt, "1")) == "yes"
        assert served.server.call(lambda: frame.specimen.length_mm) == 4000
        assert threads == {served.server.call(threading.current_thread)}


@pytest.mark.parametrize("part", ["Ø30 L0/k6", "Tr 20×8 (P4)-8e"])
def test_a_rig_that_tests_two_kinds_of_part_is_given_either(tmp_path, part):
    with serve("gauging", tmp_path / "s.toml") as served:
        operator = DistantOperator(served.station["simulated_operator"])
        assert (
            operator.ask(Prompt("serial", "", "text"), Subject(parse_part(part), "")) == "SIM-0001"
        )
        with pytest.raises(BenchFault, match="no such part"):
            operator.ask(Prompt("load", "", "action"), Subject(parse_part(BELT), ""))


def test_a_rig_served_for_no_part_fits_a_drawings_spring(tmp_path):
    spring = {"kind": "compression", "force_unit": "N", "tolerance_percent": 5}
    spring |= {"free_height_mm": 80, "forces": [{"height_mm": 55, "force": 250}]}
    part = part_named({"name": "VS-2231", "revision": 1, "spring": spring})
    with serve("spring", tmp_path / "s.toml") as served:
        operator = DistantOperator(served.station["simulated_operator"])
        assert operator.ask(Prompt("load", "", "action"), Subject(part, "1")) == "yes"
        assert served.server.call(lambda: served.rig.frame.specimen.free_height_mm) == 80


def test_a_simulated_operator_cannot_answer_for_a_real_station(tmp_path, write, qcbench):
    with serve("spring", tmp_path / "station.toml") as served:
        station = write("real.toml", as_toml(served.station | {"simulated": False}))
    ran = qcbench("run", "spring-force", SPRING, "--station", station)
    assert ran.status == 2
    assert "only with simulated = true" in ran.err


def test_a_real_stations_file_is_not_written_over(write, qcbench):
    path = write("station.toml", 'name = "Ours"')
    assert qcbench("simulate", "--rig", "spring", "--station-out", path).status == 2
    assert path.read_text() == 'name = "Ours"'


@pytest.mark.parametrize(
    ("options", "advice"),
    [
        (["--rig", "sprung"], "Did you mean 'spring'?"),
        (["--rig", "spring", "--part", BELT], "cannot test"),
        (["--rig", "spring", "--specimen", "length_mm=3"], "no such key"),
    ],
)
def test_bad_input_serves_nothing(tmp_path, qcbench, options, advice):
    ran = qcbench("simulate", *options, "--station-out", tmp_path / "station.toml")
    assert (ran.status, list(tmp_path.iterdir())) == (2, [])
    assert advice in ran.err


@pytest.mark.long
@pytest.mark.parametrize(
    "part",
    [
        *("A-1600 T", "C-2500", "E-8000 T"),
        *("1,2x10x36 D81-5-73", "4x32x120 D81-5-73", "7x40x400 D81-5-73"),
    ],
)
def test_with_no_part_named_the_rig_suits_small_parts_and_large(records, part):
    class GeneralPurpose(Simulation):
        def build_rig(self, name, _sizes, clock):
            sizes = [order_for(each)[0] for each in parts_for(name, None)]
            return super().build_rig(name, sizes, clock)

    result = Bench(GeneralPurpose(), records).run(usual_procedure(parse_part(part)).name, part)
    assert (result.verdict, result.problem) == ("pass", None)
