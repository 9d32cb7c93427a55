import gc
import sqlite3
from contextlib import closing
from dataclasses import replace
from datetime import timedelta
from pathlib import Path

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

from acceptance import BadInput
from bench import Plan, Records
from bench.records.entries import Retest
from bench.records.query import Query
from bench.records.schema import metadata
from tests.support import BELT, SPRING


def test_a_result_is_on_the_disk_whole_before_anyone_hears_of_it(simulated):
    found = []

    def look(event):
        if hasattr(event, "verdict"):
            with Records() as elsewhere:
                found.append(elsewhere.get(event.id))

    lot = simulated(look).inspect(Plan(part=BELT, lot="7", size=2, options={"set_size": 2}))
    assert found == [*lot.results, lot]


def test_a_record_says_who_measured_what_with_which_instruments(simulated, records):
    bench = simulated()
    bench.operator_name = "Inspector 4"
    result = records.get(bench.run("spring-force", SPRING, "0007", lot="12/345").id)
    assert (result.serial, result.lot, result.operator) == ("0007", "12/345", "Inspector 4")
    assert result.simulated
    assert {used.driver for used in result.instruments} == {"mark10", "heidenhain", "tmcl"}
    trace = list(records.trace(result))
    assert len(trace) == result.trace.polls
    assert max(sample.force_n for sample in trace) == pytest.approx(42 * 9.80665, rel=0.02)


def test_queries_pick_out_results(simulated, records):
    lot = simulated(**{"2:length_mm": 2530}).inspect(Plan(part=BELT, lot="A", size=3))
    spring = simulated().run("spring-force", SPRING, "x'; DROP TABLE entries; --")

    def serials(**conditions):
        return [result.serial for result in records.results(Query(**conditions))]

    assert serials(lot="A") == ["A-0001", "A-0002", "A-0003"]
    assert serials(verdict="fail") == ["A-0002"]
    assert serials(serial=spring.serial) == serials(part=SPRING) == [spring.serial]
    assert serials(last=2) == ["A-0003", spring.serial]
    assert serials(since=lot.recorded_at) == [spring.serial]
    assert serials(simulated=False) == serials(before=lot.recorded_at - timedelta(days=1)) == []


def test_the_migrations_build_the_schema_that_the_code_expects(records):
    with records.database.reading() as connection:
        assert compare_metadata(MigrationContext.configure(connection), metadata) == []
        assert connection.exec_driver_sql("PRAGMA synchronous").scalar() == 2


@pytest.mark.parametrize("statement", ["UPDATE entries SET verdict = 'pass'", "DELETE FROM traces"])
def test_records_are_append_only(simulated, records, statement):
    simulated().run("belt-length", BELT)
    database = sqlite3.connect(records.database.name)
    with closing(database), pytest.raises(sqlite3.IntegrityError, match="append-only"):
        database.execute(statement)


def test_a_store_from_a_newer_release_is_refused_untouched(records):
    with records.database.writing() as connection:
        connection.exec_driver_sql("UPDATE alembic_version SET version_num = '999'")
    records.close()
    before = Path(records.database.name).read_bytes()
    with Records() as again, pytest.raises(BadInput, match="newer qcbench"):
        list(again.results())
    assert Path(records.database.name).read_bytes() == before


def test_reading_creates_nothing(records):
    assert list(records.results()) == []
    assert not records.folder.exists()


def test_a_simulated_result_is_no_retest_of_a_real_part(simulated, records):
    first = simulated().run("belt-length", BELT, "B-1")
    real, again = replace(first, id="real", simulated=False), replace(first, id="again")
    records.append_all([real, again])
    assert [each.id for each in records.other_visits([first])] == ["again"]
    assert list(records.other_visits([real])) == []


def test_asking_an_empty_folder_makes_nothing_and_an_unknown_id_is_named(records):
    assert (records.unfinished(), records.head(), records.folder.exists()) == ([], None, False)
    with pytest.raises(BadInput, match="no record 'x'"):
        records.get("x")


def test_leaving_the_records_closes_their_file(simulated, records):
    with records:
        simulated().run("belt-length", BELT)
    assert [path.name for path in records.folder.glob("*.sqlite*")] == ["records.sqlite"]


def test_looking_for_visits_makes_no_store(records):
    assert (records.visits(Query()), records.folder.exists()) == ([], False)


def test_an_entry_of_a_later_kind_is_refused_by_name(simulated, records, monkeypatch):
    result = simulated().run("belt-length", BELT)
    monkeypatch.setattr("bench.records.store.KINDS", {})
    with pytest.raises(BadInput, match="newer qcbench"):
        records.get(result.id)


def test_a_lots_tests_include_a_single_one_and_its_retest_says_why(simulated, records):
    lot = simulated().inspect(Plan(part=BELT, lot="7", size=1))
    retest = Retest(lot.results[0].id, "Oil on it.")
    again = simulated().run("belt-length", BELT, lot.results[0].serial, lot="7", retest=retest)
    assert any("Oil on it." in note for note in again.notes)
    assert [visit.id for visit in records.tests_of(lot).singles] == [again.id]


def test_reading_entries_leaves_the_garbage_collector_on(simulated, records):
    gc.enable()
    records.get(simulated().inspect(Plan(part=BELT, lot="7", size=1)).id)
    assert gc.isenabled()
