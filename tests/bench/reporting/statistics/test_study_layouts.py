"""The expected figures were worked out apart from the product, for limits of 9.95 and 10.05."""

import pytest

from tests.bench.files.inputs import workbook

WIDE = "1,10.01,10.04,9.99\n2,10.0,10.01,9.96\n3,10.02,10.01,9.99\n"
SIX = "1,10.01\n2,9.99\n3,10.02\n4,10.0\n5,9.98\n6,10.01\n"
GAPPED = [
    "10.0",
    "",
    "10.01",
    "10.03",
    "10.04",
    "10.03",
    "9.97",
    "9.96",
    "9.97",
    "10.0",
    "10.01",
    "10.0",
]


@pytest.fixture
def stats(qcbench, write, tmp_path):
    def run(study, table, *options, merges=()):
        text = isinstance(table, str)
        file = write("t.csv", table) if text else workbook(tmp_path / "t.xlsx", table, merges)
        limits = ("--lower", 9.95, "--upper", 10.05) if study == "capability" else ()
        return qcbench("stats", study, file, *limits, *options, "--json").json

    return run


@pytest.mark.parametrize(
    ("text", "options", "count", "cpk"),
    [
        ("subgroup,x1,x2,x3\n" + WIDE, (), 9, 0.60759),
        ("subgroup,1,2,3\n" + WIDE, (), 9, 0.60759),
        ("hour,a,b,c\n" + WIDE, ("--value", "a", "--value", "b", "--value", "c"), 9, 0.60759),
        ("hour,x1,x2,x3,Mean,R\n" + WIDE.replace("\n", ",10,0.05\n"), (), 9, 0.60759),
        ("sample,diameter\nNominal,10\nUSL,10.05\nLSL,9.95\n" + SIX, (), 6, 0.75748),
        ("sample,bore\n" + SIX + "Mean,10\nMax,10.02\nMin,9.98\n", ("--value", "bore"), 6, 0.75748),
        (
            "Feature,1,2,3,4,5,6\nbore,10.01,9.99,10.02,10,9.98,10.01\n",
            ("--value", "bore"),
            6,
            0.75748,
        ),
        ("n,value\n" + "".join(f"7,{v}\n" for v in GAPPED), ("--subgroup-size", 3), 11, 2.41633),
        ("value\n" + "\n".join(GAPPED), ("--subgroup-size", 3), 11, 2.41633),
        (
            "hour,value\n8,10.01\n8,10\n9,10.02\n9,10.01\n8,9.97\n8,9.96\n9,9.98\n9,9.97\n",
            ("--subgroup", "hour"),
            8,
            1.50451,
        ),
        (
            "value\n" + WIDE[2:].replace("\n2,", "\n\n").replace("\n3,", "\n\n").replace(",", "\n"),
            ("--subgroup-size", 3),
            9,
            0.60759,
        ),
    ],
    ids=range(11),
)
def test_capability_is_the_same_in_any_layout(stats, text, options, count, cpk):
    found = stats("capability", text, *options)
    assert (found.get("count"), found.get("cpk")) == (count, pytest.approx(cpk, abs=1e-5)), found


def test_a_bad_cell_does_not_hide_its_column(stats):
    found = stats("capability", "subgroup,x1,x2,x3\n" + WIDE.replace("10.01", "#DIV/0!", 1))
    assert "row 2, column 'x1'" in found["error"]


def test_all_readings_under_a_merged_heading_count(stats):
    rows = [["Subgroup", "diameter (mm)"], *([*map(float, row.split(","))] for row in WIDE.split())]
    found = stats("capability", rows, "--value", "diameter", merges=["B1:D1"])
    assert (found["count"], found["ppk"]) == (9, pytest.approx(0.69567, abs=1e-5))


def test_a_reading_in_a_merged_cell_counts_once(stats):
    rows = [["piece", "value"], [1, 10.01], [2], [3, 9.99], [4, 10.02]]
    assert stats("capability", rows, merges=["B2:B3"])["count"] == 3


