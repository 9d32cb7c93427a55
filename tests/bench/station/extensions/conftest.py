import pytest

from bench.station.extensions.drivers import DRIVERS
from bench.station.extensions.procedures import PROCEDURES


@pytest.fixture(autouse=True)
def _no_plugins_left_over(monkeypatch):
    monkeypatch.setattr(DRIVERS, "added", {})
    monkeypatch.setattr(PROCEDURES, "added", {})
