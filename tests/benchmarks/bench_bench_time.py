"""Bench time for one part of a lot, against the least that the simulated rig allows."""

import math
from collections.abc import Iterator
from statistics import fmean
from tempfile import TemporaryDirectory

from bench import Bench, Plan, Records, Simulation
from tests.benchmarks.figures import Figure, show
from tests.support import BELT, SPRING

SPEED_MM_S, ACCELERATION_MM_S2 = 40, 400
SPINDLE_RPS, SPINDLE_RPS2 = 2, 10
BELT_SETTLING_S = 0.45
"""Three time constants of its creep."""
SPRING_SETTLING_S = 0.3
KNOWN_MISSES = {("belt", 9600): 1.5}
"""There a poll takes up to 0.1 s on the wire, and each guarded step waits for one."""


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
                results = bench.inspect(Plan(part=part, lot="1", size=51)).results[1:]
                least_s = least(next(records.trace(results[0])).span_mm)
            taken_s = fmean(result.duration_s for result in results)
            what = f"Bench time for a {name} over the rig's least, at {baud} baud"
            detail, known = f"{taken_s:.2f} s, {least_s:.2f} s", KNOWN_MISSES.get((name, baud))
            yield Figure(what, taken_s / least_s, "×", 1.25, detail=detail, known_up_to=known)


if __name__ == "__main__":
    show(measure())
