from decimal import Decimal as D

import pytest

from acceptance import Limit, Source, Specification, Verdict
from acceptance.bulk import judge_all
from bench.files.tables import open_table, quantities
from bench.jobs.imports.units import in_unit_of
from tests.support import BELT, SPRING

BELTS = 'serial,"length, mm"\n0007,2487.5\n0008,2517.5\n0009,2517.51\n'
"""Table 6 allows 2500 mm to be 12.5 short or 17.5 long."""


@pytest.fixture
def judge(qcbench, write):
    def run(text, *options, part=BELT, encoding="utf-8"):
        named = ["--part", part] if part else []
        return qcbench("judge", write("t.csv", text, encoding), *named, *options)

    return run


def verdicts(ran):
    return {result["serial"]: result["verdict"] for result in ran.json["results"]}


def test_values_on_a_limit_pass_and_nothing_is_stored(judge, tmp_path):
    ran = judge(BELTS, "--json")
    assert (ran.status, ran.json["verdict"]) == (1, "fail")
    assert verdicts(ran) == {"0007": "pass", "0008": "pass", "0009": "fail"}
    assert {"elongation", "running_time"} <= set(ran.json["results"][0]["unchecked"])
    assert not (tmp_path / "data").exists()


def test_89_46_passes_99_4_within_ten_percent(write):
    assert 89.46 < 99.4 * 0.9, "the case is one that binary arithmetic gets wrong"
    force = Limit.around_kgf("force", D("99.4"), D("9.94"), Source("drawing", "1", "given"))
    table = open_table(write("t.csv", "serial;force, kgf\na;89,46\nb;89,45\n"))
    values, _note = in_unit_of(force, *quantities(table, table.columns[1]), table, table.columns[1])
    judged = judge_all(Specification("part", "drawing", (force,)), {"force": values})
    assert judged == [Verdict.PASS, Verdict.FAIL]


@pytest.mark.parametrize(
    ("heading", "on_limit", "beyond"),
    [
        ("length (cm)", "251,75", "251,76"),
        ("Длина, м", "2,4875", "2,4874"),
        ("LENGTH", "2 517,5", "2 518"),
    ],
)
def test_a_limit_holds_exactly_in_any_unit(judge, heading, on_limit, beyond):
    ran = judge(f"Номер;{heading}\na;{on_limit}\nb;{beyond}\n", "--json", encoding="cp1251")
    assert verdicts(ran) == {"a": "pass", "b": "fail"}


def test_an_assumed_unit_and_an_unknown_column_are_named(judge):
    out = judge("serial,length,elongaton,colour\na,2500,1,red\n").out
    assert "'length' names no unit; mm is assumed" in out
    assert "'colour' is not known" in out
    assert "Did you mean 'elongation'?" in out
    assert "Not checked: elongation" in out


def test_values_that_fit_only_another_unit_get_no_verdict(judge):
    ran = judge("serial,length\na,250.1\nb,249.9\n")
    assert ran.status == 2
    assert "'length (cm)'" in ran.err
    assert "'force (kgf)'" in judge("serial,force\na,42\n", part=SPRING).err
    stated = judge("serial,length (mm)\na,250.1\n")
    assert stated.status == 1
    assert "would fit cm" in stated.out


def test_a_merely_bad_part_fails_with_no_talk_of_units(judge):
    assert judge("serial,length,elongation,running_time\na,2300,9,3\n").status == 1


def test_an_empty_cell_is_incomplete_unless_the_part_fails_anyway(judge):
    text = "serial,length,elongation\na,2500,\nb,2600,\nc,2500,2.5\n"
    assert verdicts(judge(text, "--json")) == {"a": "incomplete", "b": "fail", "c": "pass"}
    assert judge("serial,length\na,2500\nb,\n").status == 3


def test_each_row_is_judged_as_its_own_part(judge):
    text = f"serial;part;length;force, kgf\na;{BELT};2500;\nb;{SPRING};;0,5\nc;В-2000;2500;\n"
    assert verdicts(judge(text, "--json", part=None)) == {"a": "pass", "b": "fail", "c": "fail"}


def test_a_part_with_no_column_of_its_own_never_passes(judge):
    ran = judge(f"serial;part;length\na;;2500\nb;{SPRING};120\n", "--json")
    assert verdicts(ran) == {"a": "pass", "b": "incomplete"}


@pytest.mark.parametrize(
    ("part", "heading", "good", "bad"),
    [
        ("Ø50 L0/js6", "Диаметр, мм", "50,0080", "50,0081"),
        ("Ø50 L0/js6", "shoulder run-out (um)", "25", "25,1"),
        ("Tr 20×4 (P2)-8e", "major_diameter", "19,82", "19,81"),
        ("Шкив В-200 rpm=1450", "appearance", "да", "нет"),
    ],
)
def test_every_kind_of_part_is_judged(judge, part, heading, good, bad):
    ran = judge(f"serial;{heading}\na;{good}\nb;{bad}\n", "--json", part=part)
    assert verdicts(ran) == {"a": "pass", "b": "fail"}


