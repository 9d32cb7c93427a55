import re

import pytest

from acceptance import BadInput, parse_part
from bench import Bench, Simulation
from drivers.instruments import DRIVER_NAMES, driver_named
from tests.support import BELT, KGF

NEW = "Drive C-2500 centres=800 tension=400"
RUN_IN = f"{NEW} run-in tolerance=10"
FARM = f"{BELT} centres=800 tension=400 tolerance=10"
GAUGES = [
    {role.value: name}
    for name in DRIVER_NAMES
    for role in driver_named(name).roles
    if role in ("force", "displacement")
]


@pytest.mark.parametrize(
    ("part", "lower", "upper"),
    [
        (NEW, (1.2 * 400 + 15) / 16, (1.4 * 400 + 15) / 16),
        (f"{NEW} class=IV", (1.2 * 400 + 30) / 16, (1.4 * 400 + 30) / 16),
        (RUN_IN, 0.9 * 415 / 16, 1.1 * 415 / 16),
        (FARM, 0.9 * (400 + 15 * KGF) / 16, 1.1 * (400 + 15 * KGF) / 16),
    ],
)
def test_the_limits_follow_the_standard_that_the_designation_names(part, lower, upper):
    belt = parse_part(part)
    force = belt.specification["test_force"]
    assert [float(force.lower), float(force.upper)] == pytest.approx([lower, upper], abs=0.001)
    assert belt.specification["deflection"].target == 12.4
    assert parse_part(belt.designation) == belt


@pytest.mark.parametrize(
    "part",
    [
        NEW,
        RUN_IN,
        FARM,
        "Z-630 GOST 1284.3-96 centres=180 tension=40",
        "Привод Е-12500 centres=4000 tension=3000",
    ],
)
def test_a_nominal_drive_is_good(simulated, part):
    result = simulated().run("belt-tension", part)
    assert (result.verdict, result.attributes) == ("pass", {"advice": "good"})


@pytest.mark.parametrize("typed", [False, True])
@pytest.mark.parametrize(
    ("tension", "verdict", "advice"),
    [(300, "fail", "tighten"), (400, "pass", "good"), (520, "fail", "slacken")],
)
def test_the_force_is_that_of_a_taut_string(simulated, typed, tension, verdict, advice):
    result = simulated(tension_n=tension).run("belt-tension", RUN_IN, options={"typed": typed})
    assert (result.verdict, result.attributes["advice"]) == (verdict, advice)
    # Statics gives 4·T·f/a. The belt's stretch adds a few percent.
    assert 1 < float(result.values["test_force"]) / (4 * tension * 12.4 / 800) < 1.05


def test_a_run_in_tension_is_too_slack_for_a_new_belt(simulated):
    assert simulated(tension_n=400).run("belt-tension", NEW).attributes["advice"] == "tighten"


@pytest.mark.parametrize("build", GAUGES, ids=str)
def test_any_gauge_will_do(simulated, build):
    result = simulated(build=build).run("belt-tension", NEW)
    assert float(result.values["test_force"]) == pytest.approx((1.3 * 400 + 15) / 16, rel=0.01)


@pytest.mark.parametrize(
    ("typed", "sources"),
    [(False, {"force", "displacement"}), (True, {"spring-balance", "depth-rule"})],
)
def test_the_uncertainty_comes_from_what_was_read(simulated, typed, sources):
    force = simulated().run("belt-tension", NEW, options={"typed": typed}).measurements[0]
    assert {line.source for line in force.budget} - {"method"} == sources
    assert abs(float(force.value) - (1.3 * 400 + 15) / 16) < force.uncertainty


@pytest.mark.parametrize(
    "fault",
    [
        f"frozen:{role}@{step}"
        for role in ("force", "displacement")
        for step in ("measure", "recheck")
    ],
)
def test_a_frozen_gauge_is_the_benchs_fault_and_gives_no_advice(records, fault):
    result = Bench(Simulation(faults=[fault]), records).run("belt-tension", NEW)
    assert (result.verdict, result.attributes) == ("error", {})


def test_a_missing_belt_is_not_called_slack(simulated):
    assert simulated(missing=True).run("belt-tension", NEW).verdict == "error"


def test_a_station_with_no_instruments_takes_typed_readings(qcbench, write, monkeypatch):
    station = write("station.toml", 'name = "field"\nrig = "belt-tension"\n')
    with write("typed.txt", "y\ny\ny\n9\ny\n12\n340\n30,0\n").open() as keyboard:
        monkeypatch.setattr("sys.stdin", keyboard)
        ran = qcbench("run", "belt-tension", NEW, "--station", station, "--json")
    assert "The deflection is 9.00 mm" in ran.err
    assert (ran.status, ran.json["measurements"][0]["value"]) == (0, 31)


