import pytest

from bench import Bench, Simulation
from procedures import Sample
from procedures.aim import Aim
from tests.campaign import STANDS
from tests.support import SPRING


@pytest.mark.long
@pytest.mark.parametrize("build", STANDS, ids=str)
@pytest.mark.parametrize("part", [SPRING, "3x25x57,8 D81-6-73"])
@pytest.mark.parametrize(("factor", "verdict"), [(0.88, "fail"), (1.08, "pass")])
def test_a_stand_measures_within_one_percent(simulated, build, part, factor, verdict):
    bench = simulated(build=build, rate_factor=factor)
    result = bench.run("spring-force", part)
    assert (result.verdict, result.problem) == (verdict, None)
    truth_n = bench.site.rig.frame.specimen.true_force_n(float(result.values["control_height"]))
    assert float(result.values["control_force"]) == pytest.approx(truth_n, rel=0.01)
    assert ("cross-check" in " ".join(result.notes)) == (build["axis"] != "none")


@pytest.mark.parametrize("role", ["force", "displacement"])
def test_a_frozen_instrument_gives_no_verdict(records, role):
    site = Simulation(build={"axis": "none"}, faults=[f"frozen:{role}@read"])
    assert Bench(site, records).run("spring-force", SPRING).verdict == "error"


def test_a_spring_far_too_stiff_is_warned_of_before_an_overload(simulated):
    events = []
    bench = simulated(events.append, build={"axis": "none"}, rate_factor=4)
    assert bench.run("spring-force", SPRING).verdict == "error"
    [aim] = (each for each in events if isinstance(each, Aim))
    assert any("STOP" in aim.advice(each) for each in events if isinstance(each, Sample))
    assert bench.site.rig.frame.peak_force_n < bench.site.rig.capacity_n
