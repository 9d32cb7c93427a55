"""The checks on a search for home, each by itself."""

import math

import pytest

from bench import Bench, Simulation
from bench.jobs.commissioning.choice import procedure_for_rig
from bench.jobs.commissioning.motion import Home
from procedures import BenchFault
from simulators.devices.tmcl import Tmcl
from tests.support import is_at_rest
from tests.unruly import lose_next_request, misbehave


class Searching(Tmcl):
    """Its search for home does whatever `deed` does to the motor."""

    def _search(self, kind):
        if kind == 0:
            self.deed(self._motor)
        elif kind == 1:
            self._motor.run(0)
        return kind == 2


def go_on(motor):
    motor.lowest = -math.inf
    motor.run(-5)


@pytest.mark.parametrize(
    ("deed", "words"),
    [
        (lambda _motor: None, "shows no movement"),
        (go_on, "No home switch was met"),
        (lambda motor: motor.run(5 if motor.actual()[0] < 50 else -5), "neither end"),
    ],
)
def test_a_search_for_home_that_goes_wrong_is_ended(records, deed, words):
    bench = Bench(Simulation(), records)
    with bench.site.open(procedure_for_rig("spring", "2x16x45 D81-5-73")):
        axis = bench.site.rig.devices["axis"]
    axis.__class__, axis.deed = Searching, deed
    assert words in bench.set_up(Home()).problem
    assert is_at_rest(bench.site.rig)


def test_no_search_for_home_begins_after_the_stop(records):
    kept = []
    misbehave(records, lambda run, _rig: kept.append(run.rig._motion.motors))
    with pytest.raises(BenchFault, match="will not move again"):
        kept[0].start_homing(5)


def home(records, deed, **keys):
    bench = Bench(Simulation(**keys), records)
    with bench.site.open(procedure_for_rig("spring", "2x16x45 D81-5-73")):
        axis = bench.site.rig.devices["axis"]
    axis.__class__, axis.deed = Searching, lambda _motor: deed(bench.site.rig)
    return bench.set_up(Home()).problem


def test_a_search_for_home_ends_at_a_slight_load_or_at_a_glitch(records):
    def press(rig):
        rig.sensors["force"].shown = lambda _value: 0.2 * rig.capacity_n

    def glitch(rig):
        lose_next_request(rig.devices["force"])

    assert "Overload" in home(records, press)
    assert "A glitch halted" in home(records, glitch)


def test_a_search_for_home_does_not_follow_a_way_that_could_not_be_felt_out(records):
    searches = []
    assert home(records, searches.append, faults=["frozen:displacement@3s"])
    assert searches == []


def test_a_cells_own_offset_is_not_in_the_way_of_a_search_for_home(records):
    bench = Bench(Simulation(), records)
    with bench.site.open(procedure_for_rig("spring", "2x16x45 D81-5-73")):
        bench.site.rig.sensors["force"].offset = 0.025 * bench.site.rig.capacity_n
    assert bench.set_up(Home()).problem is None
