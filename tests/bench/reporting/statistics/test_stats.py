from dataclasses import replace
from xml.etree.ElementTree import parse

import pytest

from bench import Plan
from tests.support import BELT, SPRING


def test_the_piston_rings_give_montgomery_s_answers(qcbench, sample):
    found = qcbench(
        *("stats", "capability", sample("pistonrings.txt"), "--value", "diameter", "--json"),
        *("--subgroup", "sample", "--lower", 73.95, "--upper", 74.05, "--baseline", 25),
    ).json
    first = found["location"][0]
    lines = (found["mean"], first["lower"], first["upper"], found["spread"][0]["upper"])
    assert lines == pytest.approx((74.00118, 73.98805, 74.01430, 0.04813), abs=5e-6)
    assert found["sigma_within"] == pytest.approx(0.009785, abs=5e-7)
    assert (found["cp"], found["cpk"]) == pytest.approx((1.70, 1.66), abs=0.005)
    outside = [point["label"] for point in found["location"] if "beyond_limits" in point["rules"]]
    assert outside == ["37", "38", "39"]


def test_the_helicopters_give_the_published_gauge_study(qcbench, sample):
    found = qcbench(
        *("stats", "gauge-rr", sample("sixsigma-helicopter.csv"), "--json"),
        *("--part-column", "prototype", "--value", "time1"),
    ).json
    sigmas = [found["sigmas"][name] for name in ("repeatability", "reproducibility", "part")]
    assert sigmas == pytest.approx([0.145975, 0.023948, 0.253651], abs=5e-7)
    assert found["percent_study_variation"] == pytest.approx(50.38, abs=0.005)
    assert (found["ndc"], found["pooled"]) == (2, True)


def test_a_russian_table_is_studied_and_drawn(qcbench, write):
    file = write("a.csv", "Час;Длина, мм\n1;9,0\n1;11,0\n2;9,0\n2;\n2;11,0\n", "cp1251")
    picture = file.with_suffix(".svg")
    ran = qcbench(
        *("stats", "capability", file, "--value", "длина", "--subgroup", "час", "--json"),
        *("--lower", "4,0", "--upper", 16, "--out", picture, "--lang", "ru"),
    )
    assert ran.json["cp"] == pytest.approx(1.128, abs=0.001)
    assert "Rows left out for want of a value: 1." in ran.json["notes"]
    assert {"Средние подгрупп", "ЦЛ 10,00"} <= set(parse(picture).getroot().itertext())


@pytest.fixture
def lots(simulated, records):
    """Four simulated belts, of which the last is too long. The first two were also real."""
    lengths = {f"{n}:length_mm": mm for n, mm in enumerate((2498, 2502, 2500, 2540), start=1)}
    lot = simulated(**lengths).inspect(Plan(part=BELT, lot="A", size=4, serials="B{n}"))
    for result in lot.results[:2]:
        records.append(replace(result, id=f"real-{result.id}", simulated=False))


@pytest.mark.usefixtures("lots")
def test_simulated_results_never_count_with_real_ones(qcbench, tmp_path):
    file = tmp_path / "all.csv"
    qcbench("export", "--out", file)
    for source in ((), (file,)):
        found = qcbench("stats", "capability", *source, "--value", "length", "--json").json
        assert (found["count"], found["simulated"]) == (2, False)
        assert found["mean"] == pytest.approx(2500, abs=0.3)
        assert qcbench("stats", "yield", *source, "--json").json["first_pass_yield_percent"] == 100
    found = qcbench("stats", "capability", "--simulated", "--json").json
    assert (found["count"], found["simulated"], found["upper"]) == (4, True, 2517.5)
    assert "SIMULATED" in qcbench("stats", "capability", "--simulated").out


