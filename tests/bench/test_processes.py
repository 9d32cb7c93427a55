"""The real program on a served rig, in real time, meeting real signals."""

import json
import subprocess
import sys
import time
from contextlib import contextmanager

import pytest

from bench import Simulation
from bench.station.simulation.served import serve
from tests.stopping import CLOSE, WAYS, WINDOWS, stop
from tests.support import BELT, SPRING, as_toml, is_at_rest

SIGNALS = WAYS if WINDOWS else [*WAYS, "SIGINT, SIGINT", "SIGHUP"]


@contextmanager
def program(*arguments, stdin=subprocess.DEVNULL):
    with subprocess.Popen(
        [sys.executable, "-m", "bench", *map(str, arguments), "--json"],
        stdin=stdin,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        encoding="utf-8",
    ) as process:
        try:
            yield process
        finally:
            process.kill()


def wait_for(served, condition):
    deadline = time.monotonic() + 90
    while not served.server.call(condition):
        assert time.monotonic() < deadline


@pytest.mark.parametrize("names", SIGNALS)
def test_a_signal_under_load_stops_the_motors_and_is_recorded(tmp_path, records, qcbench, names):
    with (
        serve("spring", tmp_path / "station.toml", part=SPRING) as served,
        program("run", "spring-force", SPRING, "--station", served.path) as process,
    ):
        frame = served.rig.frame
        wait_for(served, lambda: frame.force_n() > 60)
        for name in names.split(", "):
            stop(process, name)
            time.sleep(0.03)
        out, err = process.communicate(timeout=60)
        assert (process.returncode, json.loads(out)["verdict"]) == (3, "aborted")
        assert [result.verdict for result in records.results()] == ["aborted"]
        assert ("console window was closed" in json.loads(out)["problem"]) == (names == CLOSE)
        assert "still under a load" in err
        assert "'qcbench release'" in err
        assert served.server.call(lambda: is_at_rest(served.rig) and frame.force_n() > 60)
        if names == SIGNALS[0]:
            assert qcbench("release", "--station", served.path).status == 0
            assert served.server.call(frame.force_n) == 0


def test_a_stop_at_a_prompt_is_recorded(tmp_path, write, records):
    with serve("spring", tmp_path / "station.toml", part=SPRING) as served:
        del served.station["simulated_operator"]
        station = write("attended.toml", as_toml(served.station))
        run = ["run", "spring-force", SPRING, "--station", station]
        with program(*run, stdin=subprocess.PIPE) as process:
            while process.stderr.read(1) not in "]":
                pass
            time.sleep(0.1)
            stop(process, WAYS[-1])
            assert process.wait(60) == 3
    assert [result.verdict for result in records.results()] == ["aborted"]


def test_after_a_kill_the_drive_stops_itself_and_resume_finishes(tmp_path, qcbench):
    simulation = Simulation(build={"poll_s": 0.2, "axis": "none"})
    with serve("belt-run-in", tmp_path / "station.toml", simulation, part=BELT) as served:
        run = ["run", "belt-run-in", BELT, "--station", served.path, "--set", "stop_after_h=0.0008"]
        with program(*run) as process:
            wait_for(served, lambda: served.rig.frame.spindle.actual()[1] > 20)
            second = qcbench(*run, "--data", tmp_path / "elsewhere")
            process.kill()
        assert (second.status, "Another qcbench" in second.err) == (2, True)
        assert not served.server.call(lambda: is_at_rest(served.rig))
        wait_for(served, lambda: is_at_rest(served.rig))
        resumed = qcbench("resume", "--json").json
    assert (resumed["verdict"], resumed["problem"]) == ("incomplete", None)
    assert ["killed" in each["cause"] for each in resumed["interruptions"]] == [True]


@pytest.mark.long
def test_a_killed_simulation_resumes_and_stations_share_a_folder(records, qcbench):
    run = ["run", "belt-run-in", "A-1600 T", "--simulate", "--specimen", "breaks_at_h=40"]
    with program(*run, "--speed", "20000") as slow, program(*run, "--serial", "other") as other:
        deadline = time.monotonic() + 90
        while not any(
            job.serial != "other" and job.checkpoint and job.checkpoint.memory["counted_s"] > 3600
            for job in records.unfinished()
        ):
            assert time.monotonic() < deadline
            time.sleep(0.05)
        slow.kill()
        other.communicate(timeout=90)  # Its result is more than a pipe holds on Windows.
        assert other.returncode == 1
    ran = qcbench("resume", "--json")
    assert (ran.status, len(ran.json["interruptions"])) == (1, 1)
    hours = {each["name"]: each["value"] for each in ran.json["measurements"]}["running_time"]
    assert hours == pytest.approx(40, abs=0.1)
