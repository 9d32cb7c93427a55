"""Processor time for one force reading over a pseudo-terminal, against PyMeasure.

Both ask the same device the same question, and turn its reply into a number. The device has a
thread of its own, whose time is not counted.
"""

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

ROUNDS = 7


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


def theirs_s(address, count):
    return float(cost_of(*peer("pymeasure_queries"), address, count).out)


def measure() -> Iterator[Figure]:
    for when, latency_s, count in (("at once", 0, 3000), ("in 5 ms", 0.005, 150)):
        server = Server(VirtualClock())
        address = server.on_pty(Gauge(latency_s))
        with server:
            rounds = [(ours_s(address, count), theirs_s(address, count)) for _n in range(ROUNDS)]
        ours_us, theirs_us = (1e6 * median(each) / count for each in zip(*rounds, strict=True))
        what = f"Processor time per query over PyMeasure's, answered {when}"
        detail = f"{ours_us:.0f} µs against {theirs_us:.0f} µs"
        yield Figure(what, ours_us / theirs_us, "×", 0.7, detail=detail)


if __name__ == "__main__":
    show(measure())
