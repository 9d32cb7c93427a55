import sqlite3
import threading
from contextlib import closing
from dataclasses import replace

import pytest

from bench import Plan, Records
from bench.records.backups import back_up
from bench.records.verification import verify
from tests.support import BELT


def test_a_restored_store_has_every_entry_and_trace(simulated, records, qcbench, tmp_path):
    lot = simulated().inspect(Plan(part=BELT, lot="А", size=2))
    file = qcbench("backup", "--out", tmp_path, "--json").json["file"]
    restored = qcbench("restore", file, "--data", tmp_path / "new", "--json")
    assert (restored.status, restored.json["head"]) == (0, str(records.head()))
    with Records(tmp_path / "new") as again:
        assert again.get(lot.id) == lot
        assert list(again.trace(lot.results[1])) == list(records.trace(lot.results[1]))


def test_a_restored_store_does_not_fork_the_chain(simulated, records, qcbench, tmp_path):
    result = simulated().run("belt-length", BELT)
    qcbench("backup", "--out", tmp_path / "copy")
    qcbench("restore", tmp_path / "copy", "--data", tmp_path / "new")
    with Records(tmp_path / "new") as again:
        again.append(replace(result, id="later"))
        assert again.head(result.id) == records.head()
        assert again.head("later").chain != records.head().chain
        assert not verify(again.database).problems


def test_a_backup_is_whole_while_tests_are_being_saved(simulated, records, tmp_path):
    bench, done = simulated(), threading.Event()
    bench.run("belt-length", BELT)

    def keep_testing():
        while not done.is_set():
            bench.run("belt-length", BELT)

    station = threading.Thread(target=keep_testing)
    station.start()
    try:
        copies = []
        while len({copy.entries for copy in copies}) < 3 and station.is_alive():
            copies.append(back_up(records.database, tmp_path / f"{len(copies)}.sqlite"))
    finally:
        done.set()
        station.join()
    assert len(copies) >= 3
    assert not any(copy.problems for copy in copies)
    assert not verify(records.database, [copy.chains[0].head for copy in copies]).problems


def test_nothing_is_overwritten(simulated, records, qcbench, write, tmp_path):
    simulated().run("belt-length", BELT)
    precious = write("precious", "kept")
    assert qcbench("backup", "--out", precious).status == 2
    assert precious.read_text() == "kept"
    qcbench("backup", "--out", tmp_path / "copy")
    refused = qcbench("restore", tmp_path / "copy")
    assert (refused.status, records.head().length) == (2, 1)
    assert "has records already" in refused.err


@pytest.mark.parametrize("kept", [0, 50, 5000, -5000])
def test_a_backup_cut_short_restores_nothing(simulated, qcbench, tmp_path, kept):
    simulated().run("belt-length", BELT)
    file = tmp_path / "copy"
    qcbench("backup", "--out", file)
    file.write_bytes(file.read_bytes()[:kept])
    refused = qcbench("restore", file, "--data", tmp_path / "new")
    assert (refused.status, (tmp_path / "new").exists()) == (2, False)
    assert str(file) in refused.err


def test_a_damaged_backup_is_named_and_restores_nothing(simulated, qcbench, tmp_path):
    simulated().run("belt-length", BELT)
    file = tmp_path / "copy"
    qcbench("backup", "--out", file)
    with closing(sqlite3.connect(file)) as database:
        (page,) = database.execute(
            "SELECT rootpage FROM sqlite_master WHERE name = 'traces'"
        ).fetchone()
        (size,) = database.execute("PRAGMA page_size").fetchone()
    with file.open("r+b") as damaged:
        damaged.seek((page - 1) * size)
        damaged.write(bytes(size))
    refused = qcbench("restore", file, "--data", tmp_path / "new")
    assert (refused.status, str(file) in refused.err) == (3, True)
    assert qcbench("records", "--data", tmp_path / "new", "--json").json == {"results": []}
