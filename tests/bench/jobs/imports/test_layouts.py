"""Inspection sheets as labs keep them. The pin is 10 ± 0.05 mm, and stretches 2 % at most."""

import csv
import io
from decimal import Decimal as D
from random import Random

import pytest

from tests.bench.files.inputs import PIN, verdicts, workbook

GOOD_AND_BAD = {"A1": "pass", "A2": "fail"}


@pytest.fixture
def judge(qcbench, write, tmp_path):
    part = write("pin.toml", PIN)

    def run(table, *options, merges=(), encoding="utf-8"):
        if isinstance(table, str):
            file = write("t.csv", table, encoding)
        else:
            file = workbook(tmp_path / "t.xlsx", table, merges)
        return qcbench("judge", file, "--part", part, *options, "--json")

    return run


@pytest.mark.parametrize(
    "text",
    [
        "serial,diameter\nNominal,10\nTol +,0.05\nTol -,-0.05\nA1,10\nA2,10.2\nMax,10.2\nR,0.2\n",
        "Номер;Диаметр\nВерхний предел;10,05\nA1;10\nA2;10,2\nСреднее значение;10,1\n",
        "Lot,serial,diameter\n7,USL,10.05\n7,A1,10\n7,A2,10.2\n7,Std. dev.,0.1\n",
        "setting,serial,diameter\nnominal,A1,10\nmax,A2,10.2\n",
        "Sample ID,diameter,finish\nA1,10.01 mm,OK\nA2,10.00mm,NG\n",
        "Part,diameter (mm)\nA1,0.394 in\nA2,Ø10.06\n",
        "serial;elongation\nA1;1,9%\nA2;3,1 %\n",
        "serial,diameter,Unit\nA1,10010,um\nA2,0.4,in\n",
        "All dimensions in inches\nserial,diameter\nA1,0.394\nA2,0.4\n",
        "serial,diameter (mil)\nA1,394\nA2,400\n",
        "serial,diameter,diameter 2\nA1,10,10.05\nA2,10,10.2\n",
        "serial,diameter (mm),,\n,1,2,3\nA1,10,10,10\nA2,10,10,9.9\n",
        "serial;diameter;;\n;nominal;actual;deviation\nA1;10;10,01;0,01\nA2;10;10,2;0,2\n",
        "Characteristic,Unit,A1,A2\ndiameter,mm,10.01,10.09\nelongation,%,1.1,1.4\n",
        "No.,Feature,Nominal,+Tol,A1,A2,Mean\n1,diameter,10,0.05,10,10,10\n2,finish,,,OK,NG,\n",
        "serial,diameter,\n,min,max\n±,0.05,0.05\nA1,10,10.01\nA2,10,10.06\n",
        ",A1,A2\ndiameter (mm),10.01,10.09\n",
        "Page 1\nserial,diameter\n,mm\nA1,10\n\nPage 2\nserial,diameter\n,mm\nA2,10.2\n",
        "serial,diameter\nA1,10\nA2,10.2\n\nInspector: J. Smith\nDate: 2026-03-02\n",
        "№ п/п;Зав. №;Диаметр, мм\n1;2;3\n1;A1;10,00\n2;A2;10,20\n",
        "serial,diameter Ø10±0.05 mm\nA1,10\nA2,10.2\n",
        "serial,diameter\nUnit,mm\nA1,10\nA2,10.2\n",
        "serial,diameter\nGauge,Micrometer\nNominal,0.3937\nUnits,in\nA1,0.394\nA2,0.4\n",
        "Serien-Nr.;Durchmesser;finish\nA1;10,00;i.O.\nA2;10,00;n.i.O.\n",
        "製造番号,直径（mm）,finish\nA1,１０．００,ＯＫ\nA2,10.00,×\n",
        "Part,serial,diameter\nPIN-1,A1,10\nPIN-1,A2,10.2\n",
        "serial,diameter,diameter B\nA1,10,10\nA2,10,10.2\n",
        "serial,diameter,diameter B\nA1,10,20\nA2,10.2,20\n",
        "serial,diameter (mm),2,3\nA1,10,10,10\nA2,10,10,10.2\n",
        "serial,Measured diameter,finish\nA1,10,OK\nA2,10.2,OK\n",
        "serial,Диаметр 1 (mm),Диаметр 2 (in)\nA1,10,0.394\nA2,10,0.4\n",
        "Item,Drawing,Qty,A1,A2,Result\ndiameter,10,2,10.01,10.09,NG\n",
        "serial,diameter\n,mm\nA1,10\nserial,diameter\n,in\nA2,10\n",
        "serial,diameter,elongation\nA1,10,1\n\nserial,elongation,diameter\nA2,3,10\n",
        "serial|diameter\nA1|10\nA2|10.2\n",
    ],
    ids=range(35),
)
def test_an_ordinary_sheet_opens_with_no_option(judge, text):
    assert verdicts(judge(text)) == GOOD_AND_BAD


