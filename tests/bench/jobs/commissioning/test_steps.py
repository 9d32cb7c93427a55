"""The guided steps, against a simulated rig whose truth is known."""

import tomllib
from dataclasses import replace

import pytest

from acceptance import BadInput
from bench import Bench, Simulation, StationFile
from bench.jobs.commissioning.geometry import Datum, Deflection
from bench.jobs.commissioning.motion import Home, Jog
from bench.jobs.commissioning.storing import store
from bench.jobs.lots.plan import make_procedure
from bench.station.simulation.served import serve
from procedures import Sample
from simulators.physics.master import Master
from tests.support import BELT, SPRING, is_at_rest


@pytest.fixture
def standing(records):
    """A bench that is yet to be set up: its gauge reads `offset_mm` more than the span."""

    def make(part=SPRING, offset_mm=0.0, faults=(), **build):
        site = Simulation(build=build, faults=faults)
        with site.open(make_procedure(None, part, {})) as station:
            bench = Bench(site, records)
            bench.station, bench.rig, bench.frame = station, site.rig, site.rig.frame
        site.rig.sensors["displacement"].offset = offset_mm
        return bench

    return make


def after_polls(count, action):
    seen = []

    def watch(event):
        seen.extend([event] if isinstance(event, Sample) else [])
        if len(seen) == count:
            action()

    return watch


@pytest.mark.parametrize(
    ("part", "master_mm", "build", "within_mm"),
    [(SPRING, 100, {}, 0.002), (BELT, 900, {}, 0.015), (BELT, 900, {"axis": "none"}, 0.015)],
)
def test_the_datum_undoes_the_gauges_offset(standing, part, master_mm, build, within_mm):
    bench = standing(part, offset_mm=-37.25, **build)
    outcome = bench.set_up(Datum(master_mm))
    assert outcome.keys["fixture", "datum_mm"] == pytest.approx(37.25, abs=within_mm)
    assert bench.frame.peak_force_n < 0.4 * bench.rig.capacity_n
    assert (bench.frame.specimen, is_at_rest(bench.rig)) == (None, True)


def test_the_datum_allows_for_the_correction_that_tests_will_apply(standing):
    bench = standing()
    adds_a_half = {"correction": (0.5, 1.0), "points": ((10.5, 10.0), (150.5, 150.0))}
    bench.station.certificates = [
        replace(each, **adds_a_half) if each.item == "displacement" else each
        for each in bench.station.certificates
    ]
    assert bench.set_up(Datum(100)).values["datum_mm"] == pytest.approx(-0.5, abs=0.002)


@pytest.mark.parametrize(("part", "master_mm"), [(SPRING, 130), (BELT, 820)])
def test_the_deflection_follows_hookes_law_whatever_was_stored(standing, part, master_mm):
    bench = standing(part, offset_mm=12, frame_n_mm=3000)
    bench.frame.frame_n_mm = 5000
    curve = bench.set_up(Deflection(master_mm)).keys["fixture", "deflection"]
    assert [give for _force, give in curve] == pytest.approx(
        [force / 5000 for force, _give in curve], abs=0.012
    )
    assert (
        0.85
        < curve[-1][0] / bench.rig.capacity_n
        <= bench.frame.peak_force_n / bench.rig.capacity_n
        < 1
    )


def test_a_rig_that_goes_the_wrong_way_is_caught_within_a_short_move(standing):
    bench = standing()
    for attached in (bench.station.axis, bench.station.gauge):
        attached.setup = replace(attached.setup, keys=replace(attached.setup.keys, reversed=True))
    outcome = bench.set_up(Datum(20))
    assert ("'reversed'" in outcome.problem, outcome.keys) == (True, {})
    assert abs(bench.frame.scale_mm() - bench.rig.duty.parked_mm) < 11


@pytest.mark.parametrize("fault", ["silence:force@4s", "frozen:force@4s"])
def test_a_cell_that_fails_cannot_crush_the_master(standing, fault):
    bench = standing(faults=[fault])
    outcome = bench.set_up(Deflection(141))
    assert (bool(outcome.problem), outcome.keys, is_at_rest(bench.rig)) == (True, {}, True)
    assert bench.frame.peak_force_n < bench.rig.capacity_n


