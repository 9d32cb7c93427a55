"""A cell that lags or refreshes slowly gives right verdicts, whatever the station file says."""

import pytest

from bench import Bench, Plan, Simulation
from bench.jobs.commissioning.choice import procedure_for_rig
from bench.jobs.commissioning.geometry import Deflection
from bench.jobs.commissioning.response import Response
from bench.runner.cell_lag import CellLag
from bench.station import events
from bench.station.setup import Mechanics
from procedures import Loading
from tests.lags import Lagging, delayed, first_order, held
from tests.support import BELT, DRAWING, KGF, SPRING
from tests.unruly import misbehave

UNSTATED = {"states_response": False}
LAGS = {
    "0.4 s, stated": ({"cell_response_s": 0.4}, None),
    "0.9 s, not stated": ({"cell_response_s": 0.9, "states_response": False}, None),
    "4 a second": ({"cell_refresh_s": 0.25, "states_response": False}, None),
    "1 s, 2 a second": ({"cell_response_s": 1, "cell_refresh_s": 0.5}, None),
    "first order, misstated": ({}, first_order(0.3)),
    "slow first order, misstated": ({}, first_order(0.9)),
    "held, misstated": ({}, held(0.5)),
    "delayed, misstated": ({}, delayed(0.4)),
    "delayed, not stated": (UNSTATED, delayed(0.9)),
}


@pytest.fixture(params=LAGS)
def lagging(request, records):
    def make(**specimen):
        build, spoil = LAGS[request.param]
        site = Lagging(specimen=specimen, build=build)
        site.spoil = spoil
        return Bench(site, records)

    return make


@pytest.mark.long
@pytest.mark.parametrize(("free_mm", "verdict"), [(122.5, "fail"), (120, "pass")])
def test_a_springs_free_height_and_rate_are_true(lagging, free_mm, verdict):
    result = lagging(free_height_mm=free_mm).run("spring-force", DRAWING)
    assert result.verdict == verdict
    assert float(result.values["free_height"]) == pytest.approx(free_mm, abs=0.1)
    assert float(result.values["rate"]) == pytest.approx(8, rel=0.005)


def test_a_short_stiff_belt_stays_under_its_ceiling(lagging):
    bench = lagging()
    result = bench.run("belt-length", "D-1600")
    assert float(result.values["length"]) == pytest.approx(1600, abs=0.5)
    assert bench.site.rig.frame.peak_force_n < 1.6 * 140 * KGF


@pytest.mark.long
def test_an_extension_springs_free_length_is_found(lagging):
    bench = lagging(initial_tension_n=10)
    result = bench.run("spring-force", "3x25x57,8 D81-6-73")
    seen = {each.name: float(each.value) for each in result.observations}
    assert seen["free_height"] == pytest.approx(
        bench.site.rig.frame.specimen.free_height_mm, abs=0.2
    )
    assert seen["initial_tension"] == pytest.approx(10, abs=1)


def standing(bench, rig="spring"):
    with bench.site.open(procedure_for_rig(rig, SPRING if rig == "spring" else BELT)):
        return bench


@pytest.mark.long
@pytest.mark.parametrize("lagging", ["0.9 s, not stated", "1 s, 2 a second"], indirect=True)
def test_the_frames_give_is_measured_within_the_cells_capacity(lagging):
    bench = standing(lagging())
    found, rig = bench.set_up(Deflection(135)), bench.site.rig
    force_n, give_mm = found.values["deflection"][-1]
    assert give_mm == pytest.approx(force_n / rig.frame.frame_n_mm, abs=0.005)
    assert rig.frame.peak_force_n < rig.capacity_n


@pytest.mark.long
def test_sixteen_good_springs_pass_on_a_cell_that_refreshes_four_times_a_second(simulated):
    bench = simulated(build=LAGS["4 a second"][0], rate_sd=0.02)
    lot = bench.inspect(Plan(part=SPRING, lot="1", size=16))
    assert [result.verdict for result in lot.results] == ["pass"] * 16


@pytest.mark.parametrize(("response_s", "refresh_s"), [(0.05, 0.01), (0.8, 0.01), (0.3, 0.25)])
def test_the_response_step_times_the_cell(simulated, response_s, refresh_s):
    build = {"cell_response_s": response_s, "cell_refresh_s": refresh_s, "states_response": False}
    found = standing(simulated(build=build)).set_up(Response(135)).values
    assert 0.8 * response_s <= found["cell_response_s"] <= response_s + refresh_s + 0.15
    assert 0.8 * refresh_s <= found["cell_refresh_s"] <= refresh_s + 0.1


def delayed_site(**keys):
    site = Lagging(**keys | {"build": UNSTATED | keys.get("build", {})})
    site.spoil = delayed(0.9)
    return site


def test_a_delay_that_one_belt_has_shown_is_allowed_for_with_the_next(records):
    site = delayed_site()
    lot = Bench(site, records).inspect(Plan(part="D-1600", lot="1", size=2))
    assert [result.verdict for result in lot.results] == ["pass"] * 2
    assert site.rig.frame.peak_force_n < 1.6 * 140 * KGF


def test_a_weight_is_waited_for_while_the_cell_shows_nothing_yet(records):
    site = delayed_site(build={"axis": "none"})
    assert Bench(site, records).run("belt-length", BELT).verdict == "pass"


def test_a_stand_with_a_delayed_cell_meets_a_block_within_its_capacity(records):
    site = delayed_site(build={"stand": "mark10-stand", "axis": "mark10-stand"}, faults=["left-in"])
    assert Bench(site, records).run("spring-force", SPRING).verdict == "error"
    assert site.rig.frame.peak_force_n < site.rig.capacity_n


def test_a_load_that_came_while_a_person_was_awaited_does_not_make_the_cell_seem_quick(records):
    def misdeed(run, rig):
        run.rig.expect(Loading(True, 1.6 * 140 * KGF, 570))
        run.rig.zero_force()
        rig.sensors["force"].offset += 100  # The part's own weight.
        run.operator.do("load", "Load it.")
        run.rig.zero_force()
        run.rig.move_to(rig.duty.travel_mm[1], until=lambda seen: seen.force_n > 300)

    site = Simulation(build=UNSTATED | {"cell_response_s": 0.9})
    _result, rig = misbehave(records, misdeed, part="D-1600", site=site)
    assert 300 < rig.frame.peak_force_n < 1.6 * 140 * KGF


@pytest.mark.parametrize("spoil", [held(0.25), delayed(0.2)])
def test_a_gauge_that_lags_is_waited_for(records, spoil):
    def slow_gauge(event):
        if isinstance(event, events.TestBegan):
            site.rig.sensors["displacement"].shown = spoil(site.rig.clock)

    site = Simulation(specimen={"free_height_mm": 121})
    bench = Bench(site, records, watchers=[slow_gauge])
    result = bench.run("spring-force", DRAWING, options={"preset_cycles": 1})
    assert (result.verdict, "gauge lags" in result.log[-1].text) == ("pass", True)
    assert float(result.values["free_height"]) == pytest.approx(121, abs=0.1)


def test_a_held_reading_that_flickers_as_it_changes_does_not_seem_quick():
    lag = CellLag(Mechanics())
    for count in range(16):
        lag.follow(0.5 * (count // 4) + 0.02 * (count % 4), count)
    assert lag.refresh_s == pytest.approx(0.44)