@pytest.mark.parametrize(
    "serials", ["SB SC SD SE", "A1 A2 LL", "Nominal R S T", "Anna Max Eva", "upper lower"]
)
def test_a_part_is_not_taken_for_a_summary(judge, serials):
    ran = judge("serial,diameter\n" + "".join(f"{each},10.2\n" for each in serials.split()))
    assert list(verdicts(ran)) == serials.removeprefix("Nominal").split()


def test_the_user_can_say_which_rows_are_parts(judge):
    text = "serial,diameter\nA1,10\nTotal,10.2\nSigned,Bo,at,noon\n"
    ran = judge(text, "--keep-rows", 3, "--skip-rows", "4-9")
    assert verdicts(ran) == {"A1": "pass", "Total": "fail"}


def test_one_value_in_two_spellings_is_no_repeated_option(judge):
    assert judge("serial,diameter\nA1,10\n", "--delimiter", ",", "--delimiter", "comma").status == 0


@pytest.mark.parametrize("encoding", ["cp932", "utf-8"])
def test_a_japanese_file_needs_no_encoding(judge, encoding):
    assert verdicts(judge("製造番号,直径\nA1,10\nA2,10.2\n", encoding=encoding)) == GOOD_AND_BAD


@pytest.mark.parametrize("corner", ["Characteristic", "Sample", ""])
def test_parts_across_may_be_headed_by_numbers(judge, corner):
    ran = judge(f"{corner},101,102\ndiameter,10.01,10.09\nelongation,1,1\n")
    assert verdicts(ran) == {"101": "pass", "102": "fail"}
    assert "column 3" in ran.json["results"][1]["notes"][0]


@pytest.mark.parametrize(
    ("heading", "good", "bad"),
    [
        ("elongation (%)", (0.02, "0.0%"), (0.034, "0%")),
        ("elongation", (2, '0.0"%"'), (0.0201, "[Blue]0.00%;-0.00%")),
        ("diameter", (0.394, '0.000" in"'), (10.2, '0.00 "mm"')),
        ("diameter (mm)", (10010, "0.00,"), (10.054, "0.00")),
    ],
)
def test_a_cell_is_read_as_it_is_shown_but_never_rounded(judge, heading, good, bad):
    assert verdicts(judge([["serial", heading], ["A1", good], ["A2", bad]])) == GOOD_AND_BAD


@pytest.mark.parametrize(
    ("code", "shown"), [("0000", "0017"), ('"SN-"000', "SN-017"), ("00-00", "00-17"), ("0", "17")]
)
def test_a_serial_keeps_its_format(judge, code, shown):
    assert verdicts(judge([["serial", "diameter"], [(17, code), 10]])) == {shown: "pass"}


@pytest.mark.parametrize(
    ("rows", "merges"),
    [
        ([["serial", "diameter", ""], ["A1", 10, 10], ["A2", 10, 10.2]], ["B1:C1"]),
        (
            [
                ["Diameter"],
                ["serial", "diameter"],
                ["", "top", "foot"],
                ["A1", 10, 10],
                ["A2", 10, 9],
            ],
            ["A1:C1", "A2:A3", "B2:C2"],
        ),
        (
            [["serial", "Sizes"], ["", "diameter", "elongation"], ["A1", 10, 1], ["A2", 10, 3]],
            ["A1:A2", "B1:C1"],
        ),
        ([["serial", "diameter"], ["", "mm"], ["A1", 10], [], ["A2", 9]], ["A1:A2", "A3:A4"]),
    ],
    ids=range(4),
)
def test_a_merged_heading_covers_all_its_cells(judge, rows, merges):
    assert verdicts(judge(rows, merges=merges)) == GOOD_AND_BAD


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        ("serial;diameter;\nA1;10;10,2\n", (), "--column diameter=3"),
        ("Tag,diameter\nA1,10\n", (), "--column serial=HEADING"),
        ("serial,bore\nA1,10\n", (), "--column diameter=HEADING"),
        ("serial,diameter\nA1,10\n", ("--column", "diametre=2"), "Did you mean 'diameter'?"),
        ("serial,diameter\nA1,10\n", ("--decimal", "point", "--decimal", "comma"), "twice"),
        ("serial,diameter\nA1,10010 um\nA2,10.2\n", (), "has no unit"),
        ("serial,diameter (mm)\nA1,10 kg\n", (), "cannot be turned into mm"),
        ("serial,elongation (%)\nA1,1.2%\nA2,0.034\n", (), "has no unit"),
        ("serial,diameter\nA2,9\n\nserial,diameter,finish\nA1,10,OK\n", (), "--heading-row 4"),
        ("serial,diameter (mm)\nA1,10\nserial,diameter (ell)\nA2,10\n", (), "'10 ell'"),
        ("serial;diameter;;\nA1;10;;10,2\n", (), "--column diameter=4"),
        ("serial,diameter,\nA1,10,01\n", (), "decimal comma"),
        ("serial,diameter\nA1,10\nSigned,Bo\n", (), "--skip-rows 3"),
        ("serial,diameter\nA1,10\n", ("--skip-rows", 9), "Row 9 is not among"),
    ],
    ids=range(14),
)
def test_a_true_ambiguity_names_its_cause(judge, text, options, words):
    ran = judge(text, *options)
    assert (ran.status, words in ran.err) == (2, True), ran.err


