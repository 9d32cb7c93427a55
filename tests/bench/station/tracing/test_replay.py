import json
import sys

import pytest

from bench.station.simulation.served import serve
from bench.station.tracing.replay import replay
from drivers.instruments import laumas, tmcl
from simulators.equipment import AXES, CELLS, GAUGES
from tests.support import BELT

RUN = ("run", "belt-length", BELT, "--simulate", "--json")


@pytest.fixture
def trace(tmp_path):
    return tmp_path / "trace.jsonl"


def lines(trace):
    return [json.loads(line) for line in trace.read_text().splitlines()]


def test_bytes_are_logged_with_their_times_and_change_nothing(qcbench, trace):
    traced, plain = qcbench(*RUN, "--trace", trace).json, qcbench(*RUN).json
    assert traced["measurements"] == plain["measurements"]
    sent, received = [line for line in lines(trace) if "hex" in line][:2]
    assert (sent["event"], sent["hex"]) == ("sent", "01 03 00 00 00 00 00 00 04")  # TMCL's MST.
    assert received["t"] - sent["t"] > 18 * 10 / 9600


@pytest.mark.parametrize(
    "fault", ["silence:force@tension+1s", "unplug:axis@tension+1s", "garbage:displacement@tension"]
)
def test_a_run_with_faults_replays(qcbench, trace, fault):
    qcbench(*RUN, "--fault", fault, "--trace", trace)
    assert "raised" in [line["event"] for line in lines(trace)]
    ran = qcbench("replay", trace, "--json")
    assert (ran.status, ran.json["differences"]) == (0, [])


def test_a_session_on_real_ports_replays(qcbench, trace, tmp_path):
    with serve("spring", tmp_path / "station.toml") as served:
        qcbench("check", "--station", served.path, "--trace", trace)
    outcome = replay(trace)
    assert outcome.differences == []
    assert outcome.calls == [line["event"] for line in lines(trace)].count("call")


@pytest.mark.parametrize(
    ("module", "name", "clue"),
    [(laumas, "NEWTONS_PER_KGF", "force.read_force: It gives"), (tmcl, "_POSITION", "It sends")],
)
def test_a_changed_driver_is_caught(qcbench, trace, monkeypatch, module, name, clue):
    qcbench("check", "--simulate", "--trace", trace)
    monkeypatch.setattr(module, name, 10)
    ran = qcbench("replay", trace)
    assert (ran.status, clue in ran.out) == (1, True)


def test_a_trace_cut_by_a_kill_is_added_to_and_replays(qcbench, trace):
    qcbench("check", "--simulate", "--trace", trace)
    calls = replay(trace).calls
    trace.write_bytes(trace.read_bytes()[:-9])
    qcbench("check", "--simulate", "--trace", trace)
    outcome = replay(trace)
    assert (outcome.calls, outcome.differences) == (2 * calls - 1, [])


@pytest.mark.parametrize("text", ["", "name = 1", '{"t": 0, "event": "began"}'])
def test_a_file_with_nothing_to_replay_never_passes(qcbench, write, text):
    assert qcbench("replay", write("trace.jsonl", text)).status == 2


def test_another_kind_of_file_is_not_written_to(qcbench, write):
    path = write("station.toml", "name = 1")
    assert (qcbench(*RUN, "--trace", path).status, path.read_text()) == (2, "name = 1")


@pytest.mark.skipif(sys.platform != "linux", reason="It needs a device that is always full")
def test_a_full_disk_does_not_upset_the_test(qcbench, caplog):
    assert qcbench(*RUN, "--trace", "/dev/full").status == 0
    assert "The trace ends here" in caplog.text


@pytest.mark.parametrize(
    "build",
    [
        f"{role}={name}"
        for role, names in (("force", CELLS), ("displacement", GAUGES), ("axis", AXES))
        for name in names
    ],
)
def test_every_driver_passes_its_check_and_replays(qcbench, trace, build):
    assert qcbench("check", "--simulate", "--build", build, "--trace", trace).status == 0
    assert replay(trace).differences == []
