"""Whole runs through the operating system's ports, in real time."""

import io
import sys

import pytest

from bench import Simulation
from bench.station.simulation.served import serve
from tests.support import BELT, KGF, as_toml

SMALL_SPRING = "1,2x10x36 Д81-5-73"


@pytest.fixture(autouse=True)
def _nobody_at_the_keyboard(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.StringIO())


def test_a_belt_is_measured_over_sockets(tmp_path, qcbench):
    simulation = Simulation(specimen={"length_mm": 2507})
    with serve("belt-length", tmp_path / "station.toml", simulation) as served:
        result = qcbench("run", "belt-length", BELT, "--station", served.path, "--json").json
    assert (result["verdict"], result["problem"], result["simulated"]) == ("pass", None, True)
    assert result["measurements"][0]["value"] == pytest.approx(2507, abs=0.5)


@pytest.mark.usefixtures("both_serial_paths")
def test_a_spring_is_measured_over_pseudo_terminals(tmp_path, qcbench):
    with serve("spring", tmp_path / "station.toml", part=SMALL_SPRING, pty=True) as served:
        ran = qcbench("run", "spring-force", SMALL_SPRING, "--station", served.path, "--json")
    assert (ran.json["verdict"], ran.json["problem"]) == ("pass", None)
    assert ran.json["measurements"][0]["value"] == pytest.approx(4.5 * KGF, rel=0.01)


def test_with_nobody_at_the_terminal_nothing_moves(tmp_path, write, qcbench):
    with serve("spring", tmp_path / "station.toml", part=SMALL_SPRING) as served:
        del served.station["simulated_operator"]
        station = write("unattended.toml", as_toml(served.station))
        ran = qcbench("run", "spring-force", SMALL_SPRING, "--station", station, "--json")
    assert (ran.status, ran.json["verdict"]) == (3, "aborted")
    assert served.rig.frame.carriage.state() == (served.rig.duty.parked_mm, 0)


def test_a_station_that_is_switched_off_gives_an_error_record(tmp_path, write, qcbench):
    with serve("spring", tmp_path / "station.toml") as served:
        station = write("off.toml", as_toml(served.station))
    ran = qcbench("run", "spring-force", SMALL_SPRING, "--station", station, "--json")
    assert (ran.status, ran.json["verdict"]) == (3, "error")
    assert served.station["instruments"]["axis"]["address"] in ran.json["problem"]
