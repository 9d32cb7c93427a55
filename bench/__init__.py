"""The application. These names, with those that docs/python.md lists, are the public API."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from bench.api import Bench, close_review
    from bench.jobs.lots.plan import Plan
    from bench.jobs.lots.reviews import open_reviews
    from bench.lab.accounts import log_in
    from bench.records.entries import LotResult, Override, Result
    from bench.records.store import Records
    from bench.station.calibration.standing import calibrations_due
    from bench.station.simulation.site import Simulation
    from bench.station.site import StationFile

__all__ = [
    "Bench",
    "LotResult",
    "Override",
    "Plan",
    "Records",
    "Result",
    "Simulation",
    "StationFile",
    "calibrations_due",
    "close_review",
    "log_in",
    "open_reviews",
]

_HOMES = {
    "Bench": "bench.api",
    "LotResult": "bench.records.entries",
    "Override": "bench.records.entries",
    "Plan": "bench.jobs.lots.plan",
    "Records": "bench.records.store",
    "Result": "bench.records.entries",
    "Simulation": "bench.station.simulation.site",
    "StationFile": "bench.station.site",
    "calibrations_due": "bench.station.calibration.standing",
    "close_review": "bench.api",
    "log_in": "bench.lab.accounts",
    "open_reviews": "bench.jobs.lots.reviews",
}


def __getattr__(name: str) -> object:
    # Imported on first use, so that `qcbench limits` does not load a database library.
    if name not in _HOMES:
        raise AttributeError(f"module 'bench' has no attribute '{name}'")
    return getattr(import_module(_HOMES[name]), name)
