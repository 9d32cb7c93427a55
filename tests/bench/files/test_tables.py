import zipfile
from decimal import Decimal as D

import pytest
import xlsxwriter

from acceptance import BadInput
from bench.files.tables import Dialect, open_table

NAMES = ("serial", "length", "номер", "длина")
CLEAN = "serial,length (mm)\n0007,2510.5\n0008,-3\n"


def read(path, **dialect):
    table = open_table(path, Dialect(**dialect), NAMES)
    length = table.require("length", "длина")
    return table.texts(table.require("serial", "номер")), table.numbers(length), length.unit


def lengths(write, text, **dialect):
    return read(write("t.csv", text), **dialect)[1]


@pytest.fixture
def workbook(tmp_path):
    def make(**sheets):
        with xlsxwriter.Workbook(tmp_path / "t.xlsx") as book:
            for name, rows in sheets.items():
                sheet = book.add_worksheet(name)
                for number, row in enumerate(rows):
                    sheet.write_row(number, 0, row)
        return tmp_path / "t.xlsx"

    return make


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (CLEAN, "utf-8-sig"),
        (CLEAN.replace("\n", "\r"), "utf-8"),
        (CLEAN.replace(",", "\t").replace("\n", "\r\n"), "utf-16"),
        ("Номер\tДлина, мм\n0007\t2510,5\n0008\t-3", "utf-16-le"),
        ("Номер;Длина, мм\r\n0007;2 510,5\r\n0008;-3\r\n", "cp1251"),
        ("Prüfung, Länge\n\nSERIAL ; Length [mm];\n0007;2.510,5;\n;;\n0008;–3;\n", "cp1252"),
        ('"Acme" belts: serial and length\nLot,7\n\n' + CLEAN + "  \nTotal,2507.5\n", "utf-8"),
        ('serial, "length, mm"\n0007, "2,510.5"\n0008, −3\n', "utf-8"),
        ("serial,length, mm\n0007,2510.5\n0008,-3\n", "utf-8"),
        ("sep=|\nserial|length_mm\n0007|2.5105E+03\nserial|length_mm\n0008|-3.0\n", "utf-8"),
        ("serial;length\n;(mm)\n0007;2\u00a0510,5\n0008;-3\n", "utf-8"),
        ("serial length/mm\n0007  2510.5\n  0008 -3\n", "utf-8"),
        ("serial,length (mm),note\n0007,2510.5,a;b\n0008,-3,c;d\n", "utf-8"),
    ],
)
def test_a_file_as_people_save_it_reads_like_a_clean_one(write, text, encoding):
    assert read(write("t.csv", text, encoding)) == (["0007", "0008"], [D("2510.5"), -3], "mm")


def test_a_spreadsheet_reads_like_a_clean_file(workbook):
    rows = [["Belts"], [], ["serial", "length, mm"], ["0007", 1.1 * 3], [8, "2510,5"], ["9", 2.125]]
    expected = (["0007", "8", "9"], [D("3.3"), D("2510.5"), D("2.125")], "mm")
    assert read(workbook(Data=rows, Empty=[])) == expected


def test_a_sheet_of_remarks_is_passed_over(workbook):
    path = workbook(About=[["The length of each belt"]], June=[NAMES[:2], ["b", 2]])
    assert read(path)[:2] == (["b"], [2])


def test_one_of_several_sheets_must_be_chosen(workbook):
    path = workbook(May=[NAMES[:2], ["a", 1]], June=[NAMES[:2], ["b", 2]])
    with pytest.raises(BadInput, match=r"May, June.*--sheet"):
        read(path)
    assert read(path, sheet="June")[:2] == (["b"], [2])


def test_a_comma_that_could_be_either_is_refused_until_an_option_settles_it(write):
    text = "serial\tlength\na\t2500\nb\t2,510\n"
    with pytest.raises(BadInput, match=r"row 3, column 'length'.*2\.510 or 2510.*--decimal"):
        lengths(write, text)
    assert lengths(write, text, decimal=",") == [2500, D("2.51")]
    assert lengths(write, text, decimal=".") == [2500, 2510]


