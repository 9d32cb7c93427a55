"""A wrong `driver` key must never start a motor, and a shaft that coasts is not at rest."""

from contextlib import suppress
from dataclasses import replace
from itertools import permutations

import pytest

from bench import Bench, Simulation
from bench.jobs.commissioning.checkup import check_station
from bench.jobs.lots.plan import make_procedure
from bench.station.events import Stopped
from bench.testing.hookup import Hookup
from drivers.errors import InstrumentError
from simulators.equipment import INVERTERS
from tests.drivers.candidates import CANDIDATES
from tests.support import BELT, is_at_rest

MOTORS = [name for name, each in CANDIDATES.items() if each.role in ("axis", "spindle")]


@pytest.mark.parametrize("first", ["stop", "connect"])
def test_no_driver_starts_a_motor_of_another_make(first):
    for driver, device in permutations(MOTORS, 2):
        hookup = Hookup(replace(CANDIDATES[driver], device=CANDIDATES[device].device), True)
        if device == "invt":
            hookup.device.write(0x2001, 5000)
        for call in (first, "connect", "stop", "read_watchdog", "is_moving", "stop"):
            with suppress(InstrumentError):
                getattr(hookup.instrument, call)()
            hookup.clock.sleep(0.2)
        assert hookup.motor.actual() == (0, 0), (driver, device)


@pytest.mark.parametrize("driver", INVERTERS)
def test_a_tripped_drive_is_not_reported_stopped_while_it_coasts(records, driver):
    def watch(event):
        if getattr(event, "rpm", 0) > 2400 and not stops:
            site.rig.devices["spindle"]._trip(1)
        if isinstance(event, Stopped):
            stops.append((event.confirmed, is_at_rest(site.rig)))

    site, stops = Simulation(build={"spindle": driver, "coast_s": 40}), []
    assert Bench(site, records, watchers=[watch]).run("belt-run-in", BELT).verdict == "error"
    assert stops == [(True, True)]


@pytest.mark.parametrize("driver", INVERTERS)
def test_check_writes_nothing_to_an_inverter(records, driver):
    site, functions = Simulation(build={"spindle": driver}), set()
    with site.open(make_procedure(None, BELT, {})) as station:
        receive = site.rig.devices["spindle"].receive
        site.rig.devices["spindle"].receive = lambda data: functions.add(data[1]) or receive(data)
        assert check_station(station, records).ok
    assert functions == {3}


def test_a_zaber_runs_past_its_32_bits_and_is_never_halted_dead(simulated):
    bench = simulated(build={"spindle": "zaber", "poll_s": 3})
    result = bench.run("belt-run-in", BELT, options={"stop_after_h": 1})
    assert (result.verdict, result.problem) == ("incomplete", None)
    assert bench.site.rig.devices["spindle"].dead_stops == 0
