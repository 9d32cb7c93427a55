import zipfile

import pytest

from tests.bench.files.inputs import (
    PIN,
    binary_workbook,
    old_workbook,
    open_cell,
    open_workbook,
    workbook,
    zipped,
)
from tests.support import SPRING


def rewritten(path, member, old, new):
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    assert old in members[member]
    members[member] = members[member].replace(old, new)
    return zipped(path, members)


@pytest.mark.parametrize(("length", "uses"), [(5_000_000, 3000), (90_000, 3000)])
def test_a_shared_text_cannot_fill_the_memory(qcbench, tmp_path, length, uses):
    file = workbook(tmp_path / "t.xlsx", [["serial"], *[["word"]] * uses])
    ran = qcbench("judge", rewritten(file, "xl/sharedStrings.xml", b"word", b"x" * length))
    assert (ran.status, "100000 characters in a cell, or 250 MB" in ran.err) == (2, True)


def test_a_far_cell_is_found_whatever_the_sheet_declares(qcbench, tmp_path):
    file = workbook(tmp_path / "t.xlsx", [["serial", 1]])
    ran = qcbench("judge", rewritten(file, "xl/worksheets/sheet1.xml", b'r="B1"', b'r="XFD99999"'))
    assert (ran.status, "reaches to XFD99999" in ran.err) == (2, True)


@pytest.mark.parametrize("kind", [old_workbook, binary_workbook])
def test_nor_can_one_in_a_binary_workbook(qcbench, tmp_path, kind):
    ran = qcbench("judge", kind(tmp_path / "t", [["x" * 30_000] * 100] * 90))
    assert (ran.status, "or 250 MB" in ran.err) == (2, True)


@pytest.mark.parametrize(
    ("text", "rows", "columns", "words"),
    [("x", 10**6, 10**4, "reaches to"), ("x", 10**9, 1, "reaches"), ("x" * 9999, 10**5, 1, "MB")],
    ids=range(3),
)
def test_nor_can_a_repeated_cell(qcbench, tmp_path, text, rows, columns, words):
    cell = open_cell(text, more=f'table:number-columns-repeated="{columns}"')
    row = f'<table:table-row table:number-rows-repeated="{rows}">{cell}</table:table-row>'
    ran = qcbench("judge", open_workbook(tmp_path / "t.ods", row))
    assert (ran.status, words in ran.err) == (2, True)


@pytest.mark.parametrize(
    "text",
    [
        "a" + ".a" * 30_000 + " = 1",
        "[" + '"a".' * 30_000 + "a]",
        "a = " + "[" * 5000 + "]" * 5000,
        "a = " + "{a.a.a.a = " * 20 + "1" + "}" * 20,
    ],
    ids=range(4),
)
def test_deep_toml_is_refused(qcbench, write, text):
    ran = qcbench("limits", write("p.toml", text))
    assert (ran.status, "more than 32 deep" in ran.err) == (2, True)


def test_dots_and_brackets_in_texts_and_comments_are_no_nesting(qcbench, write):
    text = f"# {'.[' * 50}\n" + PIN.replace("PIN-1", "P" + ".[" * 35)
    assert "deep" not in qcbench("limits", write("p.toml", text)).err


@pytest.mark.parametrize("number", ["1e999999", "-1e999999", "1e-999999"])
def test_a_huge_number_gets_a_short_refusal(qcbench, number):
    ran = qcbench("run", "spring-endurance", SPRING, "--simulate", "--set", f"to_mm={number}")
    assert (ran.status, "1e30" in ran.err, len(ran.err) < 200) == (2, True, True)


@pytest.mark.parametrize("number", ["1e308", "1e-320"])
def test_so_does_one_in_an_option(qcbench, write, number):
    ran = qcbench("stats", "capability", write("t.csv", "value\n1\n2\n"), "--upper", number)
    assert (ran.status, "beyond 1e100" in ran.err) == (2, True)


def test_a_qdas_file_cannot_fill_the_memory(qcbench, write):
    names = "".join(f"K2002/{at} bore\n" for at in range(1, 900))
    ran = qcbench("judge", write("t.dfq", names + "1\n" * 4000))
    assert (ran.status, "more than 3000000 values" in ran.err) == (2, True)
