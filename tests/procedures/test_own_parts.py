from dataclasses import replace

import pytest

from acceptance import BadInput
from bench import Bench, Plan, Simulation
from bench.api import close_review
from bench.jobs.commissioning.examples import write_example_part
from bench.records.entries import Result
from bench.reporting.conditions import characteristics
from tests.support import KGF, SPRING

HEAD = {"name": "D-1", "revision": "B"}
RUN_IN = {
    "pulley_mm": 100,
    "force": {"unit": "N", "nominal": 600, "tolerance_percent": 1},
    "speed": {"unit": "rpm", "nominal": 2800, "tolerance": 100},
    "hours": 8,
    "elongation_percent": 2,
}
BELT = """
name = "SPA 2000"
revision = "A"
[belt]
section = "SPA"
circumference_mm = 450
length = { unit = "mm", nominal = 2000, tolerance = 20 }
force = { unit = "N", nominal = 560, tolerance_percent = 1 }
"""


def spring(forces=(), heights=(), **keys):
    points = {
        name: [{"height_mm": height, "force": force} for height, force in listed]
        for name, listed in (("forces", forces), ("heights", heights))
    }
    usual = {
        "kind": "compression",
        "force_unit": "N",
        "free_height_mm": 80,
        "tolerance_percent": 10,
    }
    return HEAD | {"spring": usual | points | keys}


def belt(**keys):
    length = {"unit": "mm", "nominal": 1250, "deviations": [-8, 12]}
    force = {"unit": "kgf", "nominal": 36, "tolerance": 0.5}
    usual = {"section": "SPZ", "pulley_mm": 95.49, "length": length, "force": force}
    return HEAD | {"belt": usual | keys}


def values(result):
    return {each.name: float(each.value) for each in characteristics(result)}


@pytest.mark.parametrize(
    ("factor", "percent", "verdict"),
    [(1, 5, "pass"), (1.08, 5, "fail"), (1.08, 10, "pass"), (0.86, 20, "pass"), (0.86, 10, "fail")],
)
def test_a_drawing_spring_is_read_at_every_point_while_loading(simulated, factor, percent, verdict):
    # The heights at 230 N and 260 N lie so near 55 mm that an off-nominal spring reorders them.
    drawing = spring(
        [(70, 100), (55, 250)],
        [(57, 230), (54, 260), (40, 400)],
        rate=10,
        free_height_tolerance_mm=2,
        tolerance_percent=percent,
    )
    bench = simulated(rate_factor=factor)
    result = bench.run("spring-force", drawing)
    rate = 10 * factor
    truth = {"force_1": 10 * rate, "force_2": 25 * rate, "rate": rate, "free_height": 80}
    truth |= {f"height_{n}": 80 - force / rate for n, force in enumerate((230, 260, 400), 1)}
    assert result.verdict == verdict, result.problem
    assert values(result) == pytest.approx(truth, rel=0.004)


def test_an_extension_spring_with_initial_tension(simulated):
    # 3 kgf to open it, and then 0.2 kgf for each millimetre.
    drawing = spring([(100, 7), (130, 13)], [(85, 4)], kind="extension", force_unit="kgf", rate=0.2)
    result = simulated().run("spring-force", drawing)
    truth = {"force_1": 7 * KGF, "force_2": 13 * KGF, "height_1": 85, "rate": 0.2 * KGF}
    assert result.verdict == "pass", result.problem
    assert values(result) == pytest.approx(truth, rel=0.003)


def test_a_weak_spring_fails_on_its_height_without_being_pressed_further(simulated):
    bench = simulated(rate_factor=0.6)
    result = bench.run("spring-force", spring(heights=[(50, 300)]))
    assert (result.verdict, "extrapolated" in " ".join(result.notes)) == ("fail", True)
    assert values(result)["height_1"] == pytest.approx(30, abs=0.3)
    assert min(height for height, _force in result.curve) > 46.5


def test_a_standard_spring_takes_a_drawings_tolerance_and_further_limits(simulated):
    drawing = HEAD | {
        "base": SPRING,
        "overrides": {"control_force": {"unit": "kgf", "tolerance_percent": 5}},
        "limits": {
            "free_height": {"unit": "mm", "nominal": 120, "tolerance": 1},
            "mass": {"unit": "g", "upper": 200},
        },
    }
    assert simulated(rate_factor=1.07).run("spring-force", SPRING).verdict == "pass"
    result = simulated(rate_factor=1.07).run("spring-force", drawing)
    verdicts = {each.name: each.verdict for each in characteristics(result)}
    assert verdicts == {"control_force": "fail", "free_height": "pass"}
    assert result.unchecked == ("mass",)


