import os
import subprocess
import sys
from dataclasses import replace

import pytest

from bench.records.entries import KINDS
from tests.examples import example
from tests.support import BELT, KGF, SPRING

LIMIT_KEYS = {"name", "unit", "nominal", "lower", "upper", "source"}


def test_limits_gives_absolute_values_in_si_units(qcbench):
    document = qcbench("limits", BELT, "--json").json
    assert list(document) == ["part", "standard", "limits", "conditions", "notes"]
    found = {each["name"]: each for each in document["limits"] + document["conditions"]}
    assert all(set(each) == LIMIT_KEYS for each in found.values())
    assert (found["length"]["lower"], found["length"]["upper"]) == (2487.5, 2517.5)
    assert (found["running_time"]["lower"], found["elongation"]["upper"]) == (200, 2.5)
    assert found["measuring_force"]["nominal"] == pytest.approx(75 * KGF)


def test_people_see_kgf_too(qcbench):
    assert "4.05 … 4.95 kgf (39.717 … 48.543 N)" in qcbench("limits", "1,2x10x36 D81-5-73").out


@pytest.mark.parametrize(
    ("specimen", "status", "verdict"),
    [("length_mm=2500", 0, "pass"), ("length_mm=2530,5", 1, "fail"), ("missing=true", 3, "error")],
)
def test_run_exits_by_its_verdict_and_records_lists_it(qcbench, specimen, status, verdict):
    ran = qcbench("run", "belt-length", BELT, "--simulate", "--specimen", specimen, "--json")
    assert (ran.status, ran.json["verdict"], ran.json["simulated"]) == (status, verdict, True)
    assert set(ran.json["measurements"][0]) >= LIMIT_KEYS | {"value", "verdict", "uncertainty"}
    assert qcbench("records", "--verdict", verdict, "--json").json == {"results": [ran.json]}
    assert qcbench("records", "--real", "--json").json == {"results": []}


def test_a_serial_is_shown_as_text_and_a_simulation_is_marked(qcbench):
    ran = qcbench("run", "spring-force", SPRING, "--simulate", "--serial", "[/red]=1+1")
    assert "[/red]=1+1" in ran.out
    assert "PASS · SIMULATED" in ran.out
    assert "PASS (simulated)" in qcbench("records", "--part", "4x32x120 D81-5").out


@pytest.mark.parametrize(("allowed", "status", "verdict"), [(1, 0, "pass"), (0, 1, "fail")])
def test_lot_exits_by_the_verdict_on_the_lot(qcbench, write, allowed, status, verdict):
    plan = write("plan.toml", f'part = "{SPRING}"\nlot = 17\nsize = 3\nmax_rejects = {allowed}')
    ran = qcbench("lot", plan, "--simulate", "--specimen", "2:rate_factor=1.2", "--json")
    assert (ran.status, ran.json["verdict"]) == (status, verdict)
    assert [result["verdict"] for result in ran.json["results"]] == ["pass", "fail", "pass"]
    assert qcbench("records", ran.json["id"], "--json").json == ran.json


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["run", "belt-length", BELT], "--station FILE or --simulate"),
        (["run", "belt-length", BELT, "--station", "a", "--simulate"], "not both"),
        (["run", "belt-length", BELT, "--station", "a", "--seed", "0"], "--seed goes with"),
        (["run", "belt-length", BELT, "--station", "nowhere.toml"], "Cannot read nowhere.toml"),
        (["run", "belt-lenght", BELT, "--simulate"], "Did you mean 'belt-length'"),
        (["run", "belt-length", SPRING, "--simulate"], "cannot test"),
        (["run", "belt-length", BELT, "--simulate", "--specimen", "lenght_mm=1"], "'length_mm'"),
        (["run", "belt-length", BELT, "--simulate", "--specimen", "length_mm=nan"], "length_mm"),
        (["run", "belt-length", BELT, "--simulate", "--specimen", "2500"], "KEY=VALUE"),
        (["run", "belt-length", BELT, "--simulate", "--speed", "0"], "above zero"),
        (["run", "belt-length", BELT, "--simulate", "--serial", " "], "1 to 100 characters"),
        (["run", "belt-length", BELT, "--simulate", "--data", __file__], "Cannot keep records"),
        (["limits", "B-2500"], "ambiguous"),
        (["records", "nothing"], "no record 'nothing'"),
        (["recods"], "Did you mean 'records'"),
    ],
)
def test_bad_input_gets_one_message_and_leaves_nothing(qcbench, records, arguments, words):
    ran = qcbench(*arguments, "--json")
    assert ran.status == 2
    assert words in ran.err
    assert words in ran.json["error"]
    assert not records.folder.exists()


@pytest.mark.long
def test_the_demo_runs_in_any_locale(tmp_path):
    folder = tmp_path / "данные 100%"
    ran = subprocess.run(
        [sys.executable, "-m", "bench", "demo", "--data", folder],
        env=os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"},
        capture_output=True,
        encoding="utf-8",
        check=True,
    )
    for words in (
        "Ремень C(В)-2500 II ГОСТ 1284.1-89",
        "SP-28 rev. A",
        "SORTED: 10 of 12 fit",
        "REJECTED",
        "Matched set",
        "FAIL",
        str(folder),
    ):
        assert words in ran.stdout
    last_screen = ran.stdout[ran.stdout.index("What the demo did") :].splitlines()
    assert len(last_screen) <= 24
    assert f"  {folder / 'protocols' / 'DEMO-B.pdf'}" in last_screen
    assert "12/12" in ran.stderr
    assert "REJECTED" in (folder / "protocols" / "DEMO-S.html").read_text(encoding="utf-8")
    assert len(list(folder.glob("protocols/*.pdf"))) == 3


def test_a_condition_that_was_worked_out_is_shown_with_few_digits(qcbench):
    assert "73.13 … 73.58 mm" in qcbench("run", "spring-force", SPRING, "--simulate").out


@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
def test_a_record_of_any_kind_is_shown_by_its_id(qcbench, records, kind):
    records.append(replace(example(kind), id="260102-0a", simulated=False))
    assert qcbench("records", "260102-0a").out.strip()
    assert qcbench("records", "260102-0a", "--json").json


@pytest.mark.parametrize(
    ("test", "part", "option", "allowed"),
    [
        ("spring-endurance", SPRING, "cycles=2000000000", "at most 1000000000"),
        ("spring-set", SPRING, "hold_h=200000", "at most 100000"),
        ("belt-run-in", BELT, "tension_n=200000", "at most 100000"),
        ("belt-run-in", BELT, "stop_after_h=0", "above zero"),
        ("belt-length", BELT, "set_spread_mm=-1", "above zero"),
    ],
)
def test_an_option_out_of_range_is_told_which_end_it_passed(qcbench, test, part, option, allowed):
    ran = qcbench("run", test, part, "--simulate", "--set", option)
    assert ran.status == 2
    assert f"{option.partition('=')[0]} must be {allowed}." in ran.err
