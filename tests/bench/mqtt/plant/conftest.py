import pytest

from tests.servers import Mosquitto, PostgreSQL


@pytest.fixture
def broker(tmp_path):
    with Mosquitto(tmp_path) as broker:
        yield broker


@pytest.fixture(scope="session")
def postgresql():
    with PostgreSQL() as server:
        yield server


@pytest.fixture
def url(postgresql, monkeypatch):
    """Of an empty database."""
    monkeypatch.setenv("PGPASSWORD", postgresql.password)
    return postgresql.new_database()
