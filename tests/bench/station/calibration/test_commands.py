"""`qcbench calibrate`."""

import pytest

from bench.station.calibration.correction import Correction
from bench.station.simulation.served import serve
from tests.support import KGF, SPRING

PAPER = ("--certificate", "W-1", "--due", "2999-01-01", "--uncertainty", "0,001")
WEIGHTS = ("-r", 10, "-r", 30, "-r", 60, "--kgf")


def rig(**build):
    keys = {"certificates": "none", **build}
    return ["--simulate", "--json", *(f"--build={key}={value}" for key, value in keys.items())]


def weigh(qcbench, *more, **build):
    return qcbench(
        "calibrate", "run", "force", "--part", SPRING, *WEIGHTS, *PAPER, *more, *rig(**build)
    )


def spring_force(qcbench, **build):
    return qcbench("run", "spring-force", SPRING, *rig(**build)).json["measurements"][0]


def test_nist_pontius(qcbench, sample):
    fit = qcbench("calibrate", "fit", sample("nist-pontius.csv"), "--degree", 2, "--json").json
    certified = [0.673565789473684e-03, 0.732059160401003e-06, -0.316081871345029e-14]
    assert fit["coefficients"] == pytest.approx(certified, rel=1e-10, abs=0)
    assert fit["residual_sd"] == pytest.approx(0.205177424076185e-03, rel=1e-10)


def test_a_fit_reads_a_russian_spreadsheets_file_and_shows_residuals(qcbench, write):
    path = write("cell.csv", "Эталон, Н;Показание, Н\r\n0;0,5\r\n1;2,5\r\n2;2,5\r\n", "cp1251")
    fit = qcbench("calibrate", "fit", path, "--json").json
    assert fit["coefficients"] == pytest.approx([5 / 6, 1])
    assert "+0.667" in qcbench("calibrate", "fit", path).out
    ran = qcbench("calibrate", "fit", path, "--degree", 2)
    assert (ran.status, "cell.csv: A fit of degree 2 needs" in ran.err) == (2, True)


def test_weights_correct_a_cell_that_reads_high(qcbench):
    before = spring_force(qcbench, cell_drift_percent=3)
    assert before["value"] == pytest.approx(1.03 * 42 * KGF, rel=0.002)
    entry = weigh(qcbench, cell_drift_percent=3).json
    assert entry["correction"] == pytest.approx([0, 1 / 1.03], abs=0.0015)
    after = spring_force(qcbench, cell_drift_percent=3)
    assert after["value"] == pytest.approx(42 * KGF, abs=after["uncertainty"])
    assert after["uncertainty"] < 1


def test_blocks_correct_a_gauge_that_has_slipped(qcbench):
    blocks = ("-r", 40, "-r", 80, "-r", 140, "--part", SPRING)
    ran = qcbench("calibrate", "run", "displacement", *blocks, *PAPER, *rig(gauge_drift_mm=1))
    assert ran.json["correction"] == pytest.approx([-1, 1], abs=0.003)
    assert spring_force(qcbench, gauge_drift_mm=1)["value"] == pytest.approx(42 * KGF, rel=0.002)


def test_a_cell_that_has_drifted_puts_its_results_in_doubt(qcbench):
    spring_force(qcbench)
    assert weigh(qcbench).status == 0
    good = weigh(qcbench)
    spring_force(qcbench)
    drifted = weigh(qcbench, cell_drift_percent=1)
    assert (good.json["outcome"], drifted.json["outcome"], drifted.status) == (
        "good",
        "adjusted",
        1,
    )
    since = qcbench("calibrate", "since", "force", "--simulate", "--json").json
    assert since["last_good"]["id"] == good.json["id"]
    assert since["results"] == qcbench("records", "--last", 1, "--json").json["results"]
    assert qcbench("verify").status == 0