BY_PART = "1,10.01,10.02,10.02,10.04\n2,10.31,10.29,10.33,10.31\n3,10.11,10.14,10.13,10.12\n"
AIAG = [
    ["Appraiser", "Trial", "Part", "", "", "Average"],
    ["", "", 1, 2, 3],
    ["A", 1, 10.01, 10.31, 10.11, 10.14],
    ["", 2, 10.02, 10.29, 10.14, 10.15],
    ["", "Average", 10.015, 10.3, 10.125],
    ["", "Range", 0.01, 0.02, 0.03],
    ["Max", 1, 10.02, 10.33, 10.13, 10.16],
    ["", 2, 10.04, 10.31, 10.12, 10.16],
]
TRIALS = (
    "A,1,10.01,10.02\nA,2,10.31,10.29\nA,3,10.11,10.14\n"
    "B,1,10.02,10.04\nB,2,10.33,10.31\nB,3,10.13,10.12\n"
)


@pytest.mark.parametrize(
    ("table", "merges"),
    [
        ("operator,part,Trial 1,Trial 2\n" + TRIALS, ()),
        ("part,A1,A2,B1,B2\n" + BY_PART, ()),
        ("Part,Ann,,Bob,\n,Trial 1,Trial 2,Trial 1,Trial 2\n" + BY_PART, ()),
        (
            "Operator,Trial,Part 1,Part 2,Part 3\nA,1,10.01,10.31,10.11\n,2,10.02,10.29,10.14\n"
            "B,1,10.02,10.33,10.13\n,2,10.04,10.31,10.12\n",
            (),
        ),
        (AIAG, ["A1:A2", "B1:B2", "C1:E1", "F1:F2", "A3:A6", "A7:A8"]),
        (
            "Appraiser/Trial #,Part 1,Part 2,Part 3\nA1,10.01,10.31,10.11\nA2,10.02,10.29,10.14\n"
            "B1,10.02,10.33,10.13\nB2,10.04,10.31,10.12\n",
            (),
        ),
        ("Part,Anna 1,Anna 2,Boris 1,Boris 2\n" + BY_PART, ()),
        (
            "Part,Trial,Operator 1,Operator 2\n1,1,10.01,10.02\n1,2,10.02,10.04\n2,1,10.31,10.33\n"
            "2,2,10.29,10.31\n3,1,10.11,10.13\n3,2,10.14,10.12\n",
            (),
        ),
        (
            "Operator A\nPart,Trial 1,Trial 2\n1,10.01,10.02\n2,10.31,10.29\n3,10.11,10.14\n\n"
            "Operator B\nPart,Trial 1,Trial 2\n1,10.02,10.04\n2,10.33,10.31\n3,10.13,10.12\n",
            (),
        ),
    ],
    ids=range(9),
)
def test_a_gauge_study_is_the_same_in_any_layout(stats, table, merges):
    found = stats("gauge-rr", table, merges=merges)
    assert [found.get(key) for key in ("parts", "operators", "repeats", "ndc")] == [3, 2, 2, 14], (
        found
    )
    assert found["percent_study_variation"] == pytest.approx(9.91617, abs=1e-5)


def test_an_automatic_gauge_has_no_operator(stats):
    found = stats("gauge-rr", "part,value\n1,10.01\n1,10.02\n2,10.31\n2,10.29\n3,10.11\n3,10.14\n")
    assert found["percent_study_variation"] == pytest.approx(10.59785, abs=1e-5)


def test_operators_under_an_unusual_heading_are_not_pooled(stats):
    text = "who,part,Trial 1,Trial 2\n" + TRIALS
    assert "--operator-column" in stats("gauge-rr", text)["error"]
    assert stats("gauge-rr", text, "--operator-column", "who")["operators"] == 2
    assert stats("gauge-rr", text, "--operator-column", "none")["repeats"] == 4


@pytest.mark.parametrize(
    ("headings", "options"),
    [
        ("Applied (N),Indicated (N)", ()),
        ("Applied load,Indicated load", ()),
        ("a,b", ("--column", "reference=a", "--column", "reading=2")),
    ],
)
def test_a_calibration_may_have_other_headings(qcbench, write, headings, options):
    file = write("c.csv", headings + "\n0,0\n10,10.1\n20,20.2\n")
    found = qcbench("calibrate", "fit", file, *options, "--json").json
    assert found["coefficients"] == pytest.approx([0, 1.01], abs=1e-9)