@pytest.mark.parametrize(("true_mm", "verdict"), [(1243, "pass"), (1241, "fail"), (1263, "fail")])
def test_a_belt_of_another_standard_is_measured(simulated, true_mm, verdict):
    result = simulated(length_mm=true_mm).run("belt-length", belt())
    assert (result.verdict, result.attributes) == (verdict, {})
    assert values(result) == {"length": pytest.approx(true_mm, abs=0.4)}
    assert float(result.values["measuring_force"]) == pytest.approx(36 * KGF, abs=0.5 * KGF)


@pytest.mark.long
@pytest.mark.parametrize(("percent", "verdict"), [(1.5, "pass"), (2.3, "fail")])
def test_a_belt_of_another_standard_is_run_in(simulated, percent, verdict):
    result = simulated(elongation_percent=percent).run("belt-run-in", belt(run_in=RUN_IN))
    assert result.verdict == verdict, result.problem
    assert values(result) == pytest.approx({"elongation": percent, "running_time": 8}, abs=0.08)
    assert float(result.values["run_in_speed"]) == pytest.approx(2800, abs=100)


def test_pulleys_that_the_station_lists_as_calibrated_are_looked_up_once(records):
    class Listing(Simulation):
        def _station_for(self, procedure):
            station = super()._station_for(procedure)
            keys = station.setup.keys
            fixture = replace(keys.fixture, calibrated=("measuring-pulleys-SPZ",))
            station.setup = replace(station.setup, keys=replace(keys, fixture=fixture))
            return station

    result = Bench(Listing(), records).run("belt-length", belt())
    assert [each.item for each in result.calibrations].count("measuring-pulleys-SPZ") == 1


def test_what_a_belts_file_does_not_give_is_refused(simulated):
    with pytest.raises(BadInput, match=r"Add \[belt.run_in\]"):
        simulated().run("belt-run-in", belt())
    with pytest.raises(BadInput, match="gives nothing to judge this belt by"):
        simulated().run("belt-length", belt(), checks=["corner_radii"])


@pytest.mark.parametrize(
    ("procedure", "base", "name", "bounds", "specimen"),
    [
        ("belt-length", "C-2500 T", "length", (2497, 2503), {"length_mm": 2505}),
        ("bearing-seat", "Ø50 L0/js6", "diameter", (49.997, 50.003), {"diameter_mm": 50.006}),
        ("thread", "Tr 20x8 (P4)-8e", "major_diameter", (19.9, 20), {"major_diameter_mm": 19.8}),
    ],
)
def test_a_tighter_override_fails_what_the_standard_passes(
    simulated, procedure, base, name, bounds, specimen
):
    override = {"unit": "mm", "lower": bounds[0], "upper": bounds[1]}
    drawing = HEAD | {"base": base, "overrides": {name: override}}
    assert simulated(**specimen).run(procedure, base).verdict == "pass"
    result = simulated(**specimen).run(procedure, drawing)
    assert [m.limit.source.standard for m in result.measurements if m.verdict == "fail"] == [
        "D-1 rev. B"
    ]


def test_a_lot_is_resumed_and_reviewed_by_the_part_as_it_was(records, write):
    part = write("belt.toml", BELT)
    plan = 'part = "belt.toml"\nlot = "7"\nsize = 2\ndecision_rule = "review"'
    plan = Plan.load(write("plan.toml", plan))
    bench = Bench(Simulation(specimen={"length_mm": 2010, "2:length_mm": 2020}), records)
    bench.watchers.append(lambda event: isinstance(event, Result) and bench.stop())
    assert bench.inspect(plan).verdict == "aborted"
    part.write_text(BELT.replace("tolerance = 20", "tolerance = 1"))
    bench.watchers.clear()
    lot = bench.resume()
    assert [each.verdict for each in lot.results] == ["pass", "review"]
    part.unlink()
    closing = close_review(records, lot.results[1].id, "pass", by="QA", reason="Measured again")
    assert (closing.lot.verdict, len(closing.lot.accepted)) == ("pass", 2)


def test_a_run_in_is_resumed_after_its_part_file_has_gone(records, tmp_path):
    part, bench = write_example_part("belt-run-in", tmp_path), Bench(Simulation(), records)
    bench.watchers.append(lambda event: getattr(event, "key", "") == "run" and bench.stop())
    assert bench.run("belt-run-in", part).verdict == "aborted"
    part.unlink()
    bench.watchers.clear()
    result = bench.resume()
    assert (result.verdict, result.part) == ("pass", "SPA 2000 rev. A")