def test_any_column_can_be_named(judge):
    named = ("--column", "serial=Tag", "--column", "diameter=2", "--column", "diameter=D b")
    assert verdicts(judge("Tag,D a,D b\nA1,10,10\nA2,10,9\n", *named)) == GOOD_AND_BAD


def test_the_answer_says_what_was_read(judge):
    found = judge([["Lot 7"], ["ID", "diameter"], ["USL", 10.05], ["A1", 10]]).json
    assert found["read"] == {
        "sheet": "Data",
        "heading_row": 2,
        "turned": False,
        "columns": [
            {"name": "serial", "heading": "ID", "number": 1, "unit": None},
            {"name": "diameter", "heading": "diameter", "number": 2, "unit": "mm"},
        ],
        "left_out": [{"row": 3, "why": "USL"}],
    }
    assert found["notes"][-1] == (
        "Read: sheet 'Data'; headings in row 2; columns 'ID', 'diameter' (mm); rows left out: 3."
    )


def _random_rows(chance, parts, number):
    unit, size = chance.choice([("mm", 1), ("µm", D("0.001")), ("cm", 10)])
    place = chance.choice(["heading", "row", "cells", "above"])
    names = chance.choice([("serial", "diameter", "elongation"), ("Номер", "Диаметр", "Удлинение")])
    headings = [f"{names[1]} ({unit})", f"{names[2]}, %"] if place == "heading" else names[1:]
    typed = (unit, "%") if place == "cells" else ("", "")
    rows = [
        [serial, number(mm / size, typed[0]), number(share, typed[1])]
        for serial, mm, share in parts
    ]
    for label in chance.sample(["Nominal", "USL", "Mean", "Max", "Минимум"], chance.randrange(3)):
        summary = [label, number(D("10.3") / size, typed[0]), number(D(9), typed[1])]
        rows.insert(chance.choice([0, len(rows)]), summary)
    head = [[names[0], *headings], *([["", unit, "%"]] if place == "row" else [])]
    if chance.random() < 0.3:
        corner = ["Characteristic", *head[0][1:]]
        rows = [
            list(row)
            for row in zip(corner, *[["Unit", *r[1:]] for r in head[1:]], *rows, strict=True)
        ]
    else:
        rows[2:2] = chance.choice([[], [[]], [[], *head]])
        order = chance.sample(range(3), 3) if chance.random() < 0.3 else range(3)
        rows = [row and [row[at] for at in order] for row in (*head, *rows)]
    titles = chance.sample(
        [["Diameter check"], ["Lot", "7"], [], ["Prüfer: Ann"]], chance.randrange(3)
    )
    return [*titles, *([[f"Units: {unit}"]] if place == "above" else []), *rows]


def _random_table(chance, parts):
    if chance.random() < 0.3:

        def cell(value, unit):
            if unit == "%":
                return float(value / 100), "0.0%"
            return float(value), f'0.0" {unit}"' if unit else "0.0"

        return _random_rows(chance, parts, cell), "utf-8"
    mark, text = chance.choice(".,"), io.StringIO()
    csv.writer(
        text,
        delimiter=chance.choice(",;\t"),
        lineterminator=chance.choice(["\n", "\r\n"]),
        quoting=chance.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    ).writerows(
        _random_rows(chance, parts, lambda v, unit: f"{v:f} {unit}".strip().replace(".", mark))
    )
    encodings = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1251", "cp1252"]
    text = text.getvalue()
    return text, chance.choice([e for e in encodings if text.encode(e, "ignore").decode(e) == text])


@pytest.mark.long
def test_one_table_in_any_layout_gives_the_same_values_or_a_refusal(judge):
    tries, refused = 250, 0
    for seed in range(tries):
        chance = Random(seed)
        serials = chance.choice([("A1", "A2", "B7", "C9"), ("0007", "0008", "0011", "0012")])
        parts = [
            (s, D(chance.randrange(9900, 10100)) / 1000, D(chance.randrange(5, 40)) / 10)
            for s in serials
        ]
        table, encoding = _random_table(chance, parts)
        ran = judge(table, encoding=encoding)
        if ran.status == 2:
            refused += 1
            continue
        read = [
            (each["serial"], *(D(str(taken["value"])) for taken in each["measurements"]))
            for each in ran.json["results"]
        ]
        assert read == parts, (seed, table)
    assert refused < tries / 20
