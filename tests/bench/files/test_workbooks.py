"""Every kind of spreadsheet is read as it is shown."""

import pytest

from bench.files.tables import open_table
from tests.bench.files.inputs import (
    PIN,
    binary_workbook,
    old_workbook,
    open_cell,
    open_workbook,
    verdicts,
    workbook,
)

ROWS = [
    ["serial", "diameter", "", "elongation"],
    [(7, "0000"), 10, 10, (0.012, "0.0%")],
    [(8, "0000"), 10, 10.2, (0.012, "0.0%")],
    [(9, "0000"), 10, 10, (0.02004, "0.0%")],
]


def as_ods(path, *_same):
    spanned = 'table:number-columns-spanned="2"'
    twice = open_cell("10", 10, more='table:number-columns-repeated="2"')
    comment = "><office:annotation><text:p>Ask Bo</text:p></office:annotation><text:p>"
    return open_workbook(
        path,
        open_cell("serial").replace("><text:p>", comment)
        + open_cell("diameter (mm)", more=spanned)
        + "<table:covered-table-cell/>"
        + open_cell("elongation"),
        open_cell("0007", 7) + twice + open_cell("1,2%", 0.012, "percentage"),
        open_cell("0008", 8)
        + open_cell("10", 10)
        + open_cell("0,40 in", 0.4)
        + open_cell("1,2%", 0.012, "percentage"),
        open_cell("0009", 9) + twice + open_cell("2,0%", 0.02004, "percentage"),
        '<table:table-row table:number-rows-repeated="1048570">'
        '<table:table-cell table:number-columns-repeated="16384"/></table:table-row>',
    )


@pytest.mark.parametrize("kind", [old_workbook, binary_workbook, as_ods])
def test_formats_and_merges_are_read_from_any_workbook(qcbench, write, tmp_path, kind):
    file = kind(tmp_path / "t", ROWS, [(0, 0, 1, 2)])
    ran = qcbench("judge", file, "--part", write("pin.toml", PIN), "--json")
    assert verdicts(ran) == {"0007": "pass", "0008": "fail", "0009": "fail"}


@pytest.mark.parametrize("kind", [old_workbook, binary_workbook, as_ods])
def test_a_workbook_that_is_cut_short_is_refused(qcbench, tmp_path, kind):
    file = kind(tmp_path / "t", ROWS)
    file.write_bytes(file.read_bytes()[:400])
    ran = qcbench("judge", file)
    assert (ran.status, "is damaged" in ran.err) == (2, True)


def test_a_cell_keeps_what_its_format_adds(tmp_path):
    cells = [(1.1, "0.00"), (7, '0"/26"'), (1234567890123450, "0"), (0.034, '[=0]"-";0.0%')]
    table = open_table(workbook(tmp_path / "t.xlsx", [["serial"], *([cell] for cell in cells)]))
    assert table.texts(table.columns[0]) == ["1.10", "7/26", "1234567890123450", "3.4%"]
