"""The jobs of `qcbench demo`. Their plans are examples to copy."""

from collections.abc import Callable
from pathlib import Path

from bench.api import Bench
from bench.jobs.lots.plan import Plan
from bench.records.entries import LotResult, Result

Demonstration = Callable[[Bench], Result | LotResult]


def _lot(name: str) -> Demonstration:
    return lambda bench: bench.inspect(Plan.load(Path(__file__).with_name(f"{name}.toml")))


def _run_in(bench: Bench) -> Result:
    return bench.run("belt-run-in", "Ремень А-1700 II ГОСТ 1284.1-89", "DEMO-R")


JOBS: list[tuple[Demonstration, dict[str, object]]] = [
    (
        _lot("belts"),
        {"length_mm": 2502, "length_sd_mm": 4, "4:length_mm": 2534, "9:length_mm": 2481},
    ),
    (_lot("springs"), {"rate_sd": 0.02, "3:rate_factor": 0.86, "6:rate_factor": 1.17}),
    (_run_in, {"elongation_percent": 1.6}),
]
"""Each with how its simulated specimens differ from nominal."""
