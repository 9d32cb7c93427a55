import zipfile

import pytest

from tests.bench.files.inputs import PIN, workbook
from tests.support import SPRING


def rewritten(path, member, old, new):
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    assert old in members[member]
    members[member] = members[member].replace(old, new)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return path


@pytest.mark.parametrize(("length", "uses"), [(5_000_000, 3000), (90_000, 3000)])
def test_a_shared_text_cannot_fill_the_memory(qcbench, tmp_path, length, uses):
    file = workbook(tmp_path / "t.xlsx", [["serial"], *[["word"]] * uses])
    ran = qcbench("judge", rewritten(file, "xl/sharedStrings.xml", b"word", b"x" * length))
    assert (ran.status, "100000 characters in a cell, or 250 MB" in ran.err) == (2, True)


def test_a_far_cell_is_found_whatever_the_sheet_declares(qcbench, tmp_path):
    file = workbook(tmp_path / "t.xlsx", [["serial", 1]])
    ran = qcbench("judge", rewritten(file, "xl/worksheets/sheet1.xml", b'r="B1"', b'r="XFD99999"'))
    assert (ran.status, "reaches to XFD99999" in ran.err) == (2, True)


def test_a_fraction_whose_format_cannot_be_seen_is_not_judged_as_a_percentage(
    qcbench, write, tmp_path
):
    cell = '<table:table-cell office:value-type="{}" office:{}="{}"/>'.format
    rows = (
        cell("string", "string-value", "serial") + cell("string", "string-value", "elongation"),
        cell("string", "string-value", "A1") + cell("percentage", "value", 0.034),
    )
    content = "".join(f"<table:table-row>{row}</table:table-row>" for row in rows)
    with zipfile.ZipFile(tmp_path / "t.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", f'<table:table table:name="S">{content}</table:table>')
    ran = qcbench("judge", tmp_path / "t.ods", "--part", write("pin.toml", PIN))
    assert (ran.status, "may be shown as a percentage" in ran.err) == (2, True), ran.err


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
