"""The largest lot of belts that the standard allows, simulated from the command line."""

import json
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.benchmarks.bench_release import POLLS
from tests.benchmarks.figures import Figure, show
from tests.benchmarks.processes import QCBENCH, cost_of
from tests.benchmarks.yardstick import Yardstick

BELTS = 1000
PLAN = f'part = "C-2500 T"\nlot = "LARGE"\nsize = {BELTS}\n'


def measure() -> Iterator[Figure]:
    with TemporaryDirectory() as folder:
        plan = Path(folder, "plan.toml")
        plan.write_text(PLAN, encoding="utf-8")
        with Yardstick() as yardstick:
            cost = cost_of(*QCBENCH, "lot", plan, "--simulate", "--data", folder, "--json")
        stored_mb = sum(file.stat().st_size for file in Path(folder).iterdir()) / 1e6
    assert len(json.loads(cost.out)["results"]) == BELTS
    what, detail = f"Lot of {BELTS:,} belts", f"{cost.wall_s:.1f} s by the wall clock"
    title, slowness = f"{what}: processor time, with start-up", yardstick.slowness
    yield Figure(title, cost.processor_s, "s", 15, detail=detail, slowness=slowness, why=POLLS)
    yield Figure(f"{what}: peak of resident memory", cost.peak_mb, "MB", 150)
    yield Figure(f"{what}: store, with every trace", stored_mb, "MB", 150)


if __name__ == "__main__":
    show(measure())
