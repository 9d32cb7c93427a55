"""The protocol of the largest lot of belts that the standard allows, from the command line."""

import os
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from bench import Bench, Plan, Records, Simulation
from tests.benchmarks.figures import Figure, show
from tests.benchmarks.yardstick import Yardstick

PLAN = Plan(
    part="C-2500 T",
    lot="LARGE",
    size=1000,
    checks=("length", "seating", "appearance", "corner_radii"),
    options={"set_size": 3},
)


def measure() -> Iterator[Figure]:
    with TemporaryDirectory() as folder:
        with Records(folder) as records:
            lot = Bench(Simulation(specimen={"length_sd_mm": 6}), records).inspect(PLAN)
        assert len(lot.results) == PLAN.size
        for kind, language in (("pdf", "en"), ("pdf", "ru"), ("html", "ru")):
            file = Path(folder, f"protocol.{kind}")
            arguments = ["report", lot.id, "--out", file, "--data", folder, "--lang", language]
            with Yardstick() as yardstick:
                wall_s, processor_s = min(_timed(arguments) for _attempt in range(3))
            detail = f"{wall_s:.2f} s by the wall clock, {file.stat().st_size / 1e3:.0f} kB"
            what = f"Protocol of 1,000 belts, {kind}, {language}: processor time"
            yield Figure(
                what, processor_s, "s", at_most=3, detail=detail, slowness=yardstick.slowness
            )


def _timed(arguments):
    began, used = time.perf_counter(), sum(os.times()[2:4])
    subprocess.run([sys.executable, "-m", "bench", *arguments], check=True, capture_output=True)
    return time.perf_counter() - began, sum(os.times()[2:4]) - used


if __name__ == "__main__":
    show(measure())
