"""A feeder runs a lot through an I/O module alone."""

from dataclasses import replace
from random import Random

import pytest

from bench import Bench, Plan, Simulation
from bench.station import events
from simulators.rig import OUTPUTS
from tests.kills import Killed, Lasting, Life
from tests.support import SPRING

LINE = {"io": "modbus-io"}


@pytest.mark.long
def test_200_springs_are_sorted_through_kills_with_none_in_the_wrong_bin(records, monkeypatch):
    factors = dict(enumerate(Random(1).choices([0.85, 1.0, 1.0, 1.15], k=210), start=1))
    build = LINE | {"usb_latency_s": 0.03}  # Fewer polls, like the small spring's one stroke.
    site = Lasting(build=build, specimen={f"{n}:rate_factor": f for n, f in factors.items()})
    accepts = lambda: site.rig.io.is_on(OUTPUTS["accept"])  # noqa: E731
    kills = [
        lambda: site.feeder.unit > 50 and accepts(),
        lambda: site.feeder.unit > 100 and site.rig.frame.force_n() > site.rig.capacity_n / 10,
        lambda: site.feeder.unit > 150 and site.rig.io.is_on(OUTPUTS["ready"]),
    ]
    life, bench = Life(monkeypatch, records), Bench(site, records)
    plan = Plan(part="2x16x40 D81-5-73", lot="L", size=200, options={"preset_cycles": 1})
    work = lambda: bench.inspect(plan)  # noqa: E731
    for life.ends in kills:
        with pytest.raises(Killed):
            work()
        site.rig.clock.sleep(1)
        assert not accepts()
        site.rig.clock.sleep(1.1)
        assert not site.rig.io.is_on(OUTPUTS["ready"])
        work = bench.resume
    life.restart()
    lot = work()
    bins = {unit: name for unit, name in site.feeder.bins.items() if name != "retest"}
    assert len(lot.results) == len(bins) == 200
    assert bins == {unit: "accept" if factors[unit] == 1 else "reject" for unit in bins}


def on_a_line(records, change, **signals):
    class Site(Simulation):
        def _station_for(self, procedure):
            station = super()._station_for(procedure)
            setup = station.io.setup
            station.io.setup = replace(
                setup, settings=replace(setup.settings, wait_s=20, **signals)
            )
            station.io.instrument._settings = station.io.setup.settings
            change(self.rig.io)
            return station

    site, began = Site(build=LINE), []
    bench = Bench(
        site, records, watchers=[lambda e: isinstance(e, events.Step) and began.append(e.key)]
    )
    return (
        bench.inspect(Plan(part=SPRING, lot="L", size=2)),
        site.feeder.bins,
        began.count("preset"),
    )


def test_a_start_that_is_held_high_starts_one_test(records):
    def latch(io):
        inputs, seen = io.inputs, [0]
        io.inputs = lambda: seen.append(inputs() | seen[-1] & 0b10) or seen[-1]

    lot, _bins, tests = on_a_line(records, latch)
    assert (lot.verdict, tests) == ("error", 1)


def test_an_output_that_does_not_obey_stops_the_lot(records):
    lot, bins, tests = on_a_line(records, lambda io: io.disobeys.add(OUTPUTS["accept"]))
    assert (lot.verdict, bins, tests) == ("error", {}, 1)


@pytest.mark.parametrize(("watchdog_s", "verdict", "tests"), [(2, "pass", 2), (None, "error", 0)])
def test_a_watchdog_is_proved_before_it_is_relied_on(records, watchdog_s, verdict, tests):
    lot, bins, made = on_a_line(
        records, lambda io: setattr(io, "_watchdog_s", watchdog_s), cleared_by="watchdog"
    )
    assert (lot.verdict, made, list(bins.values())) == (verdict, tests, ["accept"] * tests)


def test_a_spring_that_has_passed_its_endurance_test_is_not_sent_to_the_good_bin(records):
    spring = {"kind": "compression", "force_unit": "N", "tolerance_percent": 5}
    spring |= {"free_height_mm": 20, "forces": [{"height_mm": 16, "force": 250}]}
    spring["endurance"] = {"cycles": 3, "from_mm": 18, "to_mm": 16}
    part, site = {"name": "S", "revision": 1, "spring": spring}, Simulation(build=LINE)
    lot = Bench(site, records).inspect(
        Plan(part=part, procedure="spring-endurance", lot="L", size=1)
    )
    assert ([each.verdict for each in lot.results], site.feeder.bins) == (["pass"], {1: "reject"})