@pytest.mark.parametrize(
    ("rows", "first"),
    [
        ("a\t2,510\t\nb\t2,5\t", "2.51"),
        ("a\t2,510\t0,5", "2.51"),
        ("a\t2,510\t\nb\t2,499.5\t", "2510"),
        ("a\t2.510\t\nb\t2.499,5\t", "2510"),
        ("a\t74.030\t", "74.03"),
    ],
)
def test_other_cells_settle_what_a_mark_means(write, rows, first):
    assert lengths(write, f"serial\tlength\tother\n{rows}")[0] == D(first)


def test_a_stray_mark_is_not_taken_for_thousands(write):
    with pytest.raises(BadInput, match="--decimal"):
        lengths(write, "serial;length\na;50.01\nb;50,008\n")


def test_among_semicolons_a_doubtful_comma_is_decimal_and_that_is_said(write):
    table = open_table(write("t.csv", "serial;length\na;50,008\n"))
    assert table.numbers(table.require("length")) == [D("50.008")]
    assert "--decimal" in table.notes[0]


@pytest.mark.parametrize("cell", ["NaN", "inf", "1e999", "1_0", "#DIV/0!", "25 10", "1.2.3", "5-"])
def test_what_is_not_a_number_is_refused_with_its_place(write, cell):
    with pytest.raises(BadInput, match=r"row 4, column 'length'.*not a number"):
        lengths(write, f"serial;length\na;1\n\nb;{cell}\n")


def test_an_empty_cell_or_a_dash_is_no_value(write):
    assert lengths(write, "serial,length\na,\nb,—\nc\nd,1\n") == [None, None, None, 1]


def test_one_column_with_decimal_commas_is_not_split(write):
    table = open_table(write("t.csv", "length, mm\n2510,5\n2499,5\n"), expected=NAMES)
    assert table.numbers(table.require("length")) == [D("2510.5"), D("2499.5")]


def test_with_no_headings_columns_go_by_number(write):
    table = open_table(write("t.csv", "Run 5\n0;1,5\n1;2,5\n"))
    assert table.numbers(table.require("2")) == [D("1.5"), D("2.5")]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no rows of data"),
        ("serial,length\n", "no rows of data"),
        ("serial,length,\na,2510,5,\n", "row 2: it has 3 cells for 2 columns"),
        ('serial,length\n"a,1\nb,2\n', "row 2: a quotation mark"),
        ("serial,LENGTH,Length\na,1,2\n", "2 and 3 are both"),
        ("serial,width\na,1\n", "no column 'length'.*'serial', 'width'"),
        ("serial,length\na," + "1" * 100_000, "row 2: it is longer than 100000"),
    ],
    ids=range(7),
)
def test_a_bad_table_is_refused_with_the_cause(write, text, message):
    with pytest.raises(BadInput, match=message):
        lengths(write, text)


def test_a_code_page_that_the_words_do_not_show_is_asked_for(write):
    path = write("t.csv", "serial,length\nА,1\n", "cp1251")
    with pytest.raises(BadInput, match="--encoding"):
        read(path)
    assert read(path, encoding="cp1251")[0] == ["А"]


@pytest.mark.parametrize(
    ("cell", "encoding"),
    [("А-1000", "cp1251"), ("В-2500 Т", "cp1251"), ("Ø50 L0/js6", "cp1252"), ("Août", "cp1252")],
)
def test_a_designation_shows_its_code_page(write, cell, encoding):
    assert read(write("t.csv", f"serial,length\n{cell},1\n", encoding))[0] == [cell]


def test_an_oversized_file_is_refused_unread(tmp_path):
    with (tmp_path / "t.csv").open("wb") as file:
        file.truncate(250_000_001)
    with pytest.raises(BadInput, match="larger than 250 MB"):
        read(tmp_path / "t.csv")


def test_a_stray_cell_in_the_far_corner_is_refused(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "t.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write("A1", "serial")
        sheet.write("ZZ50000", "x")
    with pytest.raises(BadInput, match="reaches to ZZ50000"):
        read(tmp_path / "t.xlsx")


def test_an_archive_that_is_no_spreadsheet_is_refused(tmp_path):
    with zipfile.ZipFile(tmp_path / "t.xlsx", "w") as archive:
        archive.writestr("a.txt", "a")
    with pytest.raises(BadInput, match="not a spreadsheet"):
        read(tmp_path / "t.xlsx")
