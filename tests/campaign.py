"""Procedures × instruments × faults × times, drawn from a seed and held against the truth."""

from contextlib import contextmanager
from dataclasses import dataclass, replace
from decimal import Decimal
from random import Random
from unittest.mock import patch

from acceptance import BadInput, Limit, Source
from bench import Bench, Simulation
from bench.station.events import Stopped
from procedures import Sample
from simulators.equipment import AXES, CELLS
from simulators.faults.fault import KINDS
from simulators.physics.belt import SECTIONS
from tests.support import BELT, SPRING, is_at_rest

RUN_IN_H = 1
LONGEST_S = 4 * 3600


@dataclass(frozen=True)
class Case:
    procedure: str
    part: str
    seconds: float
    """About how long it takes."""
    good: list
    bad: list
    """Both lie near the limits, where a fault could tip them over."""
    builds: list
    options: dict


_BELT = Case(
    "belt-length",
    BELT,
    11,
    [{"length_mm": 2488.2}, {"length_mm": 2516.8}],
    [{"length_mm": 2486.8}, {"length_mm": 2518.2}],
    [{}, {}, {"axis": "none"}, {"spindle": "delta-ms300"}],
    {},
)
_SPRING = Case(
    "spring-force",
    SPRING,
    16,
    [{"rate_factor": 0.912}, {"rate_factor": 1.088}],
    [{"rate_factor": 0.888}, {"rate_factor": 1.112}],
    [{}],
    {},
)
_ENDURANCE = Case(
    "spring-endurance", SPRING, 35, [{}], [{"breaks_at_cycles": 9}], [{}], {"cycles": 8}
)
_RUN_IN = Case(
    "belt-run-in",
    BELT,
    3700 * RUN_IN_H,
    [{"elongation_percent": 2.3}, {"elongation_percent": 1, "breaks_at_h": 1.3 * RUN_IN_H}],
    [{"elongation_percent": 2.7}, {"elongation_percent": 1, "breaks_at_h": 0.9 * RUN_IN_H}],
    [
        {"poll_s": 3, "axis": axis, "elongation_from_gauge": gauge}
        for axis in ("tmcl", "none")
        for gauge in (False, True)
    ],
    {},
)
CASES = [
    *[_BELT] * 5,
    *[_SPRING] * 3,
    replace(_SPRING, part="3x25x57,8 D81-6-73"),
    _ENDURANCE,
    _RUN_IN,
]


class Hung(BaseException):
    pass


@contextmanager
def short_run_in():
    """Belts of which one hour is asked, not two hundred."""
    limit = Limit("running_time", "h", None, Decimal(RUN_IN_H), None, Source("test", "", "given"))
    section = replace(SECTIONS["C"], hours_per_m=RUN_IN_H / 2.5)
    with (
        patch("acceptance.belts.belt.running_time", return_value=limit),
        patch.dict(SECTIONS, C=section),
    ):
        yield


def draw_fault(chance, case):
    kind = chance.choice(list(KINDS))
    # Half of a long test's faults strike while it is being set up.
    within_s = case.seconds if chance.random() < 0.5 else min(case.seconds, 16)
    lasts = chance.choice(["", "", "+0.3s", "+1s", "+5s", f"+{case.seconds / 3:.0f}s", "+forever"])
    return f"{kind}:{chance.choice(KINDS[kind])}@{chance.uniform(0, within_s):.2f}s{lasts}"


def trial(seed, records):
    """The verdict of one drawn run, and whatever about it was unsafe or untrue."""
    chance = Random(seed)
    while True:
        case, conforms = chance.choice(CASES), chance.random() < 0.5
        build = {"force": chance.choice(list(CELLS)), "axis": chance.choice(list(AXES))}
        build |= chance.choice(case.builds)
        specimen = chance.choice(case.good if conforms else case.bad)
        site = Simulation(seed, None, specimen, build, [draw_fault(chance, case)])
        try:
            return _held_to_account(site, case, conforms, records)
        except BadInput:  # This rig has no such instrument, or one that does not suit.
            continue


def _held_to_account(site, case, conforms, records):
    stops = []

    def watch(event):
        if isinstance(event, Stopped):
            stops.append((event.confirmed, is_at_rest(site.rig)))
        elif isinstance(event, Sample) and event.time_s > LONGEST_S:
            raise Hung

    with short_run_in():
        result = Bench(site, records, watchers=[watch]).run(
            case.procedure, case.part, options=case.options
        )
    rig, [(confirmed, at_rest)] = site.rig, stops
    rig.clock.sleep(30)
    wrongs = {
        "a bad part passed": result.verdict == "pass" and not conforms,
        "a good part failed": result.verdict == "fail" and conforms,
        "a moving motor was reported stopped": confirmed and not at_rest,
        "a motor was left running": not is_at_rest(rig),
        "the force limit was passed": rig.frame.peak_force_n > rig.capacity_n,
        "an internal fault": "Internal" in (result.problem or ""),
    }
    story = f"{case.procedure} {site.specimen} {site.build} {site.faults}: {result.problem}"
    return result.verdict, [f"{wrong}: {story}" for wrong, so in wrongs.items() if so]
