import pytest

from bench.extensions.drivers import DRIVERS
from bench.extensions.procedures import PROCEDURES


@pytest.fixture(autouse=True)
def _no_plugins_left_over(monkeypatch):
    monkeypatch.setattr(DRIVERS, "added", {})
    monkeypatch.setattr(PROCEDURES, "added", {})