@pytest.mark.parametrize("belt", ["C-2500 T", "C-2500", "Drive C-2500", "C-2500 GOST 1284.3-96"])
def test_options_and_words_after_the_designation_are_equal(qcbench, belt):
    settings = ["centres_mm=800", "tension_n=400", "tolerance_percent=10", "run_in=true"]
    options = [word for each in settings for word in ("--set", each)]
    worded = f"{belt} centres=800 tension=400 tolerance=10 run-in"
    one, other = (
        qcbench("run", "belt-tension", *given, "--simulate", "--json").json
        for given in ([belt, *options], [worded])
    )
    stiffness = 15 * KGF if belt in ("C-2500 T", "C-2500") else 15
    assert (one["verdict"], one["part"]) == ("pass", other["part"])
    assert one["measurements"][0]["nominal"] == pytest.approx((400 + stiffness) / 16, abs=0.001)


@pytest.mark.parametrize(
    ("part", "options", "missing"),
    [
        ("C-2500 T", {}, ["centres_mm", "tension_n", "tolerance_percent"]),
        ("C-2500 T", {"tension_n": 400, "tolerance_percent": 5}, ["centres_mm"]),
        ("Drive C-2500", {}, ["centres_mm", "tension_n"]),
        ("Drive C-2500 centres=800", {"run_in": True}, ["tension_n", "tolerance_percent"]),
    ],
)
def test_the_refusal_names_exactly_the_missing_options(simulated, part, options, missing):
    with pytest.raises(BadInput) as refusal:
        simulated().run("belt-tension", part, options=options)
    assert re.findall(r"\w+_\w+", str(refusal.value)) == missing


@pytest.mark.parametrize(
    ("part", "options", "said"),
    [
        (NEW, {"tension_n": 300}, "differ in 'tension_n'"),
        (BELT, {"tension_n": 0}, "tension_n must be from"),
        (BELT, {"centres_mm": 1300}, "less than half"),
        (FARM, {"belt_class": "III"}, "never mixed"),
    ],
)
def test_options_that_cannot_be_used_are_refused(simulated, part, options, said):
    with pytest.raises(BadInput, match=said):
        simulated().run("belt-tension", part, options=options)


def test_a_drive_without_its_figures_has_no_limits():
    stated = parse_part("Drive C-2500").specification
    assert {stated[name].source.status for name in ("test_force", "deflection")} == {"missing"}


def test_the_example_plan_runs_and_there_is_no_part_file(qcbench, tmp_path):
    init = ("init", tmp_path / "kit", "--rig", "belt-tension")
    assert qcbench(*init, "--part-file").status == 2
    plan = qcbench(*init, "--use", "force=none", "--json").json["plan"]
    assert qcbench("lot", plan, "--simulate", "--json").json["verdict"] == "pass"


@pytest.mark.parametrize("standard", ["1284.3-96", "10286-75"])
def test_the_designation_that_a_design_prints_can_be_checked(qcbench, simulated, standard):
    drive = ["--d1", 200, "--d2", 400, "--rpm", 950, "--length", 2500, "--section", "B"]
    load = ["--power", 9, *(["--service-factor", 1.2] if standard == "1284.3-96" else [])]
    design = qcbench("design", "belt-drive", *drive, *load, "--standard", standard, "--json").json
    result = simulated().run("belt-tension", f"{design['designation']} run-in tolerance=5")
    assert float(result.values["test_force"]) == pytest.approx(design["test_force_n"], rel=0.005)


@pytest.mark.parametrize(
    ("part", "said"),
    [
        ("Drive C", "Cannot read the drive"),
        ("Ø50 L0/js6", "cannot test"),
        (f"{NEW} run-in", "no tolerance"),
        (f"{BELT} centres=800 tension=400", "no tolerance"),
        (f"{FARM} class=I", "never mixed"),
        ("40x20-4000 GOST 10286-75 centres=900 tension=700 tolerance=5", "130 to 160 kgf"),
        ("B-2500 centres=800 tension=400", "ambiguous"),
        ("C-2500 centres=1300 tension=400", "less than half"),
        ("C-2500 centres=800 tension=0", "Type a number"),
    ],
)
def test_a_drive_that_cannot_be_judged_is_refused(simulated, part, said):
    with pytest.raises(BadInput, match=said):
        simulated().run("belt-tension", part)