def test_a_cell_that_is_far_out_is_not_corrected_but_taken_out_of_use(qcbench):
    entry = weigh(qcbench, cell_drift_percent=-20).json
    assert (entry["outcome"], entry["correction"]) == ("failed", [])
    assert qcbench("run", "spring-force", SPRING, *rig()).status == 2
    assert qcbench("calibrate", "list").status == 1
    assert qcbench("run", "spring-force", SPRING, "--simulate").status == 0


def test_a_bench_fault_stores_no_calibration(qcbench):
    assert weigh(qcbench, "--fault", "silence:force@1s").status == 3
    assert qcbench("calibrate", "list", "--json").json == {"calibrations": []}


def test_a_certificates_table_corrects_in_its_own_units_and_range(qcbench, write):
    path = write("k.csv", "reference (kgf),reading (kgf)\n5,5.1\n10,10.2\n20,20.4\n")
    qcbench("calibrate", "add", "force", "--readings", path, "--part", SPRING, *PAPER, *rig())
    result = qcbench("run", "spring-force", SPRING, *rig()).json
    assert result["measurements"][0]["value"] == pytest.approx((42 - 0.4) * KGF, rel=0.002)
    assert "Load cell was read outside its calibrated range." in result["notes"]


def test_a_correction_is_at_most_a_twentieth_of_its_range():
    assert Correction((0, 1.04), 0, 100).is_plausible
    assert not Correction((0, 1.06), 0, 100).is_plausible


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("add", "forse", *PAPER), "Did you mean 'force'"),
        (("add", "force", "--certificate", "1", "--due", "2999-01-01"), "No calibration is exact"),
        (("add", "force", "--certificate", "1", "--uncertainty", 1), "Give --due"),
        (("add", "force", *PAPER, "--date", "2998-01-01"), "cannot be dated"),
        (("add", "force", *PAPER, "--due", "2001-01-01"), "before it was made"),
        (("add", "force", *PAPER, "--uncertainty", -1), "uncertainty"),
        (("run", "axis", "-r", 1, *PAPER), "Only a load cell or a gauge"),
        (("run", "force", "-r", 1, "-r", 2, *PAPER), "3 different references"),
        (("run", "force", "-r", 1, "-r", 2, "-r", 1e6, *PAPER), "outside the station's"),
    ],
)
def test_bad_input_stores_nothing(qcbench, arguments, words):
    ran = qcbench("calibrate", *arguments, "--simulate")
    assert (ran.status, words in ran.err) == (2, True)
    assert qcbench("calibrate", "list", "--json").json == {"calibrations": []}


def test_an_instrument_on_a_real_port_is_asked_who_it_is(qcbench, tmp_path):
    with serve("spring", tmp_path / "station.toml") as served:
        entry = qcbench(
            "calibrate", "add", "force", *PAPER, "--station", served.path, "--json"
        ).json
        listed = qcbench("calibrate", "list", "--station", served.path, "--within", 400_000)
    assert (entry["driver"], bool(entry["serial"]), entry["simulated"]) == ("mark10", True, True)
    assert (listed.status, "W-1" in listed.out) == (1, True)


def test_an_override_needs_a_name_and_reaches_the_protocol(qcbench, tmp_path):
    run = (
        "run",
        "spring-force",
        SPRING,
        *rig(certificates="overdue"),
        "--override",
        "Urgent order",
    )
    assert qcbench(*run).status == 2
    result = qcbench(*run, "--override-by", "A. Boss").json
    assert result["override"] == {"by": "A. Boss", "reason": "Urgent order"}
    qcbench("report", result["id"], "--out", tmp_path / "p.html")
    assert "Urgent order" in (tmp_path / "p.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("certificates", ["overdue", "none"])
def test_items_are_named_in_the_operators_language(qcbench, certificates):
    build = ("--simulate", "--build", f"certificates={certificates}")
    ran = qcbench("run", "belt-length", "C-2500", *build, "--lang", "ru")
    said = " ".join((ran.out + ran.err).split())
    assert "Датчик силы" in said
    assert not any(word in said for word in ("force", "gauge", "pulleys", "calibration"))
