from datetime import UTC, datetime, timedelta
from statistics import fmean, stdev

import pytest

from acceptance import BadInput
from bench import Plan
from bench.station.events import Step
from procedures import Sample
from tests.support import BELT, KGF, is_at_rest

SIZES = ["A-1800", "ISO-B-2240", "C-2500", "D-4500", "E-8000", "40x20-3550"]


@pytest.mark.long
@pytest.mark.parametrize("size", SIZES)
def test_belts_of_a_section_are_measured_within_half_a_millimetre(simulated, size):
    errors = []

    def compare(event):
        if hasattr(event, "measurements"):
            errors.append(float(event.values["length"]) - bench.site.rig.frame.specimen.length_mm)

    bench = simulated(compare, length_sd_mm=int(size.rpartition("-")[2]) / 150)
    lot = bench.inspect(Plan(part=size, lot="1", size=30))
    assert len(errors) == 30
    assert max(map(abs, errors)) <= 0.5
    assert abs(fmean(errors)) + 3.5 * stdev(errors) <= 0.5  # So would 2,000 of them be.
    assert {result.verdict for result in lot.results} == {"pass", "fail"}
    assert not any(result.log for result in lot.results)


@pytest.mark.parametrize(
    "build",
    [
        {"pulleys": 4},
        {"axis": "none"},
        {"axis": "none", "spindle": "none", "pulleys": 4},
        {"force": "mark10"},
        {"frame_n_mm": 150},
    ],
    ids=str,
)
def test_every_kind_of_machine_finds_the_length(simulated, build):
    bench = simulated(build=build, length_mm=2506)
    result = bench.run("belt-length", BELT)
    assert result.verdict == "pass"
    assert float(result.values["length"]) == pytest.approx(2506, abs=0.5)
    assert float(result.values["measuring_force"]) == pytest.approx(75 * KGF, abs=0.7 * KGF)
    assert result.attributes["group"] == "3"
    assert bench.site.rig.frame.force_n() == 0
    assert is_at_rest(bench.site.rig)


@pytest.mark.parametrize(("size", "revolutions"), [("C-2500", 5), ("D-4500", 3)])
def test_the_pulleys_turn_as_often_as_clause_4_2_asks(simulated, size, revolutions):
    bench = simulated()
    bench.run("belt-length", size)
    assert revolutions <= bench.site.rig.frame.spindle.state()[0] <= revolutions + 1.5


@pytest.mark.parametrize("length_mm", [2380, 2486, 2519, 2620])
def test_a_belt_out_of_tolerance_fails_and_gets_no_group(simulated, length_mm):
    result = simulated(length_mm=length_mm).run("belt-length", BELT)
    assert (result.verdict, result.attributes) == ("fail", {})


def test_the_wrong_weight_is_an_error_even_on_a_bad_belt(simulated):
    bench = simulated(build={"axis": "none", "weight_factor": 0.97}, length_mm=2540)
    result = bench.run("belt-length", BELT)
    assert result.verdict == "error"
    assert "measuring_force" in result.problem
    assert "fail" not in [taken.verdict for taken in result.measurements]


@pytest.mark.parametrize("build", [{}, {"axis": "none"}], ids=str)
def test_no_belt_is_an_error_that_says_so(simulated, build):
    result = simulated(build=build, missing=True).run("belt-length", BELT)
    assert result.verdict == "error"
    assert "no belt" in result.problem


def test_belts_that_have_not_rested_are_refused_before_anything_moves(simulated, records):
    events = []
    made = datetime.now(UTC) - timedelta(hours=9)
    with pytest.raises(BadInput, match="must rest"):
        simulated(events.append).run("belt-length", BELT, options={"made": made})
    assert not any(isinstance(event, Step | Sample) for event in events)
    assert list(records.results()) == []
    rested = simulated().run("belt-length", BELT, options={"made": made, "fibre": "artificial"})
    assert rested.verdict == "pass"


@pytest.mark.parametrize("check", ["seating", "appearance", "teeth", "corner_radii"])
def test_a_check_by_eye_fails_a_belt_only_when_it_is_asked_for(simulated, check):
    bench = simulated(**{check: False})
    asked = bench.run("belt-length", BELT, checks=["length", check])
    assert asked.verdict == "fail"
    assert asked.failed(check)
    skipped = bench.run("belt-length", BELT)
    assert skipped.verdict == "pass"
    assert check in skipped.unchecked


@pytest.mark.parametrize(("grade", "verdict", "kept"), [("2", "pass", "2"), ("none", "fail", None)])
def test_a_belt_must_reach_the_second_grade(simulated, grade, verdict, kept):
    result = simulated(grade=grade).run("belt-length", BELT, checks=["appearance"])
    assert (result.verdict, result.attributes.get("grade")) == (verdict, kept)


def test_an_axis_too_coarse_to_trim_the_force_measures_within_its_tolerance(simulated, monkeypatch):
    monkeypatch.setattr("procedures.belts.tensioners._AIM", 0.001)
    build = {"axis": "mark10-stand", "spindle": "none"}
    result = simulated(build=build, length_mm=1250).run("belt-length", "SPA 1250")
    assert float(result.values["length"]) == pytest.approx(1250, abs=0.5)
