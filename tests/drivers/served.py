"""Simulated devices on the operating system's own ports."""

import sys
from contextlib import closing, contextmanager
from random import Random

import pytest

from drivers.clock import SystemClock
from drivers.links import Link, open_port
from simulators.clock import VirtualClock
from simulators.physics.sensor import Sensor
from simulators.serving import Server

PATIENT_S = 10
needs_pty = pytest.mark.skipif(sys.platform == "win32", reason="Windows has no pseudo-terminals")


def steady(value, resolution=0.01, capacity=1000):
    return Sensor(lambda: value, Random(0), resolution, lambda: 0.0, capacity)


@contextmanager
def served(make, on="pty"):
    """The address of the device that `make` builds from a clock."""
    clock = VirtualClock()
    server = Server(clock)
    address = (server.on_pty if on == "pty" else server.on_socket)(make(clock))
    with server:
        yield address


def link_to(address, line, timeout_s=PATIENT_S):
    return closing(Link(lambda: open_port(address, line), SystemClock(), timeout_s, line.gap_s))