def test_a_value_between_two_readings_of_a_table_is_for_review(judge):
    assert judge("serial,roundness\na,0.004\n", part="Ø50 L0/js6").status == 4


def test_a_force_in_newtons_is_shown_as_it_was_written(judge):
    assert "40.841 kgf (400.512 N)" in judge("serial,force (N)\na,400.512\n", part=SPRING).out


def test_a_force_just_out_of_tolerance_is_not_shown_as_on_its_limit(judge):
    ran = judge("serial,force (N)\na,370.69\n", part=SPRING)  # 37.8 kgf is 370.69137 N.
    assert (ran.status, "37.7999 kgf (370.69 N)" in ran.out) == (1, True)


def test_checks_by_eye_are_yes_or_no(judge):
    ran = judge("serial,appearance\na,Yes\nb,нет\nc,\n", "--json")
    assert verdicts(ran) == {"a": "pass", "b": "fail", "c": "incomplete"}


@pytest.mark.parametrize("units", ["-,-,-", "—,mm,—", ",(mm),-"])
def test_a_dash_in_the_row_of_units_stands_for_none(judge, units):
    ran = judge(f"serial,length,appearance\n{units}\na,2500,yes\n", "--json")
    assert verdicts(ran) == {"a": "pass"}


@pytest.mark.parametrize(("first", "verdict"), [("N", "fail"), ("-", "incomplete")])
def test_a_first_row_with_no_number_is_not_mistaken_for_units(judge, first, verdict):
    ran = judge(f"serial,appearance\na,{first}\nb,Y\n", "--json")
    assert verdicts(ran) == {"a": verdict, "b": "pass"}


def test_the_fence_of_a_table_copied_out_of_markdown_is_no_part(judge):
    assert verdicts(judge("```csv\nserial,length\na,2500\n```\n", "--json")) == {"a": "pass"}


def test_newtons_above_numbers_are_a_unit(judge):
    assert verdicts(judge("serial,force\n-,N\na,410\n", "--json", part=SPRING)) == {"a": "pass"}


def test_a_force_that_is_negative_throughout_is_compression(judge):
    ran = judge("serial,force (kgf)\na,-42\nb,-30\nc,\n", "--json", part=SPRING)
    assert verdicts(ran) == {"a": "pass", "b": "fail", "c": "incomplete"}
    assert "sign is ignored" in ran.json["notes"][0]
    mixed = judge("serial,force (kgf)\na,-42\nb,42\n", "--json", part=SPRING)
    assert verdicts(mixed) == {"a": "fail", "b": "pass"}


def test_belts_that_pass_get_the_length_groups_of_appendix_5(judge, tmp_path):
    ran = judge(BELTS, "--json", "--out", tmp_path / "out.csv")
    assert [each["attributes"] for each in ran.json["results"]] == [
        {"group": "1"},
        {"group": "4"},
        {},
    ]
    table = open_table(tmp_path / "out.csv")
    assert table.texts(table.require("length_group")) == ["1", "4", ""]
    assert " 01 " in judge(BELTS, "--set-class", "II").out


def test_unchecked_conditions_are_named_in_russian_too(judge):
    assert "force" not in judge(BELTS, "--lang", "ru").out


def test_a_missed_condition_voids_the_row(judge):
    ran = judge("serial,length,measuring_force (kgf)\na,2600,1\n", "--json")
    assert (ran.status, verdicts(ran)) == (3, {"a": "error"})


def test_a_long_table_shows_only_what_did_not_pass(judge):
    out = judge("serial,length\n" + "".join(f"s{n},2500\n" for n in range(60)) + "bad,2600\n").out
    assert ("bad" in out, "s17" in out, "60 pass, 1 fail" in out) == (True, False, True)


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx"])
def test_the_table_written_back_has_verdicts_and_reads_the_same(judge, qcbench, tmp_path, name):
    first = judge("serial;length\n;cm\n0007;250\n=1+1;251,8\n", "--out", tmp_path / name, "--json")
    table = open_table(tmp_path / name)
    assert table.texts(table.require("verdict")) == ["pass", "fail"]
    assert table.texts(table.require("failed")) == ["", "length"]
    again = qcbench("judge", tmp_path / name, "--part", BELT, "--json")
    assert verdicts(again) == verdicts(first) == {"0007": "pass", "=1+1": "fail"}


def test_a_lot_number_stores_the_rows_and_the_lot(judge, qcbench, records):
    assert judge(BELTS, "--lot", "7").status == 1
    ran = judge(BELTS, "--lot", "8", "--max-rejects", 1, "--json")
    lot = records.get(ran.json["id"])
    assert (ran.status, lot.accepted, lot.simulated) == (0, ("0007", "0008"), False)
    assert lot.results[2].values == {"length": D("2517.51")}
    assert "t.csv, row 4" in lot.results[2].notes[0]
    assert qcbench("verify").status == 0