def test_homing_finds_the_switch_and_leaves_it(standing):
    bench = standing()
    switch_mm = bench.frame.carriage.lowest
    outcome = bench.set_up(Home())
    assert outcome.keys["fixture", "home_mm"] == pytest.approx(switch_mm, abs=0.005)
    assert bench.frame.scale_mm() == pytest.approx(switch_mm + 5, abs=0.005)


def test_homing_gives_up_on_a_dead_switch(standing):
    bench = standing()
    bench.frame.carriage.lowest = -1000
    assert "No home switch" in bench.set_up(Home()).problem
    assert is_at_rest(bench.rig)


@pytest.mark.parametrize("step", [Home(), Jog(-20), Datum(100)])
def test_a_stop_ends_any_step(standing, step):
    bench = standing()
    bench.watchers.append(after_polls(20, bench.stop))
    outcome = bench.set_up(step)
    assert (outcome.problem, outcome.keys) == ("Stopped by the operator.", {})
    assert is_at_rest(bench.rig)
    assert 0 < bench.rig.duty.parked_mm - bench.frame.scale_mm() < 20


def test_a_jog_goes_its_distance_and_can_mark_the_travel(standing):
    bench = standing()
    outcome = bench.set_up(Jog(-4, mark="greatest"))
    assert bench.frame.scale_mm() == pytest.approx(1.2 * 120 - 4, abs=0.002)
    assert outcome.keys["limits", "travel_mm"] == [1, pytest.approx(140, abs=0.002)]


def test_a_jog_stops_at_a_touch_and_comes_clear(standing):
    bench = standing()
    bench.frame.fit(Master(142, pulls=False))
    assert "in the way" in bench.set_up(Jog(-10)).problem
    assert 0 < bench.frame.peak_force_n < 0.4 * bench.rig.capacity_n
    assert (bench.frame.force_n(), bench.frame.scale_mm()) == (0, pytest.approx(142, abs=0.3))


def test_a_jog_is_bounded(standing):
    bench = standing(offset_mm=500)
    with pytest.raises(BadInput, match="at most 50"):
        bench.set_up(Jog(51))
    assert "--past-travel" in bench.set_up(Jog(1)).problem
    assert bench.frame.scale_mm() == 144
    assert bench.set_up(Jog(1, past_travel=True)).problem is None
    assert bench.set_up(Jog(-3)).problem is None
    assert bench.frame.scale_mm() == pytest.approx(142, abs=0.002)


@pytest.mark.parametrize(
    "fixture",
    [
        "",
        "fixture.settle_s = 1",
        "fixture = {datum_mm = 3}",
        "[fixture]\n# Above\ndatum_mm = 3  # Beside\n[instruments]",
    ],
)
def test_storing_changes_nothing_else(write, fixture):
    lines = ["# Стенд № 1", 'name = "Стенд"', "rig = 'spring'", *fixture.splitlines()]
    path = write("station.toml", "\r\n".join(lines), "cp1251")
    store(path, {("fixture", "datum_mm"): 1.5, ("fixture", "deflection"): [[10.0, 0.1]]})
    keys = StationFile(path).setup.keys
    assert (keys.name, keys.fixture.datum_mm, keys.fixture.deflection) == (
        "Стенд",
        1.5,
        ((10, 0.1),),
    )
    text = path.read_bytes().decode()
    assert all(f"{line}\r\n" in text for line in lines if "datum_mm" not in line)
    assert ("# Beside" in text) == ("# Beside" in fixture)


def test_a_result_that_would_spoil_the_file_is_not_stored(write):
    text = 'name = "A"\nrig = "spring"\n[limits]\nforce_n = 1\ntravel_mm = [1, 2]\n'
    path = write("station.toml", text)
    with pytest.raises(BadInput, match="travel_mm"):
        store(path, {("limits", "travel_mm"): [3, 2]})
    assert path.read_text() == text


def test_the_command_stores_its_result_with_a_served_station(tmp_path, qcbench):
    with serve("belt-length", tmp_path / "s.toml", Simulation(build={"axis": "none"})) as served:
        served.server.call(lambda: setattr(served.rig.sensors["displacement"], "offset", 20))
        ran = qcbench("setup", "datum", "--master", "900", "--station", served.path, "--json")
        stored = tomllib.loads(served.path.read_text())["fixture"]["datum_mm"]
    assert (ran.status, ran.json["stored"], ran.json["datum_mm"]) == (0, True, stored)
    assert stored == pytest.approx(-20, abs=0.02)
