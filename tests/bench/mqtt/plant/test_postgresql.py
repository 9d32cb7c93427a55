from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import psycopg
import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

from bench import Plan, Records
from bench.records.schema import metadata
from bench.records.verification import verify
from tests.support import BELT


@pytest.fixture
def lot(simulated, qcbench, url, tmp_path):
    """Made in a folder, and moved to the database."""
    lot = simulated(length_sd_mm=2).inspect(Plan(part=BELT, lot="Л-7", size=6))
    qcbench("backup", "--out", tmp_path / "moved")
    assert qcbench("restore", tmp_path / "moved", "--data", url).status == 0
    return lot


def test_commands_say_the_same_of_the_database_as_of_the_folder(lot, url, qcbench, tmp_path):
    for arguments in (
        ["records", "--lot", "Л-7", "--part", BELT, "--last", 4, "--since", "2020-01-01"],
        ["records", lot.id],
        ["stats", "yield", "--simulated"],
        ["verify"],
    ):
        here, there = qcbench(*arguments, "--json"), qcbench(*arguments, "--json", "--data", url)
        assert (there.status, there.json) == (0, here.json)
    qcbench("export", "--out", tmp_path / "here.csv")
    qcbench("export", "--out", tmp_path / "there.csv", "--data", url)
    assert (tmp_path / "here.csv").read_bytes() == (tmp_path / "there.csv").read_bytes()
    assert qcbench("report", lot.id, "--out", tmp_path / "lot.html", "--data", url).status == 0
    assert "Л-7-0006" in (tmp_path / "lot.html").read_text(encoding="utf-8")
    copied = qcbench("backup", "--out", tmp_path / "back", "--data", url, "--json")
    assert (copied.status, copied.json["head"]) == (0, here.json["head"])


def test_the_database_is_append_only_and_tampering_is_found(lot, url, postgresql, qcbench):
    for statement in ("UPDATE entries SET lot = ''", "DELETE FROM traces", "TRUNCATE entries"):
        with pytest.raises(psycopg.IntegrityError, match="append-only"):
            postgresql.execute(url, statement)
    postgresql.execute(url, "ALTER TABLE traces DISABLE TRIGGER ALL; DELETE FROM traces")
    assert len(qcbench("verify", "--data", url, "--json").json["problems"]) == 6


def test_stations_that_share_an_empty_database_build_it_once(simulated, url):
    result = simulated().run("belt-length", BELT)

    def station(name):
        with Records(url) as own:
            for number in range(5):
                own.append(replace(result, id=f"{name}{number}", trace=None))

    with ThreadPoolExecutor() as pool:
        list(pool.map(station, "abc"))
    with Records(url) as records:
        found = verify(records.database)
        with records.database.reading() as connection:
            assert compare_metadata(MigrationContext.configure(connection), metadata) == []
    assert (found.entries, len(found.chains), found.problems) == (15, 1, ())


def test_a_database_from_a_newer_release_is_refused(lot, url, postgresql, qcbench):
    postgresql.execute(url, "UPDATE alembic_version SET version_num = '999'")
    ran = qcbench("records", "--data", url)
    assert (ran.status, "newer qcbench" in ran.err) == (2, True)


def test_the_password_is_never_in_the_url_or_a_message(
    url, postgresql, qcbench, monkeypatch, write
):
    monkeypatch.setenv("PGPASSWORD", "guessed")
    for given, words in (
        (url, "password authentication failed"),
        (url.replace("@", ":guessed@"), "Take the password out"),
        (f"{url}?password=guessed", "Take the password out"),
        (url.replace("postgresql://qcbench", "mysql://qcbench:guessed"), "--data is a folder"),
    ):
        ran = qcbench("records", "--data", given)
        assert (ran.status, words in ran.err, "guessed" in ran.err) == (2, True, False)
    file = write("pgpass", f"*:*:*:qcbench:{postgresql.password}\n")
    file.chmod(0o600)
    monkeypatch.delenv("PGPASSWORD")
    monkeypatch.setenv("PGPASSFILE", str(file))
    assert qcbench("records", "--data", url, "--json").json == {"results": []}