@pytest.mark.usefixtures("lots")
def test_a_retest_improves_no_figure(qcbench, simulated):
    simulated().run("belt-length", BELT, "B4", lot="A")
    found = qcbench("stats", "yield", "--simulated", "--json").json
    assert (found["first_pass_yield_percent"], found["pareto"][0]["name"]) == (75, "length")
    assert qcbench("stats", "yield", "--simulated", "--last", 2, "--json").json["passed"] == 0
    assert qcbench("stats", "capability", "--simulated", "--json").json["count"] == 4
    assert "75.00 %" in qcbench("stats", "yield", "--simulated").out


def test_a_table_s_failures_are_all_accounted_for(qcbench, write):
    file = write("a.csv", "serial,verdict,failed\nA 1,FAIL,\nA\u00a01,pass,\nB,fail,nick; length\n")
    found = qcbench("stats", "yield", file, "--json").json
    assert (found["tested"], found["passed"]) == (2, 0)
    assert [cause["name"] for cause in found["pareto"]] == ["not_stated", "nick", "length"]


def test_stored_results_make_a_gauge_study(qcbench, simulated, records):
    result = simulated().run("belt-length", BELT)
    length, *others = result.measurements
    for serial, mm in (("a", 2499), ("a", 2501), ("b", 2509), ("b", 2511)):
        measurements = (length.limit.judge(mm), *others)
        records.append(
            replace(result, id=str(mm), serial=serial, lot="R", measurements=measurements)
        )
    ran = qcbench("stats", "gauge-rr", "--lot", "R", "--simulated")
    assert "28.3 % of the tolerance" in ran.out  # Six times √2, in 30 mm.


def test_what_the_records_cannot_answer_is_refused(qcbench, simulated):
    assert "No finished test" in qcbench("stats", "yield").err
    simulated().run("belt-length", BELT)
    assert "Add --simulated" in qcbench("stats", "yield").err
    assert "'length'" in qcbench("stats", "capability", "--simulated", "--value", "lenght").err
    simulated().run("spring-force", SPRING)
    assert "Choose one part" in qcbench("stats", "capability", "--simulated").err


@pytest.mark.parametrize(
    ("text", "arguments", "words"),
    [
        ("value\n1\nx\n2\n", ["capability"], "row 3"),
        ("value\n1\n1e300\n", ["capability"], "row 3"),
        ("a,b\n1,2\n", ["capability"], "no column 'value'"),
        ("value\n1\n2\n", ["capability", "--lower", "nan"], "not a number"),
        ("value\n1\n2\n", ["capability", "--lot", "A"], "Filters"),
        ("value\n1\n2\n", ["capability", "--out", "a.gif"], ".png"),
        ("part,operator,value\n1,A,2\n1,,3\n", ["gauge-rr"], "row 3"),
        ("serial,verdict\n1,pas\n", ["yield"], "Did you mean 'pass'?"),
    ],
)
def test_bad_input_gets_one_message(qcbench, write, text, arguments, words):
    ran = qcbench("stats", *arguments, write("a.csv", text))
    assert (ran.status, ran.out) == (2, "")
    assert words in ran.err


def test_a_filter_given_for_a_column_is_refused_as_a_filter(qcbench, write):
    ran = qcbench("stats", "gauge-rr", write("study.csv", "piece,value\n"), "--part", "piece")
    assert (ran.status, "With a file" in ran.err) == (2, True)


def test_a_saved_picture_says_what_it_is_of(simulated, qcbench, tmp_path):
    simulated(length_sd_mm=2).inspect(Plan(part=BELT, lot="A", size=4, serials="S{n}"))
    for study, wanted in (
        ("capability", (BELT, "Lot A", "Values: 4", "Cpk ", ">S3<")),
        ("yield", ("First-pass yield: 100.0 %, or 4 of 4.",)),
    ):
        qcbench("stats", study, "--simulated", "--lot", "A", "--out", tmp_path / "a.svg")
        picture = (tmp_path / "a.svg").read_text("utf-8")
        assert [words for words in wanted if words not in picture] == []
