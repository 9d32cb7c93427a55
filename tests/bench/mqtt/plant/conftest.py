import pytest

from bench import Records
from tests.servers import Mosquitto, PostgreSQL


@pytest.fixture
def broker(tmp_path, request):
    """A test may give it a further setting, as an indirect parameter."""
    with Mosquitto(tmp_path, f"allow_anonymous true\n{getattr(request, 'param', '')}") as broker:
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


@pytest.fixture
def plant(url):
    with Records(url) as plant:
        yield plant


@pytest.fixture
def publish(broker, qcbench):
    def publish(*more, name="belt-1", wait_s=60):
        return qcbench("publish", "--mqtt", broker.file_for(name), "--wait", wait_s, *more)

    return publish
