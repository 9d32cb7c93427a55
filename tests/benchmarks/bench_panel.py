"""How soon STOP reaches a moving motor's wire, with twenty browsers' streams open.

The panel is a process of its own. Its instruments are served in real time on loopback sockets.
"""

import json
import math
import selectors
import socket
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

import httpx

from bench.station.simulation.served import serve
from tests.benchmarks.figures import Figure, show
from tests.benchmarks.tapping import PATIENCE_S, tap_stops, wait_until
from tests.support import SPRING

STOPS = 200
VIEWERS = 20


def measure() -> Iterator[Figure]:
    with ExitStack() as stack:
        folder = Path(stack.enter_context(TemporaryDirectory()))
        served = stack.enter_context(serve("spring", folder / "station.toml", part=SPRING))
        client = stack.enter_context(_panel(served.path, folder))
        stack.enter_context(_viewers(client.base_url.port))
        stops_s = tap_stops(served.rig.devices["axis"])
        chance = Random(0)
        delays_ms = sorted(_stop_a_move(client, served, stops_s, chance) for _stop in range(STOPS))
    yield Figure(
        f"STOP to the wire, {VIEWERS} viewers, 99th percentile",
        delays_ms[math.ceil(0.99 * STOPS) - 1],
        "ms",
        at_most=100,
        detail=f"median {delays_ms[STOPS // 2]:.0f}, worst {delays_ms[-1]:.0f}, of {STOPS}",
    )


def _stop_a_move(client, served, stops_s, chance):
    def is_moving():
        attend()
        return served.server.call(served.rig.frame.carriage.state)[1] != 0

    def attend():
        state = client.get("/api/state").json()
        if question := state["question"]:
            client.post("/api/answer", json={"question": question["id"], "answer": "yes"})
        return state

    client.post("/api/test", json={"operator": "A", "test": {"part": SPRING}}).raise_for_status()
    wait_until(is_moving)
    time.sleep(chance.uniform(0.1, 0.3))
    wait_until(is_moving)
    stops_s.clear()
    pressed_s = time.perf_counter()
    client.post("/api/stop")
    wait_until(lambda: stops_s)
    delay_ms = 1000 * (stops_s[0] - pressed_s)
    wait_until(lambda: not attend()["busy"])
    if attend()["alarms"]:
        client.post("/api/release", json={"operator": "A"})
        wait_until(lambda: not attend()["busy"])
    return delay_ms


@contextmanager
def _panel(station, data):
    arguments = ["serve", "--station", station, "--data", data, "--port=0", "--json"]
    with subprocess.Popen(
        [sys.executable, "-m", "bench", *arguments], stdout=subprocess.PIPE
    ) as panel:
        try:
            url = json.loads(panel.stdout.readline())["url"]
            with httpx.Client(base_url=url, timeout=PATIENCE_S, trust_env=False) as client:
                yield client
        finally:
            panel.terminate()


@contextmanager
def _viewers(port):
    """Of the Test screen, in both languages. One of them never reads."""
    done = threading.Event()
    with ExitStack() as stack, selectors.DefaultSelector() as reading:
        for number in range(VIEWERS):
            viewer = stack.enter_context(socket.create_connection(("127.0.0.1", port)))
            path = f"/api/events?screen=test&lang={('en', 'ru')[number % 2]}"
            viewer.sendall(f"GET {path} HTTP/1.1\r\nHost: localhost\r\n\r\n".encode())
            if number:
                reading.register(viewer, selectors.EVENT_READ)

        def read():
            while not done.is_set():
                for key, _event in reading.select(0.1):
                    if not key.fileobj.recv(1 << 16):
                        raise ConnectionError("A viewer was dropped")

        reader = threading.Thread(target=read)
        reader.start()
        try:
            yield
        finally:
            done.set()
            reader.join()


if __name__ == "__main__":
    show(measure())
