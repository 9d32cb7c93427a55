import csv
import json
from dataclasses import replace
from datetime import datetime

import pytest
from python_calamine import CalamineWorkbook

from bench.export import export
from bench.export.text import guarded
from tests.support import BELT, SPRING

SERIALS = ["=1+1", "12/345", "007", "Ж-1", "<r><t>&</r>", "http://x", "{=A1}"]


@pytest.fixture
def belt(simulated):
    return simulated(length_mm=2504).run("belt-length", BELT, "1", options={"set_class": "II"})


def sheet(path):
    heading, *rows = CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python()
    return [dict(zip(heading, row, strict=True)) for row in rows]


def lines(path, **dialect):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file, **dialect))


def test_a_workbook_keeps_text_as_text_and_numbers_as_numbers(belt, tmp_path):
    export([replace(belt, serial=serial) for serial in SERIALS], tmp_path / "all.xlsx")
    rows = sheet(tmp_path / "all.xlsx")
    assert [row["serial"] for row in rows] == SERIALS
    assert (rows[0]["part"], rows[0]["group"], rows[0]["simulated"]) == (BELT, "04", True)
    assert rows[0]["length_mm"] == pytest.approx(2504, abs=0.5)
    assert (rows[0]["length_lower_mm"], rows[0]["length_upper_mm"]) == (2487.5, 2517.5)
    assert isinstance(rows[0]["recorded_at_utc"], datetime)


def test_csv_is_marked_as_unicode_and_guards_its_text(belt, tmp_path):
    path = tmp_path / "all.csv"
    export([replace(belt, serial="=1+1")], path)
    assert path.read_bytes().startswith(b"\xef\xbb\xbfid,")
    (row,) = lines(path)
    assert (row["serial"], row["part"], row["length_upper_mm"]) == ("'=1+1", BELT, "2517.5")
    export([belt], path, decimal_comma=True)
    assert lines(path, delimiter=";")[0]["length_upper_mm"] == "2517,5"


@pytest.mark.parametrize(
    "text",
    [
        "=1+1",
        "+7",
        "-A",
        "@x",
        "'a",
        "12/345",
        "04",
        "1E5",
        "3-4",
        "MAR-1",
        "5 мая",
        "1" * 16,
        "True",
    ],
)
def test_what_a_spreadsheet_would_change_is_guarded(text):
    assert guarded(text) == "'" + text


@pytest.mark.parametrize("text", ["", "17", "B-01", "A7", "E-01", "pass", "may", BELT])
def test_other_text_is_left_alone(text):
    assert guarded(text) == text


def test_unlike_parts_share_one_table(belt, simulated, qcbench, tmp_path):
    simulated(rate_factor=0.8).run("spring-force", SPRING)
    assert qcbench("export", "--out", tmp_path / "a.csv", "--json").json["count"] == 2
    first, second = lines(tmp_path / "a.csv")
    assert (first["control_force_n"], first["failed"]) == ("", "")
    assert (second["length_mm"], second["failed"]) == ("", "control_force")


def test_json_lines_are_the_results_that_records_lists(belt, simulated, qcbench, tmp_path):
    simulated().run("belt-length", BELT, "2")
    qcbench("export", "--out", tmp_path / "a.jsonl", "--serial", "1")
    exported = [json.loads(line) for line in (tmp_path / "a.jsonl").read_bytes().splitlines()]
    assert exported == qcbench("records", "--serial", "1", "--json").json["results"]
    assert [each["id"] for each in exported] == [belt.id]


def test_no_results_give_a_heading_alone(tmp_path):
    assert export([], tmp_path / "none.xlsx") == 0
    assert sheet(tmp_path / "none.xlsx") == []


def test_a_failed_export_leaves_the_old_file(belt, tmp_path):
    def broken_off():
        yield belt
        raise KeyboardInterrupt

    path = tmp_path / "out" / "a.jsonl"
    export([belt, belt], path)
    before = path.read_bytes()
    with pytest.raises(KeyboardInterrupt):
        export(broken_off(), path)
    assert [each.read_bytes() for each in path.parent.iterdir()] == [before]


@pytest.mark.parametrize(("name", "words"), [("a.txt", ".xlsx"), ("file/a.csv", "Cannot write")])
def test_a_file_that_cannot_be_written_is_bad_input(qcbench, write, name, words):
    ran = qcbench("export", "--out", write("file", "").parent / name)
    assert ran.status == 2
    assert words in ran.err


@pytest.mark.usefixtures("belt")
def test_the_first_and_last_days_of_the_calendar_are_filters_like_any_other(qcbench, tmp_path):
    days = ("--since", "0001-01-01", "--until", "9999-12-31")
    assert qcbench("export", "--out", tmp_path / "a.csv", *days, "--json").json["count"] == 1