def test_a_calibrations_points_may_be_called_like_limits(qcbench, write):
    file = write("c.csv", "Point,Sollwert,Istwert\nZero,0,0\nMid,10,10.1\nMax,20,20.2\n")
    found = qcbench("calibrate", "fit", file, "--json").json
    assert found["coefficients"] == pytest.approx([0, 1.01], abs=1e-9)


def test_a_calibration_takes_the_readings_both_ways(qcbench, write):
    file = write("c.csv", "Reference,Reading,Reading down\n10,10,11\n20,20,21\n")
    found = qcbench("calibrate", "fit", file, "--json").json
    assert found["coefficients"] == pytest.approx([0.5, 1])


def test_trials_that_come_again_are_not_pooled(stats):
    text = "Part,Trial 1,Trial 2,Trial 1,Trial 2\n" + BY_PART
    assert "--operator-column none" in stats("gauge-rr", text)["error"]


DOWN = "{}1,10.01,10.0,10.02\n{}2,10.04,10.01,10.01\n{}3,9.99,9.96,9.99\n"


@pytest.mark.parametrize(
    ("headings", "label"),
    [
        ("Subgroup,1,2,3", "x"),
        (",1,2,3", "x"),
        ("Piece,Day 1,Day 2,Day 3", ""),
        ("Observation,Sample 1,Sample 2,Sample 3", ""),
        ("Date,2026-03-01,2026-03-02,2026-03-03", "Reading "),
        ("Lot,L1,L2,L3", "x"),
    ],
)
def test_subgroups_may_stand_across(stats, headings, label):
    found = stats("capability", headings + "\n" + DOWN.replace("{}", label))
    assert found["cpk"] == pytest.approx(0.60759, abs=1e-5)


@pytest.mark.parametrize(
    "label",
    ["Mean + 3 SD", "+3σ", "Ср. арифм.", "Größtwert", "平均", "Hi Limit", "Max (n=6)", "Mean 1"],
)
def test_a_summary_in_other_words_is_left_out(stats, label):
    assert stats("capability", f"sample,value\n{SIX}{label},10.04\n")["count"] == 6


@pytest.mark.parametrize(
    "text",
    [
        f"sample,value\n{SIX}Moyenne,10\n",
        f"sample,value\n{SIX},10\n",
        f"sample,value\n{SIX}Max 1-6,10.02\n",
        "value\n10.01\n9.99\n10.02\n10.0\n9.98\n10.01\n10.0017\n",
    ],
    ids=range(4),
)
def test_a_row_that_may_be_a_summary_is_asked_about(stats, text):
    assert "--skip-rows 8" in stats("capability", text)["error"]
    counts = [
        stats("capability", text, flag, 8)["count"] for flag in ("--skip-rows", "--keep-rows")
    ]
    assert counts == [6, 7]


@pytest.mark.parametrize(
    "text",
    [
        "note,value\n,10.01\nmax,10.02\n,10\nmin,9.98\n,10.01\n",
        "setting,value\nlow,10.01\nnominal,10.02\nhigh,10\nlow,9.98\nnominal,10.01\n",
        "value,remark\n10.01,\n10.02,highest\n10,\n9.98,\n10.01,\n",
        "value,,,\n10.01,,Mean,10\n10.02,,Max,10.02\n10,,,\n9.98,,,\n10.01,,,\n",
        "grade,value\nplain,10.01\nnominal,10.02\nplain,10\nplain,9.98\nnominal,10.01\n",
        "tool,value\ngauge,10.01\nT1,10.02\nT1,10\nT2,9.98\ngauge,10.01\n",
        "who,sample,value\nAnn,1,10.01\nAnn,2,10.02\nBo,3,10\nBo,4,9.98\nMax,5,10.01\n",
    ],
    ids=range(7),
)
def test_a_word_beside_a_reading_does_not_remove_it(stats, text):
    assert stats("capability", text)["count"] == 5


def test_two_characteristics_are_no_subgroup(stats):
    assert "--column value=" in stats("capability", "sn,d1,d2\n1,10,20\n2,10.1,20.2\n")["error"]


def test_a_wholly_empty_row_keeps_its_place(stats):
    rows = "".join(f"{at if value else ''},{value}\n" for at, value in enumerate(GAPPED))
    found = stats("capability", "piece,value\n" + rows, "--subgroup-size", 3)
    assert found["cp"] == pytest.approx(2.50751, abs=1e-5)
