"""Bench time for one part of a lot, against the least that the simulated rig allows."""

import math
from collections.abc import Iterator
from statistics import fmean
from tempfile import TemporaryDirectory

from bench import Bench, Plan, Records, Simulation
from simulators.rig import Build
from tests.benchmarks.figures import Figure, show
from tests.support import BELT, SPRING

SPEED_MM_S, ACCELERATION_MM_S2 = 40, 400
SPINDLE_RPS, SPINDLE_RPS2 = 2, 10
BELT_SETTLING_S = 0.45
"""Three time constants of its creep."""
SPRING_SETTLING_S = 0.3
CELL_S = Build.cell_response_s + Build.cell_refresh_s
READINGS = 3
"""That must wait for the cell: the zero, the load, and the zero's return."""


def move_s(distance, speed=SPEED_MM_S, acceleration=ACCELERATION_MM_S2):
    if distance < speed**2 / acceleration:
        return 2 * math.sqrt(distance / acceleration)
    return distance / speed + speed / acceleration


def least_for_belt(loading_mm):
    """Out to 900 mm centres, five turns, settling, and back."""
    return 2 * move_s(900 - loading_mm) + move_s(5, SPINDLE_RPS, SPINDLE_RPS2) + BELT_SETTLING_S


def least_for_spring(loading_mm):
    """From 120 mm to 73.35 mm: three pre-setting strokes and the measuring one, each way."""
    return 2 * move_s(loading_mm - 73.35) + 6 * move_s(120 - 73.35) + SPRING_SETTLING_S


def measure() -> Iterator[Figure]:
    for name, part, least in (("belt", BELT, least_for_belt), ("spring", SPRING, least_for_spring)):
        for baud in (115_200, 9600):
            with TemporaryDirectory() as folder, Records(folder) as records:
                bench = Bench(Simulation(build={"baud": baud}), records)
                # The first part also pays for connecting, and for bringing the fixture up.
                first, *later = bench.inspect(Plan(part=part, lot="1", size=51)).results
                least_s = least(next(records.trace(later[0])).span_mm) + READINGS * CELL_S
            taken_s = fmean(result.duration_s for result in later)
            what = f"Bench time for a {name} over the rig's least, at {baud} baud"
            detail = f"{taken_s:.2f} s, {least_s:.2f} s; the first part {first.duration_s:.1f} s"
            yield Figure(what, taken_s / least_s, "×", 1.2, detail=detail)


if __name__ == "__main__":
    show(measure())
