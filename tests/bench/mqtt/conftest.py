from contextlib import contextmanager

import pytest

from bench import Simulation
from bench.cli.publishing import publishing
from bench.service import Controller
from tests.servers import Line, Mosquitto


@pytest.fixture
def broker(tmp_path):
    with Mosquitto(tmp_path) as broker:
        yield broker


@pytest.fixture
def line(broker):
    with Line(broker, "belt-1") as line:
        yield line


@pytest.fixture
def station(broker, records):
    """Serves a simulated station in this process."""

    @contextmanager
    def serve(**simulation):
        file = broker.file_for("belt-1", remote_control=True)
        controller = Controller(Simulation(name="belt-1", mqtt=str(file), **simulation), records)
        with publishing(controller):
            yield controller

    return serve
