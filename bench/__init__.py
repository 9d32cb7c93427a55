"""The application. These names, with those that docs/python.md lists, are the public API."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from bench.api import Bench
    from bench.lots.plan import Plan
    from bench.records.entries import LotResult, Result
    from bench.records.store import Records
    from bench.simulation.site import Simulation
    from bench.station.site import StationFile

__all__ = ["Bench", "LotResult", "Plan", "Records", "Result", "Simulation", "StationFile"]

_HOMES = {
    "Bench": "bench.api",
    "LotResult": "bench.records.entries",
    "Plan": "bench.lots.plan",
    "Records": "bench.records.store",
    "Result": "bench.records.entries",
    "Simulation": "bench.simulation.site",
    "StationFile": "bench.station.site",
}


def __getattr__(name: str) -> object:
    # Imported on first use, so that `qcbench limits` does not load a database library.
    if name not in _HOMES:
        raise AttributeError(f"module 'bench' has no attribute '{name}'")
    return getattr(import_module(_HOMES[name]), name)
