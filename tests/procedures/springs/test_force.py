import pytest

from acceptance import BadInput
from acceptance.springs import Spring
from acceptance.springs.coils import Series, coils_of
from acceptance.springs.sizes import listed_coil_counts, listed_heights_mm
from tests.support import KGF, SPRING, is_at_rest

EXTENSION = "3x25x57,8 Д81-6-73"


def springs_of(series):
    """One for each row, going through the listed sizes from the shortest to the longest."""
    for number, coil in enumerate(coils_of(series)):
        sizes = listed_heights_mm(coil)
        if series is Series.EXTENSION:
            sizes = [(count + 1) * coil.wire_mm for count in listed_coil_counts(coil)]
        yield Spring(series, coil, sizes[(0, len(sizes) // 2, -1)[number % 3]])


def observed(result):
    return {each.name: float(each.value) for each in result.observations}


@pytest.mark.long
@pytest.mark.parametrize("flexible", [False, True], ids=["steel frame", "flexible frame"])
@pytest.mark.parametrize("series", Series)
def test_every_row_is_measured_within_one_percent(simulated, series, flexible):
    for seed, spring in list(enumerate(springs_of(series)))[flexible::2]:  # The frames take turns.
        # Left uncorrected, a frame four times as stiff as the spring would read 20 % low.
        build = {"frame_n_mm": 4 * float(spring.rate_n_mm)} if flexible else {}
        bench = simulated(seed=seed, build=build, rate_sd=0.02)
        result = bench.run("spring-force", spring.designation)
        specimen = bench.site.rig.frame.specimen
        assert result.verdict == "pass", (spring.designation, result.problem)
        truth_n = specimen.true_force_n(float(spring.control_height_mm))
        assert float(result.values["control_force"]) == pytest.approx(truth_n, rel=0.01)
        assert not specimen.went_solid


@pytest.mark.parametrize("part", [SPRING, EXTENSION])
@pytest.mark.parametrize(
    ("factor", "verdict"),
    [(0.6, "fail"), (0.89, "fail"), (0.91, "pass"), (1.09, "pass"), (1.11, "fail"), (1.6, "fail")],
)
def test_ten_percent_decides(simulated, part, factor, verdict):
    bench = simulated(rate_factor=factor)
    assert bench.run("spring-force", part).verdict == verdict
    assert bench.site.rig.frame.force_n() == 0


def test_rate_free_height_and_the_loading_curve_are_reported(simulated):
    result = simulated(free_height_mm=121.5).run("spring-force", SPRING)
    assert observed(result)["rate"] == pytest.approx(11.66 * KGF / 12.95, rel=0.01)
    assert observed(result)["free_height"] == pytest.approx(121.5, abs=0.15)
    heights = [height for height, _force in result.curve]
    assert heights == pytest.approx(sorted(heights, reverse=True), abs=0.01)
    assert (heights[0], heights[-1]) == (pytest.approx(123, abs=3), pytest.approx(73.35, abs=0.1))


@pytest.mark.parametrize("seed", range(4))
def test_the_curve_of_a_linear_spring_is_straight_at_any_speed(simulated, seed):
    """A held reading may be 12.5 ms old, in which the force rises by 1.1 % of its greatest."""
    curve = simulated(seed=seed).run("spring-force", SPRING).curve
    end_mm, end_n = curve[-1]
    for height_mm, force_n in curve:
        line_n = max(0, end_n * (120 - height_mm) / (120 - end_mm))
        assert force_n == pytest.approx(line_n, abs=0.011 * end_n + 1)


@pytest.mark.parametrize("tension_n", [0, 20])
def test_initial_tension_is_reported(simulated, tension_n):
    result = simulated(initial_tension_n=tension_n).run("spring-force", EXTENSION)
    assert observed(result)["initial_tension"] == pytest.approx(tension_n, abs=1)


def test_each_preset_cycle_is_a_whole_stroke(simulated, records):
    for cycles in (1, 5):
        result = simulated().run("spring-force", SPRING, options={"preset_cycles": cycles})
        marks = "".join(
            "L" if sample.force_n > 390 else "0" if sample.force_n < 5 else ""
            for sample in records.trace(result)
        )
        assert marks.count("0L") == cycles + 1


def test_a_drawn_height_is_the_one_measured_at(simulated):
    result = simulated().run("spring-force", SPRING, options={"control_height_mm": "80"})
    assert float(result.values["control_height"]) == pytest.approx(80, abs=0.1)
    assert float(result.values["control_force"]) == pytest.approx(
        40 * 11.66 * KGF / 12.95, rel=0.01
    )


def test_the_verdict_on_thin_wire_carries_its_assumption(simulated):
    result = simulated().run("spring-force", "0,5x4x12 Д81-5-73")
    assert result.verdict == "pass"
    assert "assumption" in result.notes[0]


@pytest.mark.parametrize("part", [SPRING, EXTENSION])
@pytest.mark.parametrize(
    ("specimen", "words"),
    [
        ({"missing": True}, "fixture is empty"),
        ({"rate_factor": 3}, "wrong spring"),
        ({"rate_factor": 20}, "wrong spring"),
        ({"rate_factor": 0.1}, "wrong spring"),
        ({"free_height_mm": 60}, "wrong spring"),
        ({"free_height_mm": 200}, "wrong spring"),
    ],
    ids=str,
)
def test_no_spring_or_the_wrong_one_ends_safely_and_says_so(simulated, part, specimen, words):
    bench = simulated(**specimen)
    result = bench.run("spring-force", part)
    rig = bench.site.rig
    assert result.verdict == "error"
    assert words in result.problem
    assert rig.frame.peak_force_n < rig.capacity_n
    assert not (rig.frame.specimen and rig.frame.specimen.went_solid)
    assert is_at_rest(rig)


@pytest.mark.parametrize(
    ("build", "words"),
    [({"capacity_n": 450}, "too small"), ({"capacity_n": 50_000}, "too coarse")],
)
def test_an_unsuitable_cell_is_refused_before_anything_moves(simulated, build, words):
    bench = simulated(build=build)
    with pytest.raises(BadInput, match=words):
        bench.run("spring-force", SPRING)
    assert bench.site.rig.frame.carriage.state() == (bench.site.rig.duty.parked_mm, 0)
