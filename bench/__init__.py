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
    from bench.station.events import Event, LotBegan, Notice, Step, Stopped, TestBegan, Watcher
    from bench.station.simulation.site import Simulation
    from bench.station.site import StationFile
    from procedures.aim import Aim
    from procedures.progress import Progress
    from procedures.rig import Sample

__all__ = [
    "Aim",
    "Bench",
    "Event",
    "LotBegan",
    "LotResult",
    "Notice",
    "Override",
    "Plan",
    "Progress",
    "Records",
    "Result",
    "Sample",
    "Simulation",
    "StationFile",
    "Step",
    "Stopped",
    "TestBegan",
    "Watcher",
    "calibrations_due",
    "close_review",
    "log_in",
    "open_reviews",
]

_HOMES = {
    "Aim": "procedures.aim",
    "Bench": "bench.api",
    "Event": "bench.station.events",
    "LotBegan": "bench.station.events",
    "LotResult": "bench.records.entries",
    "Notice": "bench.station.events",
    "Override": "bench.records.entries",
    "Plan": "bench.jobs.lots.plan",
    "Progress": "procedures.progress",
    "Records": "bench.records.store",
    "Result": "bench.records.entries",
    "Sample": "procedures.rig",
    "Simulation": "bench.station.simulation.site",
    "StationFile": "bench.station.site",
    "Step": "bench.station.events",
    "Stopped": "bench.station.events",
    "TestBegan": "bench.station.events",
    "Watcher": "bench.station.events",
    "calibrations_due": "bench.station.calibration.standing",
    "close_review": "bench.api",
    "log_in": "bench.lab.accounts",
    "open_reviews": "bench.jobs.lots.reviews",
}


def __getattr__(name: str) -> object:
    # Imported on first use, so that `qcbench limits` does not load a database library.
    if name not in _HOMES:
        raise AttributeError(f"module 'bench' has no attribute '{name}'")
    try:
        return getattr(import_module(_HOMES[name]), name)
    except ImportError as error:
        from bench.clashes import clash_behind

        if clash := clash_behind(str(error)):
            raise ImportError(clash) from None
        raise
