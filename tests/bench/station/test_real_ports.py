"""Whole runs through the operating system's ports, in real time."""

import io
import socket
import sys
from random import Random

import pytest

from acceptance import parse_part
from bench import Bench, StationFile
from bench.simulation.orders import Specimens
from bench.simulation.site import SimulatedOperator
from simulators.clock import VirtualClock
from simulators.duties import DUTIES
from simulators.operator import Operator
from simulators.rig import Build, Rig
from simulators.serving import Server
from tests.support import BELT, KGF, as_toml

SMALL_SPRING = "1,2x10x36 Д81-5-73"


def rig_for(name, part, **specimen):
    specimens = Specimens(parse_part(part), specimen)
    clock = VirtualClock()
    rig = Rig(DUTIES[name](specimens.size, Build()), Build(), clock, Random(0))
    return rig, Server(clock), SimulatedOperator(Operator(rig, 0), specimens)


def test_a_belt_is_measured_over_sockets(write, records):
    rig, server, operator = rig_for("belt-length", BELT, length_mm=2507)
    addresses = {role: server.on_socket(device) for role, device in rig.devices.items()}
    station = StationFile(write("station.toml", as_toml(rig.station("belt-length", addresses))))
    with server:
        result = Bench(station, records, operator).run("belt-length", BELT)
    assert (result.verdict, result.problem, result.simulated) == ("pass", None, True)
    assert float(result.values["length"]) == pytest.approx(2507, abs=0.5)


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no pseudo-terminals")
def test_a_spring_is_measured_over_pseudo_terminals(write, records):
    rig, server, operator = rig_for("spring", SMALL_SPRING)
    addresses = {role: server.on_pty(device) for role, device in rig.devices.items()}
    station = StationFile(write("station.toml", as_toml(rig.station("spring", addresses))))
    with server:
        result = Bench(station, records, operator).run("spring-force", SMALL_SPRING)
    assert (result.verdict, result.problem) == ("pass", None)
    assert float(result.values["control_force"]) == pytest.approx(4.5 * KGF, rel=0.01)


def test_with_nobody_at_the_terminal_nothing_moves(write, qcbench, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.StringIO())
    rig, server, _operator = rig_for("spring", SMALL_SPRING)
    addresses = {role: server.on_socket(device) for role, device in rig.devices.items()}
    station = write("station.toml", as_toml(rig.station("spring", addresses)))
    with server:
        ran = qcbench("run", "spring-force", SMALL_SPRING, "--station", station, "--json")
    assert (ran.status, ran.json["verdict"]) == (3, "aborted")
    assert rig.frame.carriage.state() == (rig.duty.parked_mm, 0)


def test_a_station_that_is_switched_off_gives_an_error_record(write, qcbench):
    rig, _server, _operator = rig_for("spring", SMALL_SPRING)
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        addresses = {
            role: f"socket://127.0.0.1:{unheard.getsockname()[1]}/{role}" for role in rig.devices
        }
        station = write("station.toml", as_toml(rig.station("spring", addresses)))
        ran = qcbench("run", "spring-force", SMALL_SPRING, "--station", station, "--json")
    assert (ran.status, ran.json["verdict"]) == (3, "error")
    assert "port is not available" in ran.json["problem"]
