"""What is said of a lot that was measured elsewhere, beyond its table."""

import pytest

from tests.bench.jobs.test_issuing import said
from tests.bench.records.test_disposition import labels
from tests.support import BELT

SPRING_FILE = """name = "S"
revision = "A"
[spring]
kind = "compression"
force_unit = "N"
free_height_mm = 60
free_height_tolerance_mm = 1
force_classes = 2
forces = [{ height_mm = 40, force = 280, tolerance = 20 }]
"""


@pytest.fixture
def judge(qcbench, write):
    def judge(table, part, *more):
        return qcbench("judge", write("t.csv", table), "--part", part, "--lot", 7, "--json", *more)

    return judge


def test_a_drawing_s_other_limits_are_missing_checks(judge, write, records):
    lot = judge("serial,force_1\na,281", write("s.toml", SPRING_FILE)).json
    assert lot["missing_checks"] == ["free_height"]
    assert labels(records, records.get(lot["id"])) == []


def test_a_rejected_lot_is_resubmitted_with_a_reason(judge):
    assert judge("serial,length\na,2500\nb,2530", BELT).json["disposition"] == "rejected"
    assert judge("serial,length\na,2500", BELT).json["disposition"] == "held"
    again = judge("serial,length\na,2500", BELT, "--resubmission", "Sorted").json
    assert again["disposition"] == "sorted"


def test_another_supplier_s_table_is_another_lot(judge):
    judge("serial,length\na,2530", BELT, "--supplier", "Acme")
    assert (
        judge("serial,length\na,2500", BELT, "--supplier", "Other").json["disposition"]
        == "accepted"
    )


def test_the_room_is_printed_and_held_to_the_standard(judge, records):
    table, belt = "serial,length\na,1400", "A-1400 GOST 1284.1-89"
    refused = judge(table, belt, "--temperature", "28,1")
    assert (refused.status, "18 … 28 °C" in refused.err) == (2, True)
    lot = records.get(judge(table, belt, "--temperature", 28, "--humidity", 40).json["id"])
    text = said(records, lot)
    assert ("28 °C, 40 %" in text, "No quarterly bench test" in text) == (True, True)
    assert "temperature — 23" not in text


def test_a_bench_test_made_elsewhere_counts_towards_the_quarterly_one(judge):
    """Table 13 asks 62 h of this belt."""
    belt = "A-1400 II GOST 1284.1-89"
    judge("serial,running_time\na,62\nb,9\nc,62\nd,9", belt)
    other = judge("serial,length\na,1250", "A-1250 GOST 1284.1-89").json
    assert "running_time" in other["missing_checks"]


def test_a_russian_export_has_its_notes_in_russian(judge, qcbench, tmp_path):
    judge("serial,length\na,2500", BELT)
    qcbench("export", "--out", tmp_path / "e.csv", "--lang", "ru")
    assert "Измерено вне стенда" in (tmp_path / "e.csv").read_text("utf-8")
