"""Any instrument of a role works in any procedure that needs the role."""

import pytest

from drivers.instruments import DRIVER_NAMES, driver_named
from tests.support import BELT, KGF, SPRING, is_at_rest

BUILDS = [{role.value: name} for name in DRIVER_NAMES for role in driver_named(name).roles]
WITHOUT_SPINDLE = [build for build in BUILDS if "spindle" not in build]
BELTS = [build for build in BUILDS if "io" not in build]
DEAD_WEIGHT = [build | {"axis": "none"} for build in BUILDS if "displacement" in build]


@pytest.mark.parametrize("build", BELTS + DEAD_WEIGHT, ids=str)
def test_belt_length(simulated, build):
    bench = simulated(build=build, length_mm=2507)
    result = bench.run("belt-length", BELT)
    assert (result.verdict, result.problem) == ("pass", None)
    assert float(result.values["length"]) == pytest.approx(2507, abs=0.5)
    assert is_at_rest(bench.site.rig)


@pytest.mark.parametrize("build", BELTS, ids=str)
def test_belt_run_in(simulated, build):
    result = simulated(build=build).run("belt-run-in", BELT, options={"stop_after_h": 0.02})
    assert (result.verdict, result.problem) == ("incomplete", None)
    assert float(result.values["run_in_force"]) == pytest.approx(70 * KGF, rel=0.01)
    assert float(result.values["run_in_speed"]) == pytest.approx(2500, abs=100)


@pytest.mark.parametrize("build", WITHOUT_SPINDLE, ids=str)
def test_spring_force(simulated, build):
    result = simulated(build=build).run("spring-force", SPRING)
    assert (result.verdict, result.problem) == ("pass", None)
    assert float(result.values["control_force"]) == pytest.approx(42 * KGF, rel=0.01)


@pytest.mark.long
@pytest.mark.parametrize("build", WITHOUT_SPINDLE, ids=str)
def test_spring_endurance(simulated, build):
    result = simulated(build=build).run("spring-endurance", SPRING, options={"cycles": 2})
    assert (result.verdict, result.values) == ("pass", {"cycles": 2})
