from datetime import date

import pytest

from acceptance import BadInput
from bench import Plan
from bench.protocols import render
from bench.station.site import StationFile, as_read_at

GOST = "GOST 1284.1-89"
HEAD = {"name": "D-1", "revision": "A"}
SHORT_LIFE = HEAD | {
    "base": f"Z-1320 I {GOST}",
    "overrides": {"running_time": {"unit": "h", "lower": 0.2}},
}
SELDOM = {"poll_s": 5}
SIZES = [
    *(f"{size} {GOST}" for size in ("Z-400", "A-1250", "B-2240", "C-3750", "D-6000", "E-7100")),
    *(f"{size} {GOST}" for size in ("EO-8500", "40x20-3550")),
    *(
        f"{size} Ld DIN 2215"
        for size in ("5 x 315", "Y 400", "8 x 500", "Z 800", "A 1250", "B 2040")
    ),
    *(f"{size} Ld DIN 2215" for size in ("20 x 2500", "C 3150", "25 x 4000", "D 5000", "E 8000")),
    *("XPZ 630", "SPA 1250", "SPB 2500", "SPC 5000", "3V 500", "5V 1600", "8V 2500", "3/SPA 1400"),
]


def found(result, name):
    observed = {each.name: each.value for each in result.observations}
    return float((observed | result.values)[name])


@pytest.mark.long
@pytest.mark.parametrize("size", SIZES)
def test_every_section_is_measured_within_half_a_millimetre(simulated, size):
    bench = simulated(length_sd_mm=1)
    result = bench.run("belt-length", size)
    assert result.verdict == "pass", result.problem
    assert found(result, "length") == pytest.approx(
        bench.site.rig.frame.specimen.length_mm, abs=0.5
    )


@pytest.mark.parametrize("size", [f"Z-400 {GOST}", f"A-560 {GOST}", "5 x 200 Ld"])
def test_a_short_belt_is_not_overloaded_as_it_sinks_into_its_grooves(simulated, size):
    result = simulated().run("belt-length", size)
    assert result.verdict == "pass", result.problem


@pytest.mark.parametrize(
    "build", [{}, {"axis": "none"}, {"axis": "none", "spindle": "none"}], ids=str
)
@pytest.mark.parametrize(("true_mm", "verdict"), [(1.4, "pass"), (1.8, "fail")])
def test_an_automotive_belt_is_measured_as_it_turns(simulated, records, build, true_mm, verdict):
    part = HEAD | {"base": "AVX10 1125", "overrides": {"length": {"unit": "mm", "tolerance": 6}}}
    result = simulated(build=build, centre_distance_variation_mm=true_mm).run("belt-length", part)
    assert result.verdict == verdict, result.problem
    assert found(result, "centre_distance_variation") == pytest.approx(true_mm, abs=0.08)
    assert found(result, "length") == pytest.approx(1125, abs=0.5)
    assert b"Centre distance as the belt turns" in render(records, result.id, "html")


@pytest.mark.parametrize(("size", "force_n"), [("AV13 1000", 267), ("AV17 1500", 356)])
def test_the_wider_automotive_sections_are_measured_too(simulated, size, force_n):
    bench = simulated(length_sd_mm=1)
    result, true_mm = bench.run("belt-length", size), bench.site.rig.frame.specimen.length_mm
    assert found(result, "length") == pytest.approx(true_mm, abs=0.5)
    assert found(result, "measuring_force") == pytest.approx(force_n, rel=0.01)


def test_what_no_source_gives_is_named_and_never_passes(simulated):
    assert simulated().run("belt-length", "AVX10 1125").verdict == "incomplete"
    with pytest.raises(
        BadInput, match=r"overrides.pulley_circumference.*overrides.measuring_force"
    ):
        simulated().run("belt-length", "A42 IP-20")
    overrides = {
        "pulley_circumference": {"unit": "mm", "nominal": 254},
        "measuring_force": {"unit": "N", "nominal": 222, "tolerance": 2},
    }
    part = HEAD | {"base": "A42 IP-20", "overrides": overrides}
    assert found(simulated().run("belt-length", part), "length") == pytest.approx(1099.8, abs=0.5)