def test_a_lot_holds_at_most_1000_belts_but_a_table_may_hold_more(judge, records):
    def belts(count):
        return "serial,length\n" + "".join(f"{n},2500\n" for n in range(count))

    refused = judge(belts(1001), "--lot", "7")
    assert (refused.status, list(records.results())) == (2, [])
    assert "at most 1000 belts" in refused.err
    assert judge(belts(1001)).status == 0
    assert judge(belts(1000), "--lot", "7").status == 0


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        ("length\n2500\n", (), "no column 'serial'"),
        ("serial,width\na,1\n", (), "The characteristics are: length"),
        ("serial,length\n,2500\n", (), "row 2, column 'serial': It is empty"),
        ("serial,length\na\x1b[0m,2500\n", (), "row 2, column 'serial'"),
        ("serial,length (kgf)\na,2500\n", (), "'kgf' is not a unit"),
        ("serial,part,length\na,X-1,2500\n", (), "row 2, column 'part'"),
        ("serial,appearance\na,so-so\n", (), "Write yes or no"),
        ("serial,length\na,2500\na,2501\n", ("--lot", "1"), "Rows 2 and 3"),
        ("serial,part,length\na,В-2000,2000\nb,,2500\n", ("--lot", "1"), "of one part"),
    ],
)
def test_bad_input_is_refused_and_leaves_nothing(judge, tmp_path, text, options, words):
    ran = judge(text, *options, "--out", tmp_path / "out.csv")
    assert ran.status == 2
    assert words in ran.err
    assert [path.name for path in tmp_path.iterdir()] == ["t.csv"]


def test_the_measurements_are_never_overwritten(judge, tmp_path):
    assert judge(BELTS, "--out", tmp_path / "t.csv").status == 2
    assert (tmp_path / "t.csv").read_text() == BELTS


@pytest.mark.parametrize("heading", ["control_height (mm)", "Высота, мм"])
def test_a_force_at_a_wrong_height_is_an_error(judge, heading):
    """The bench holds 0.5 % of the deflection: 0.23 mm of 120 - 73.35."""
    text = f"serial;force (kgf);{heading}\na;42;73,58\nb;42;73,59\nc;42;90\nd;30;90\n"
    found = verdicts(judge(text, "--json", part=SPRING))
    assert found == {"a": "pass", "b": "error", "c": "error", "d": "error"}
    drawn = judge(text, "--json", "--control-height", 90, part=SPRING)
    assert list(verdicts(drawn).values()) == ["error", "error", "pass", "fail"]


def test_a_springs_free_height_is_not_taken_for_the_height_of_its_test(judge):
    assert judge("serial,height,force (kgf)\na,120.4,42\n", part=SPRING).status == 0


def radii(*answers, size=100):
    cells = [*answers, *[""] * size][:size]
    return "serial,length,corner_radii\n" + "".join(f"{n},2500,{c}\n" for n, c in enumerate(cells))


@pytest.mark.parametrize(
    ("text", "verdict", "accepted"),
    [
        (radii("yes", "", "yes", "yes"), "pass", 100),
        (radii("yes", "yes"), "incomplete", 2),
        (radii("yes", "yes", "yes", size=101), "incomplete", 3),
        (radii("yes", "no", "yes"), "incomplete", 2),
        (radii("yes", "no", *["yes"] * 7), "pass", 99),
        (radii("yes", "no", *["yes"] * 6, "no"), "fail", 0),
    ],
    ids=["3 %", "too few", "3 % is rounded up", "no repeat", "repeat passes", "repeat fails"],
)
def test_radii_are_checked_on_a_sample_and_a_doubled_repeat_decides(judge, text, verdict, accepted):
    """GOST 10286-75, table 9 and clause 3.3."""
    lot = judge(text, "--lot", 1, "--max-rejects", 5, "--json").json
    assert (lot["verdict"], len(lot["accepted"])) == (verdict, accepted)


def test_a_belt_outside_the_sample_is_not_said_to_be_checked(judge):
    ran = judge(radii("yes", "yes", "yes"), "--json")
    assert (ran.status, "corner_radii" in ran.json["results"][3]["unchecked"]) == (0, True)


def test_a_tables_sample_is_not_said_to_be_drawn_at_random(judge, qcbench, tmp_path):
    lot = judge(radii("yes", "yes", "yes", size=5), "--lot", 1, "--json").json
    qcbench("report", lot["id"], "--out", tmp_path / "lot.html")
    text = (tmp_path / "lot.html").read_text("utf-8")
    assert ("3 of 5" in text, "at random" in text) == (True, False)
    assert "corner_radii" not in lot["missing_checks"]


def test_a_belt_keeps_its_grade_and_fails_on_appearance_with_none(judge):
    ran = judge("serial,appearance,grade\na,yes,1\nb,yes,2\nc,yes,none\nd,no,1\ne,yes,\n", "--json")
    assert list(verdicts(ran).values()) == ["pass", "pass", "fail", "fail", "incomplete"]
    grades = [each["attributes"].get("grade") for each in ran.json["results"]]
    assert grades == ["1", "2", None, None, None]
    assert verdicts(judge("Номер;Длина;Сорт\na;2500;брак\n", "--json")) == {"a": "fail"}
