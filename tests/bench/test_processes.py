"""The real program on a served rig, in real time, meeting real signals."""

import json
import signal
import subprocess
import sys
import time
from contextlib import contextmanager

import pytest

from bench import Simulation
from bench.station.simulation.served import serve
from tests.support import BELT, SPRING, is_at_rest

WINDOWS = sys.platform == "win32"
SIGNALS = ["CTRL_BREAK_EVENT"] if WINDOWS else ["SIGINT", "SIGINT SIGINT", "SIGTERM", "SIGHUP"]


@contextmanager
def program(*arguments):
    with subprocess.Popen(
        [sys.executable, "-m", "bench", *map(str, arguments), "--json"],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        creationflags=subprocess.CREATE_NEW_PROCESS_GROUP if WINDOWS else 0,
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
        for name in names.split():
            process.send_signal(getattr(signal, name))
            time.sleep(0.03)
        out, err = process.communicate(timeout=60)
        assert (process.returncode, json.loads(out)["verdict"]) == (3, "aborted")
        assert [result.verdict for result in records.results()] == ["aborted"]
        assert "still under a load" in err
        assert "'qcbench release'" in err
        assert served.server.call(lambda: is_at_rest(served.rig) and frame.force_n() > 60)
        if names == SIGNALS[0]:
            assert qcbench("release", "--station", served.path).status == 0
            assert served.server.call(frame.force_n) == 0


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
        assert other.wait(90) == 1
    ran = qcbench("resume", "--json")
    assert (ran.status, len(ran.json["interruptions"])) == (1, 1)
    hours = {each["name"]: each["value"] for each in ran.json["measurements"]}["running_time"]
    assert hours == pytest.approx(40, abs=0.1)
