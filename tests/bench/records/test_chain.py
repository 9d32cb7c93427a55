import hashlib
import json
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import replace

import pytest

from bench import Plan, Records
from bench.records.chain import COVERED, Head
from bench.records.entries import TraceMark
from bench.records.traces import Trace
from bench.records.verification import verify
from procedures import Sample
from tests.support import BELT


@pytest.fixture
def lot(simulated):
    return simulated(**{"2:length_mm": 2530}).inspect(Plan(part=BELT, lot="A", size=3))


def tamper(records, script):
    with closing(sqlite3.connect(records.database.name)) as database:
        triggers = database.execute("SELECT name FROM sqlite_master WHERE type = 'trigger'")
        drops = "".join(f"DROP TRIGGER {name};" for (name,) in triggers)
        database.executescript(drops + script)


def test_the_head_can_be_worked_out_from_the_manual_alone(lot, records, qcbench):
    columns = "id kind job recorded_at station procedure part serial lot verdict simulated body"
    digest = ""
    with closing(sqlite3.connect(records.database.name)) as database:
        database.row_factory = sqlite3.Row
        for row in database.execute("SELECT * FROM entries ORDER BY number"):
            values = [bool(row[c]) if c == "simulated" else row[c] for c in columns.split()]
            text = json.dumps([row["chain"], row["number"], digest, *values], separators=",:")
            digest = hashlib.sha256(text.encode("ascii")).hexdigest()
    ran = qcbench("verify", "--json")
    assert (ran.status, ran.json["entries"]) == (0, 4)
    assert ran.json["head"] == str(records.head(lot.id)) == f"{row['chain']}:4:{digest}"


@pytest.mark.parametrize(
    ("script", "culprit", "words"),
    [
        ("UPDATE entries SET body = replace(body, '\"fail\"', '\"pass\"')", 1, "changed"),
        ("UPDATE entries SET body = x'ff' WHERE number = 2", 1, "changed"),
        ("UPDATE entries SET simulated = 7 WHERE number = 2", 1, "changed"),
        ("DELETE FROM entries WHERE number = 1", 1, "removed"),
        ("DELETE FROM entries WHERE number = 2", 2, "removed"),
        ("DELETE FROM entries WHERE number = 4", None, "3 entries of 4"),
        ("DELETE FROM entries", None, "0 entries of 4"),
        ("UPDATE entries SET position = 9 WHERE number = 2", 1, "out of order"),
        (
            "UPDATE entries SET number = -number, position = -position WHERE number IN (1, 2);"
            "UPDATE entries SET number = 3 + number, position = 3 + position WHERE number < 0",
            1,
            "another's place",
        ),
        ("UPDATE traces SET data = substr(data, 2) WHERE rowid = 3", 2, "trace"),
        ("UPDATE traces SET data = 'text' WHERE rowid = 3", 2, "trace"),
        ("DELETE FROM traces WHERE rowid = 1", 0, "trace"),
    ],
)
def test_tampering_is_found_and_named(lot, records, qcbench, script, culprit, words):
    tamper(records, script)
    ran = qcbench("verify", "--json")
    entry = "" if culprit is None else lot.results[culprit].id
    assert (ran.status, ran.json["intact"]) == (1, False)
    assert any(entry in problem and words in problem for problem in ran.json["problems"])


def test_every_column_that_finds_an_entry_is_covered(lot, records):
    for column in COVERED:
        with records.database.reading() as connection:
            kept = connection.exec_driver_sql(
                f"SELECT quote({column}) FROM entries WHERE number = 1"
            ).scalar()
        tamper(records, f"UPDATE entries SET {column} = 0 WHERE number = 1")
        assert verify(records.database).problems, column
        tamper(records, f"UPDATE entries SET {column} = {kept} WHERE number = 1")
        assert not verify(records.database).problems


def test_a_chain_rewritten_whole_is_found_by_a_head_kept_elsewhere(lot, records, qcbench):
    on_paper = str(records.head())
    tamper(records, "DELETE FROM entries; UPDATE chains SET length = 0, digest = ''")
    for entry in (*lot.results, lot):
        records.append(replace(entry, verdict=lot.results[0].verdict))
    assert qcbench("verify").status == 0
    assert qcbench("verify", "--head", on_paper).status == 1


def test_an_earlier_head_holds_as_the_chain_grows(lot, simulated, records, qcbench):
    on_paper = str(records.head())
    simulated().run("belt-length", BELT)
    assert Head.parse(on_paper.upper().replace(":", ": ")).length == 4
    assert qcbench("verify", "--head", on_paper).status == 0
    assert qcbench("verify", "--head", on_paper[:-1]).status == 2


def test_results_that_share_a_trace_each_answer_for_their_part_of_it(simulated, records):
    result, mark = simulated().run("belt-length", BELT), TraceMark("shared")
    for name in ("aborted", "resumed"):
        trace = Trace(mark)
        trace.add(Sample(0, 1, 2, 3, 4))
        mark, chunks = trace.cut()
        records.append(replace(result, id=name, trace=mark), chunks)
    assert not verify(records.database).problems
    tamper(records, "DELETE FROM traces WHERE trace = 'shared' AND number = 1")
    (problem,) = verify(records.database).problems
    assert "resumed" in problem


def test_stations_that_share_a_folder_add_to_one_chain(simulated, records):
    result = simulated().run("belt-length", BELT)

    def station(name):
        with Records() as own:
            for number in range(10):
                own.append(replace(result, id=f"{name}{number}"))

    with ThreadPoolExecutor() as pool:
        list(pool.map(station, "abcd"))
    found = verify(records.database)
    assert (found.entries, len(found.chains), found.problems) == (41, 1, ())


def test_a_folder_without_records_is_not_called_intact(qcbench):
    assert qcbench("verify").status == 2


@pytest.mark.parametrize(
    "damage", ["DELETE FROM entries WHERE number = 1", "UPDATE entries SET body = '{'"]
)
def test_a_damaged_lot_has_no_protocol_and_points_to_verify(lot, records, qcbench, damage):
    tamper(records, damage)
    ran = qcbench("report", lot.id, "--out", records.folder / "lot.html")
    assert (ran.status, "qcbench verify" in ran.err) == (3, True)


@pytest.mark.usefixtures("lot")
def test_a_file_that_was_cut_short_is_found_damaged(records, qcbench):
    records.close()
    file = records.folder / "records.sqlite"
    file.write_bytes(file.read_bytes()[: file.stat().st_size // 2])
    ran = qcbench("verify", "--json")
    assert (ran.status, "is damaged" in ran.json["problems"][0]) == (1, True)