def test_any_belt_has_its_variation_shown_and_is_checked_by_eye(simulated):
    checks = ["length", "centre_distance_variation", "appearance"]
    bench = simulated(centre_distance_variation_mm=1, appearance=False)
    result = bench.run("belt-length", "SPA 1250", checks=checks)
    assert (result.verdict, result.failed("appearance")) == ("fail", True)
    assert found(result, "centre_distance_variation") == pytest.approx(1, abs=0.08)


@pytest.mark.long
@pytest.mark.parametrize(
    ("specimen", "power_from", "verdict"),
    [
        ({}, "brake", "pass"),
        ({}, "drive", "pass"),
        ({"brake_factor": 0.8}, "brake", "error"),
        ({"brake_factor": 0.8}, "drive", "error"),
        ({"intact": False}, "brake", "fail"),
        ({"elongation_percent": 2.8}, "drive", "fail"),
    ],
)
def test_the_bench_test_runs_under_load(simulated, specimen, power_from, verdict):
    result = simulated(build={"poll_s": 1}, **specimen).run(
        "belt-run-in", SHORT_LIFE, options={"power_from": power_from}
    )
    assert result.verdict == verdict, result.problem
    if verdict == "pass":
        assert found(result, "run_in_power") == pytest.approx(1.2)
        assert result.attributes["power_from"].startswith(power_from)


def short_belt(**overrides):
    return SHORT_LIFE | {
        "base": f"Z-400 I {GOST}",
        "overrides": SHORT_LIFE["overrides"] | overrides,
    }


def test_the_load_is_an_input_away_from_the_reference_length(simulated):
    options = {"tension_n": 200, "power_kw": 0.6}
    result = simulated(build=SELDOM).run("belt-run-in", short_belt(), options=options)
    assert (result.verdict, found(result, "run_in_force")) == ("pass", pytest.approx(200, abs=2.9))
    drawn = short_belt(
        run_in_force={"unit": "N", "nominal": 200, "tolerance": 3},
        run_in_power={"unit": "kW", "nominal": 0.6, "tolerance": 0.1},
    )
    result = simulated(build=SELDOM).run("belt-run-in", drawn)
    assert (result.verdict, "tension_n" in " ".join(result.notes)) == ("pass", False)


@pytest.mark.parametrize(
    ("specimen", "verdict"), [({}, "review"), ({"breaks_at_h": 0.05}, "incomplete")]
)
def test_with_no_load_given_it_runs_at_the_reference_load_and_neither_passes_nor_fails(
    simulated, specimen, verdict
):
    result = simulated(build=SELDOM, **specimen).run("belt-run-in", short_belt())
    assert (result.verdict, "tension_n and power_kw" in result.problem) == (verdict, True)
    assert found(result, "run_in_force") == pytest.approx(264.6, abs=2.9)


def test_a_set_of_gost_1284_is_of_one_group(simulated):
    """A-1400 has a boundary at 1400 mm, and a spread of 4 mm."""
    lengths = {f"{n}:length_mm": mm for n, mm in enumerate((1399, 1401, 1403), start=1)}
    plan = Plan(part=f"A-1400 {GOST}", lot="1", size=3, serials="{n}", options={"set_size": 2})
    assert [each.serials for each in simulated(**lengths).inspect(plan).sets] == [("2", "3")]


def test_single_belts_of_a_lot_count_towards_the_quarterly_test(simulated):
    def is_due():
        lot = simulated().inspect(Plan(part=f"Z-1000 {GOST}", lot="next", size=1))
        return "running_time" in lot.missing_checks

    for serial in "1234":
        assert serial != "4" or not is_due()
        simulated(breaks_at_h=0.3).run("belt-run-in", f"Z-1320 0 {GOST}", serial, lot="L")
    assert is_due()


def test_a_lot_that_has_had_its_bench_test_does_not_say_that_none_is_on_record(simulated):
    measured = simulated().inspect(Plan(part=SHORT_LIFE, lot="1", size=3))
    assert "No quarterly bench test" in measured.whole.notes[-1]
    tested = simulated(build=SELDOM).inspect(
        Plan(part=SHORT_LIFE, lot="1", size=3, procedure="belt-run-in")
    )
    assert "quarterly" not in " ".join(tested.whole.notes)


