"""The kinds of rig, each sized for the part that it is to test."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

from simulators.physics.spring import Rating, Winding
from simulators.rig import Build, Duty
from simulators.specimens import BeltSize, DriveSize, Size

_WIDE_RANGE_DIVISIONS = 100_000
"""One cell for parts large and small must be as fine as the best indicators are."""


def _belt_length(size: Size, build: Build) -> Duty:
    assert isinstance(size, BeltSize)
    section = size.make
    return _belt_machine(size, build, section.measuring_pulley_mm, section.measuring_load_n)


def _belt_run_in(size: Size, build: Build) -> Duty:
    assert isinstance(size, BeltSize)
    section = size.make
    machine = _belt_machine(size, build, section.running_pulley_mm, section.running_load_n)
    return replace(machine, spindle="delta-ms300", rpm=1.05 * section.rpm, runs_in=True)


def _belt_machine(size: BeltSize, build: Build, pulley_mm: float, force_n: float) -> Duty:
    strands_mm = (size.length_mm - math.pi * pulley_mm) / 2
    fixed_mm = round(strands_mm / 3) if build.pulleys == 4 else 0
    centres_mm = strands_mm - fixed_mm
    reach_mm = 0.06 * size.length_mm + 30
    return Duty(
        force_n=force_n,
        travel_mm=(round(centres_mm - reach_mm), round(centres_mm + reach_mm)),
        parked_mm=centres_mm - 0.009 * size.length_mm - 16,
        cell="laumas",
        gauge_step_mm=0.005,
        spindle="tmcl",
        rpm=120,
        fixed_centres_mm=fixed_mm,
    )


def _spring(size: Size, _build: Build) -> Duty:
    assert isinstance(size, Winding | Rating)
    force_n = size.working_force_n
    longest_mm = 1.3 * size.free_height_mm + 2 * size.extends * force_n / size.rate_n_mm + 10
    return Duty(
        force_n=force_n,
        travel_mm=(1, math.ceil(longest_mm)),
        parked_mm=size.free_height_mm * (0.8 if size.extends else 1.2),
        cell="mark10",
        gauge_step_mm=0.0005,
        has_wheel=True,
    )


def _belt_tension(size: Size, _build: Build) -> Duty:
    assert isinstance(size, DriveSize)
    travel_mm = (0, math.ceil(2 * size.deflection_mm))
    return Duty(2 * size.force_n, travel_mm, 0, cell="mark10", gauge_step_mm=0.001, by_hand=True)


def _gauging(_size: Size, _build: Build) -> Duty:
    return Duty(1, travel_mm=(0, 20), parked_mm=0, cell="", gauge_step_mm=0.0001, by_hand=True)


def spanning(duties: Sequence[Duty]) -> Duty:
    """The first duty, widened to take in the rest."""
    return replace(
        duties[0],
        divisions=duties[0].divisions if len(duties) == 1 else _WIDE_RANGE_DIVISIONS,
        force_n=max(duty.force_n for duty in duties),
        travel_mm=(min(d.travel_mm[0] for d in duties), max(d.travel_mm[1] for d in duties)),
        rpm=max(duty.rpm for duty in duties),
    )


DUTIES: dict[str, Callable[[Size, Build], Duty]] = {
    "belt-length": _belt_length,
    "belt-run-in": _belt_run_in,
    "belt-tension": _belt_tension,
    "spring": _spring,
    "gauging": _gauging,
}
