"""Simulated work against the first release. Both run at once, so they meet the same machine."""

import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from statistics import fmean

from tests.benchmarks.figures import Figure, show
from tests.benchmarks.processes import ROOT, cost_of, release

WORKLOADS = Path(__file__).with_name("workloads.py")
POLLS = "A poll takes half as long on the bench as it did, so a belt has twice as many to simulate."
RUN_IN = "Each poll now goes through the cell's filter and the checks on lag and evidence."


def processor_s(job, sizes, source):
    out = cost_of(sys.executable, WORKLOADS, job, *sizes, source=source).out
    return fmean(map(float, out.split()))


def measure() -> Iterator[Figure]:
    for what, job, sizes, why in (
        ("1,000 simulated belts", "lots", [10], POLLS),
        ("A simulated run-in of 200 h", "run-in", [200] * 2, RUN_IN),
    ):
        with ThreadPoolExecutor() as pool:
            now_s, then_s = pool.map(partial(processor_s, job, sizes), (ROOT, release()))
        detail = f"{now_s:.1f} s against {then_s:.1f} s of processor time"
        title = f"{what}, over the first release"
        yield Figure(title, now_s / then_s, "×", 1.2, detail=detail, why=why)


if __name__ == "__main__":
    show(measure())
