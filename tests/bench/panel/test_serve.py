import json
import subprocess
import sys
import time
from contextlib import closing

import httpx
import pytest

from bench.cli.commands import serve
from bench.panel.server import listen
from tests.stopping import WAYS, WINDOWS, stop
from tests.support import SPRING


@pytest.mark.parametrize("way", WAYS if WINDOWS else WAYS[:1])
def test_stopping_the_server_stops_the_bench_and_stores_the_result(records, way):
    command = [
        sys.executable,
        "-m",
        "bench",
        "serve",
        "--simulate",
        "--speed=2",
        "--port=0",
        "--json",
    ]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as server:
        try:
            url = json.loads(server.stdout.readline())["url"]
            assert url.startswith("http://127.0.0.1:")
            with httpx.Client(base_url=url, timeout=60, trust_env=False) as client:
                _load_a_spring(client)
            stop(server, way)
            warning = server.communicate(timeout=60)[1]
        finally:
            server.kill()
    [result] = records.results()
    assert (server.returncode, result.verdict) == (0, "aborted")
    assert "server was shut down" in result.problem
    assert b"still under a load" in warning
    assert b"'qcbench release'" in warning


def _load_a_spring(client):
    state = client.post("/api/test", json={"operator": "A", "test": {"part": SPRING}}).json()
    while not (state["reading"] and state["reading"]["force_n"] > 100):
        assert state["busy"]
        if question := state["question"]:
            client.post("/api/answer", json={"question": question["id"], "answer": "yes"})
        time.sleep(0.02)
        state = client.get("/api/state").json()


def test_a_port_in_use_is_bad_input(qcbench):
    with closing(listen("127.0.0.1", 0)) as taken:
        ran = qcbench("serve", "--simulate", "--port", taken.getsockname()[1])
    assert (ran.status, "Choose another --port" in ran.err) == (2, True)


def test_without_its_extra_the_panel_says_how_to_get_it(qcbench, monkeypatch):
    monkeypatch.setattr(serve, "find_spec", lambda _name: None)
    ran = qcbench("serve", "--simulate")
    assert (ran.status, "pip install 'qcbench[panel]'" in ran.err) == (2, True)
