"""Ten times the work: successive lots into one store, and the hours of one run-in.

The long job runs beside ten usual ones, so that any change in the machine's pace meets both.
"""

import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from statistics import fmean

from tests.benchmarks.figures import Figure, show
from tests.benchmarks.processes import cost_of
from tests.benchmarks.yardstick import Yardstick

FLAT_MB = 3
"""SQLite's cache of pages grows to 2 MB, and no further."""


def worked(job, sizes):
    """The mean of their processor seconds, and the peak of resident memory in MB."""
    cost = cost_of(sys.executable, "-m", "tests.benchmarks.workloads", job, *sizes)
    return fmean(map(float, cost.out.split())), cost.peak_mb


def growth(job, usual, least, title) -> Iterator[Figure]:
    with Yardstick() as yardstick, ThreadPoolExecutor() as pool:
        both = pool.map(worked, (job, job), ([usual] * 10, [10 * usual]))
        (usual_s, _usual_mb), (long_s, long_mb) = both
    _least_s, least_mb = worked(job, [least])
    what, detail = f"{10 * usual:,} {title}", f"{long_s:.1f} s against {usual_s:.2f} s"
    yield Figure(f"{usual} {title}: processor time", usual_s, "s", 10, slowness=yardstick.slowness)
    yield Figure(f"{what}: over {usual}", long_s / usual_s, "×", 11, detail=detail)
    detail = f"peaks of {long_mb:.1f} and {least_mb:.1f} MB"
    yield Figure(f"{what}: memory beyond {least}", long_mb - least_mb, "MB", FLAT_MB, detail=detail)


def measure() -> Iterator[Figure]:
    yield from growth("lots", 3, 3, "lots of 100 belts")
    yield from growth("run-in", 200, 20, "h of run-in, polled every 30 s")


if __name__ == "__main__":
    show(measure())
