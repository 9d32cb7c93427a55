from decimal import Decimal as D

import pytest

from bench import Bench, Simulation
from bench.station.events import Step

SEAT = "Ø50 L0/js6"
BY_HAND = 'name = "plate"\nrig = "gauging"\n'


def values(result):
    return {name: float(value) for name, value in result.values.items()}


@pytest.mark.parametrize(
    ("part", "middle"),
    [
        (SEAT, 50),
        ("Ø90 H7/l0", 90.0175),
        ("Ø3 L2/h3", 2.999),
        ("Ø50 k6", 50.01),
        ("Ø50 L0/1:12 width=30", 50.0125),
        ("Ø3000 P7/l0", 2999.655),
    ],
)
def test_a_nominal_seat_lies_in_the_middle_of_its_tolerance_and_passes(simulated, part, middle):
    result = simulated().run("bearing-seat", part)
    assert result.verdict == "pass"
    assert values(result)["diameter"] == pytest.approx(middle, abs=0.0001)
    assert "shoulder_runout" in result.unchecked


@pytest.mark.parametrize("typed", [False, True])
def test_the_mean_and_both_variations_are_found(simulated, typed):
    bench = simulated(diameter_mm=50.003, ovality_mm=0.004, taper_mm=0.006)
    options = {"angles": 2, "typed": typed, "reference_mm": "49.9987"}
    assert values(bench.run("bearing-seat", SEAT, options=options)) == pytest.approx(
        {"diameter": 50.003, "diameter_variation": 0.004, "lengthwise_variation": 0.006}, abs=0.0002
    )


@pytest.mark.parametrize(
    ("part", "specimen", "verdict"),
    [
        (SEAT, {"diameter_mm": 50.009}, "fail"),
        (SEAT, {"ovality_mm": 0.014}, "fail"),
        (SEAT, {"taper_mm": 0.008}, "review"),
        (f"{SEAT} lightly-loaded", {"taper_mm": 0.011}, "pass"),
        ("Ø50 L0/1:12 width=30", {"taper_mm": -0.009}, "fail"),
        (SEAT, {"missing": True}, "error"),
    ],
)
def test_verdicts(simulated, part, specimen, verdict):
    assert simulated(**specimen).run("bearing-seat", part).verdict == verdict


def test_a_single_reading_outside_the_limits_leaves_a_good_mean_for_review(simulated):
    result = simulated(diameter_mm=50.007, taper_mm=0.004).run("bearing-seat", SEAT)
    assert result.verdict == "review"
    assert "3 of 9" in result.problem


@pytest.mark.parametrize("fault", ["frozen:displacement", "frozen:displacement@measure"])
def test_a_frozen_gauge_does_not_pass_a_bad_seat_as_its_reference(records, fault):
    site = Simulation(specimen={"diameter_mm": 50.05}, faults=[fault])
    result = Bench(site, records).run("bearing-seat", SEAT)
    assert (result.verdict, "frozen" in result.problem) == ("error", True)


@pytest.mark.parametrize(
    ("step", "shown", "said"),
    [("master", lambda mm: 9 - mm, "backwards"), ("measure", lambda mm: mm + 0.003, "drifted")],
)
def test_a_gauge_that_counts_backwards_or_drifts_gives_no_verdict(simulated, step, shown, said):
    def spoil(event):
        if isinstance(event, Step) and event.key == step:
            bench.site.rig.sensors["displacement"].shown = shown

    bench = simulated(spoil, diameter_mm=49.99)
    result = bench.run("bearing-seat", "Ø50 L0/k6")
    assert (result.verdict, said in result.problem) == ("error", True)


def test_what_takes_another_instrument_is_typed(simulated):
    bench = simulated(roughness_um=1.3, runout_mm=0.025)
    result = bench.run("bearing-seat", SEAT, checks=["roughness", "shoulder_runout"])
    assert [(m.value, m.verdict) for m in result.measurements] == [
        (D("1.3"), "fail"),
        (D("0.025"), "pass"),
    ]


def test_a_station_with_no_instruments_takes_typed_readings(qcbench, write, monkeypatch):
    station = write("station.toml", BY_HAND)
    typed = write("typed.txt", "50,008\n5.008\n50.008\n50.009\n50.007\n")
    with typed.open() as keyboard:
        monkeypatch.setattr("sys.stdin", keyboard)
        grid = ["--set", "sections=2", "--set", "angles=2"]
        ran = qcbench("run", "bearing-seat", SEAT, "--station", station, *grid, "--json")
    assert "Type a number from 49 to 51" in ran.err
    assert (ran.status, ran.json["measurements"][0]["value"]) == (4, 50.008)


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["Ø50 L0/1:12"], "width=20"),
        ([SEAT, "--set", "angles=1"], "from 2 to 12"),
        ([SEAT, "--set", "reference_mm=0.002"], "whole size"),
        ([SEAT, "--check", "coaxiality"], "no limit"),
    ],
)
def test_what_cannot_be_gauged_is_refused(qcbench, arguments, said):
    ran = qcbench("run", "bearing-seat", *arguments, "--simulate")
    assert (ran.status, said in ran.err) == (2, True)


def test_the_reference_bears_on_a_size_but_not_on_a_variation(simulated):
    size, variation, _along = simulated().run("bearing-seat", SEAT).measurements
    assert "setting-reference" in {line.source for line in size.budget}
    assert {line.source for line in variation.budget} == {"displacement"}
