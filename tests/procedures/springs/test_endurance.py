import pytest

from acceptance import BadInput
from bench.jobs.lots.plan import make_procedure
from procedures.progress import Progress
from tests.support import SPRING

EXTENSION = "3x25x57,8 Д81-6-73"


@pytest.mark.parametrize(
    ("part", "cycles"), [("4x32x120 D81-4", 5e6), (SPRING, 1e5), (EXTENSION, 1e5)]
)
def test_the_class_gives_the_count(part, cycles):
    assert make_procedure("spring-endurance", part, {}).specification["cycles"].lower == cycles


def test_every_cycle_goes_between_the_two_heights(simulated, records):
    options = {"cycles": 20, "from_mm": 105, "to_mm": 80}
    result = simulated().run("spring-endurance", SPRING, options=options)
    assert (result.verdict, result.values) == ("pass", {"cycles": 20})
    heights = [sample.span_mm for sample in records.trace(result)]
    marks = "".join("L" if mm < 80.5 else "H" if mm > 104.5 else "" for mm in heights)
    assert marks.count("HL") == 20 + 3 + 1  # With the pre-setting and the first reading.
    assert min(heights) > 79.8


@pytest.mark.long
@pytest.mark.parametrize(("allowed", "verdict"), [(5, "pass"), (3, "fail")])
def test_the_loss_of_force_is_reported_at_intervals_and_may_be_limited(simulated, allowed, verdict):
    options = {"cycles": 100, "read_every": 25, "max_loss_percent": allowed}
    result = simulated(loss_percent=4).run("spring-endurance", SPRING, options=options)
    assert result.verdict == verdict
    assert [cycles for cycles, _loss in result.trend.points] == [0, 25, 50, 75, 100]
    assert float(result.values["force_loss"]) == pytest.approx(4, abs=0.3)


@pytest.mark.parametrize("part", [SPRING, EXTENSION])
def test_a_break_fails_the_spring(simulated, part):
    result = simulated(breaks_at_cycles=30).run("spring-endurance", part)
    assert result.verdict == "fail"
    assert 20 <= result.values["cycles"] <= 30


def test_a_stopped_test_goes_on_from_its_count(simulated):
    counts = []

    def watch(event):
        if isinstance(event, Progress):
            counts.append(event.done)
            if event.done == 7:
                bench.stop()

    bench = simulated(watch)
    assert bench.run("spring-endurance", SPRING, options={"cycles": 12}).verdict == "aborted"
    assert bench.resume().verdict == "pass"
    assert counts == list(range(1, 13))


@pytest.mark.parametrize(
    "options", [{"from_mm": 130}, {"from_mm": 74}, {"to_mm": 40}, {"cycles": 0}]
)
def test_heights_outside_the_springs_travel_are_refused(options):
    with pytest.raises(BadInput):
        make_procedure("spring-endurance", SPRING, options)
