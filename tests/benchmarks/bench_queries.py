"""Processor time for one force reading over a pseudo-terminal, against PyMeasure.

Both ask the same device the same question, and turn its reply into a number. The device has a
thread of its own, whose time is not counted.
"""

import os
import select
import time
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass
from statistics import median

from drivers.clock import SystemClock
from drivers.instruments.mark10 import DRIVER, Mark10, Settings
from drivers.links import Link, open_port
from simulators.clock import VirtualClock
from simulators.serving import Server
from tests.benchmarks.figures import Figure, show
from tests.benchmarks.processes import cost_of, peer

ROUNDS = 5


@dataclass
class Gauge:
    latency_s: float
    byte_s: float = 0.0

    def receive(self, request):
        assert request == b"?C\r"
        return b"123.45 N\r\n"


def ours_s(address, count):
    link = Link(lambda: open_port(address, DRIVER.line), SystemClock(), timeout_s=1)
    with closing(link):
        gauge = Mark10(link, Settings())
        gauge.read_force()
        began_s = time.thread_time()
        for _query in range(count):
            assert gauge.read_force().value == 123.45
        return time.thread_time() - began_s


def floor_s(address, count):
    """A write, a wait and a read: what the system charges either of them."""
    with os.fdopen(os.open(address, os.O_RDWR | os.O_NOCTTY), "r+b", buffering=0) as port:
        began_s = time.thread_time()
        for _query in range(count):
            port.write(b"?C\r")
            select.select([port], [], [], 1)
            assert port.read(64) == b"123.45 N\r\n"
        return time.thread_time() - began_s


def theirs_s(address, count):
    return float(cost_of(*peer("pymeasure", "queries"), address, count).out)


def measure() -> Iterator[Figure]:
    for when, latency_s, count, most in (("at once", 0, 3000, 0.45), ("in 5 ms", 0.005, 150, 0.7)):
        server = Server(VirtualClock())
        address = server.on_pty(Gauge(latency_s))
        with server:
            ways = (ours_s, theirs_s, floor_s)
            rounds = [[way(address, count) for way in ways] for _round in range(ROUNDS)]
        medians_s = map(median, zip(*rounds, strict=True))
        ours_us, theirs_us, floor_us = (1e6 * each / count for each in medians_s)
        what = f"Processor time per query over PyMeasure's, answered {when}"
        detail = f"{ours_us:.0f} µs against {theirs_us:.0f} µs; the floor is {floor_us:.0f} µs"
        yield Figure(what, ours_us / theirs_us, "×", most, detail=detail)


if __name__ == "__main__":
    show(measure())