@pytest.mark.long
def test_a_second_failure_makes_the_bench_test_due_until_three_lots_pass(simulated):
    def bench_test(lot, **specimen):
        plan = Plan(part=SHORT_LIFE, lot=lot, size=9, procedure="belt-run-in")
        return simulated(build=SELDOM, **specimen).inspect(plan)

    def is_due(lot):
        plan = Plan(part=f"Z-1000 {GOST}", lot=lot, size=1)
        return "running_time" in simulated().inspect(plan).missing_checks

    assert not is_due("a")
    failed = bench_test("0", intact=False)
    assert (failed.verdict, len(failed.results)) == ("fail", 6)
    for lot in "123":
        assert is_due(f"b{lot}")
        assert len(bench_test(lot).results) == 3
    assert not is_due("c")


@pytest.mark.parametrize(("second_mm", "verdict"), [(2506, "pass"), (2510, "fail")])
def test_a_belt_may_leave_its_marked_group_if_its_set_holds(simulated, second_mm, verdict):
    plan = Plan(part="C-2500", lot="1", size=2, options={"set_size": 2, "marked_group": "2"})
    lot = simulated(length_mm=2501, **{"2:length_mm": second_mm}).inspect(plan)
    assert (lot.verdict, len(lot.sets)) == (verdict, verdict == "pass")
    alone = simulated(length_mm=second_mm).run("belt-length", "C-2500", options={"marked_group": 2})
    assert alone.verdict == "review"


def test_a_belt_is_stored_for_three_years_at_most(simulated):
    options = {"made": date(2001, 1, 1)}
    assert "shelf life" in " ".join(simulated().run("belt-length", "C-2500", options=options).notes)
    judged = simulated().run("belt-length", "C-2500", checks=["shelf_life"], options=options)
    assert (judged.verdict, judged.measurements[0].limit.upper) == ("fail", 1095)


@pytest.mark.parametrize(("offset_mm", "verdict"), [(2.4, "pass"), (2.5, "fail")])
def test_grooves_are_in_line_within_three_thousandths_of_the_centres(simulated, offset_mm, verdict):
    drive = "C-2500 centres=800 tension=400 tolerance=10"
    checks = ["test_force", "groove_offset", "shaft_parallelism"]
    assert (
        simulated(groove_offset=offset_mm).run("belt-tension", drive, checks=checks).verdict
        == verdict
    )


def test_a_plan_reads_its_belt_by_its_usual_standard(simulated):
    lot = simulated().inspect(Plan(part="A-1250", lot="1", size=1, usual_standard="DIN 2215"))
    assert lot.part == "A 1250 Ld DIN 2215"


def test_a_station_reads_a_belt_by_its_usual_standard(qcbench, write):
    keys = 'name = "post"\nrig = "gauging"\nusual_standard = "{}"'
    station = write("station.toml", keys.format("DIN 2215"))
    assert as_read_at(StationFile(station), "A-1250") == "A-1250 DIN 2215"
    assert (
        "needs a 'belt-length' rig"
        in qcbench("run", "belt-length", "A-1250", "--station", station).err
    )
    with pytest.raises(BadInput, match="Choose from: GOST 10286-75"):
        StationFile(write("station.toml", keys.format("DIN 1")))


def test_a_single_belt_s_room_is_recorded_held_to_the_standard_or_said_to_be_unknown(
    qcbench, records
):
    run = ("run", "belt-length", f"A-1400 {GOST}", "--simulate", "--json")
    assert "not checked: temperature, humidity." in " ".join(qcbench(*run).json["notes"])
    assert qcbench(*run, "--temperature", 17.9).status == 2
    result = qcbench(*run, "--temperature", 18, "--humidity", 85).json
    assert result["ambient"] == {"temperature": 18, "humidity": 85}
    assert "18 °C, 85 %".encode() in render(records, result["id"], "html")


def test_the_room_outlives_an_interruption(qcbench):
    run = ("run", "belt-run-in", f"Z-1320 0 {GOST}", "--simulate", "--temperature", 21, "--json")
    assert qcbench(*run, "--specimen", "brake_factor=0.5").json["verdict"] == "error"
    assert qcbench("resume", "--close", "--json").json["ambient"] == {"temperature": 21}
