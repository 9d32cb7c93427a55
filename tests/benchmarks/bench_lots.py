"""A large simulated lot from the command line, and how successive lots in one process scale."""

import json
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.benchmarks.figures import Figure, show
from tests.benchmarks.processes import QCBENCH, cost_of

BELTS = 1000
PLAN = f'part = "C-2500 T"\nlot = "LARGE"\nsize = {BELTS}\n'
LOT_SIZE, USUAL_LOTS = 100, 5

_SUCCESSIVE = """
import sys, time
from bench import Bench, Plan, Records, Simulation
size, lots = map(int, sys.argv[2:])
with Records(sys.argv[1]) as records:
    bench = Bench(Simulation(specimen={"length_sd_mm": 2}), records)
    bench.run("belt-length", "C-2500 T")
    began_s = time.process_time()
    for lot in range(lots):
        assert len(bench.inspect(Plan(part="C-2500 T", lot=str(lot), size=size)).results) == size
    print(time.process_time() - began_s)
"""


def successive(lots):
    """Processor seconds with no start-up in them, and the peak of memory in MB."""
    with TemporaryDirectory() as folder:
        cost = cost_of(sys.executable, "-c", _SUCCESSIVE, folder, LOT_SIZE, lots)
    return float(cost.out), cost.peak_mb


def large_lot() -> Iterator[Figure]:
    with TemporaryDirectory() as folder:
        plan = Path(folder, "plan.toml")
        plan.write_text(PLAN, encoding="utf-8")
        cost = cost_of(*QCBENCH, "lot", plan, "--simulate", "--data", folder, "--json")
        stored_mb = sum(file.stat().st_size for file in Path(folder).iterdir()) / 1e6
    assert len(json.loads(cost.out)["results"]) == BELTS
    what, detail = "Lot of 1,000 belts", f"{cost.processor_s:.1f} s of processor time"
    yield Figure(f"{what}: time, with start-up", cost.wall_s, "s", 15, detail=detail)
    yield Figure(f"{what}: peak of resident memory", cost.peak_mb, "MB", 150)
    yield Figure(f"{what}: store, with every trace", stored_mb, "MB", 150)


def measure() -> Iterator[Figure]:
    yield from large_lot()
    # The short run is made before and after the long one, in case the machine's pace drifts.
    (before_s, usual_mb), (long_s, long_mb), (after_s, _mb) = (
        successive(times * USUAL_LOTS) for times in (1, 10, 1)
    )
    usual_s = (before_s + after_s) / 2
    what = f"{10 * USUAL_LOTS} lots of {LOT_SIZE} belts against {USUAL_LOTS}"
    detail = f"{long_s:.1f} s against {usual_s:.2f} s"
    yield Figure(f"{what}: processor time", long_s / usual_s, "×", 11, detail=detail)
    detail = f"peaks of {usual_mb:.1f} and {long_mb:.1f} MB"
    yield Figure(f"{what}: memory gained", long_mb - usual_mb, "MB", 3, detail=detail)


if __name__ == "__main__":
    show(measure())
