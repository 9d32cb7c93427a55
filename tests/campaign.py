"""Rigs × drivers × lags × faults × true values, drawn from a seed and held against the truth.

python -m tests.campaign faulty 0 20000
python -m tests.campaign healthy 0 5000
"""

import sys
from collections import Counter
from contextlib import contextmanager
from dataclasses import dataclass, replace
from decimal import Decimal
from random import Random
from tempfile import TemporaryDirectory
from unittest.mock import patch

from acceptance import BadInput, Limit, Source
from bench import Bench, Records
from bench.station.events import Stopped
from procedures import Sample
from simulators.equipment import AXES, CELLS, GAUGES, INVERTERS, SPINDLES
from simulators.faults.fault import KINDS
from simulators.physics.belt import SECTIONS
from tests.lags import Lagging, delayed, first_order
from tests.support import BELT, DRAWING, SPRING, is_at_rest

RUN_IN_H = 1
LONGEST_S = 4 * 3600
FAULTS = {
    "drift": lambda chance: f"={chance.choice([-1, 1]) * chance.uniform(2, 200):.1f}",
    "zero-shift": lambda chance: f"={chance.choice([-1, 1]) * 10 ** chance.uniform(0, 1.8):.1f}",
    "datum-slip": lambda chance: f"={chance.choice([-1, 1]) * 10 ** chance.uniform(-0.8, 1):.2f}",
}
"""Those that have a size, and do not go away again."""


@dataclass(frozen=True)
class Case:
    procedure: str
    part: str | dict
    seconds: float
    """About how long it takes."""
    specimen: object
    """Draws one that lies near a limit, on either side, where a fault could tip it over."""
    truth: object
    """The true values of the piece that the operator loaded."""
    options: dict


def _near(chance, limits, nearest, furthest):
    return chance.choice(limits) + chance.choice([-1, 1]) * chance.uniform(nearest, furthest)


def _spring_truth(piece, _specimen, limits):
    return {"control_force": piece.true_force_n(float(limits["control_height"].nominal))}


def _run_in(chance):
    if chance.random() < 0.5:
        return {"elongation_percent": _near(chance, [2.5], 0.1, 0.3)}
    return {"elongation_percent": 1, "breaks_at_h": RUN_IN_H * chance.choice([0.5, 0.85, 1.3])}


_BELT = Case(
    "belt-length",
    BELT,
    25,
    lambda chance: {"length_mm": _near(chance, [2487.5, 2517.5], 0, 1.5)},
    lambda piece, _specimen, _limits: {"length": piece.length_mm},
    {},
)
_SPRING = Case(
    "spring-force",
    SPRING,
    25,
    lambda chance: {"rate_factor": _near(chance, [0.9, 1.1], 0, 0.015)},
    _spring_truth,
    {},
)
_ENDURANCE = Case(
    "spring-endurance",
    SPRING,
    45,
    lambda chance: {"breaks_at_cycles": chance.choice([8, 1000])},
    lambda _piece, specimen, _limits: {"cycles": specimen["breaks_at_cycles"] - 4},
    {"cycles": 8},
)
_RUN_IN = Case(
    "belt-run-in",
    BELT,
    3700 * RUN_IN_H,
    _run_in,
    lambda piece, specimen, _limits: {
        "elongation": 100 * (piece.outer_mm / 2526 - 1),  # 2500 mm, and 26 more outside.
        "running_time": specimen.get("breaks_at_h", 1.5 * RUN_IN_H),
    },
    {},
)
_NARROW_BELT = replace(
    _BELT,
    part="SPA 1250",
    specimen=lambda chance: {"length_mm": _near(chance, [1237.5, 1262.5], 0, 1.5)},
)
_DRAWN_SPRING = replace(
    _SPRING,
    part=DRAWING,
    specimen=lambda chance: {"free_height_mm": _near(chance, [118.5, 121.5], 0, 0.3)},
    truth=lambda piece, _specimen, _limits: {"free_height": piece.free_height_mm},
)
CASES = [*[_BELT] * 8, *[_NARROW_BELT] * 2, *[_SPRING] * 5, _DRAWN_SPRING]
CASES += [*[replace(_SPRING, part="3x25x57,8 D81-6-73")] * 2, _ENDURANCE, _RUN_IN]


STANDS = [
    {"axis": "none"},
    {"axis": "none", "displacement": "none"},
    {"axis": "none", "stand": "mark10-stand"},
    {"axis": "mark10-stand", "stand": "mark10-stand"},
]
SHAPES = [None, first_order, delayed]
"""Of a cell's response. With none, it is the simulator's own moving average."""


class Hung(BaseException):
    pass


@contextmanager
def short_run_in(hours=1):
    """Belts of which this is asked, and not two hundred hours."""
    limit = Limit("running_time", "h", None, Decimal(hours), None, Source("test", "", "given"))
    section = replace(SECTIONS["C"], hours_per_m=hours / 2.5)
    with (
        patch("acceptance.belts.belt.running_time", return_value=limit),
        patch.dict(SECTIONS, C=section),
    ):
        yield


def draw_build(chance, case):
    build = {
        "force": chance.choice(list(CELLS)),
        "displacement": chance.choice(list(GAUGES)),
        "axis": chance.choice(list(AXES)),
        "cell_response_s": round(chance.choice([0.05, 0.2, 1]) * chance.random(), 3),
        "cell_refresh_s": round(chance.choice([0.02, 0.1, 0.5]) * chance.random(), 3),
        "states_response": chance.random() < 0.5,
        "usb_latency_s": chance.choice([0, 0.016]),
    }
    if case.procedure.startswith("belt"):
        build["axis"] = chance.choice([*AXES, "none"])
        build["spindle"] = chance.choice([*SPINDLES, "none"])
        build["coast_s"] = chance.choice([0.5, 5, 20])
        build["pulleys"] = chance.choice([2, 2, 4])
    elif chance.random() < 0.5:
        build |= chance.choice(STANDS if case.procedure == "spring-force" else STANDS[-1:])
    if case is _SPRING and chance.random() < 0.2:
        build["io"] = "modbus-io"
    if case is _RUN_IN:
        build |= {
            "spindle": chance.choice(INVERTERS),
            "poll_s": 3,
            "elongation_from_gauge": chance.random() < 0.5,
        }
    return build


def draw_fault(chance, case, build):
    roles = [
        role
        for role in ("force", "displacement", "axis", "spindle", "io")
        if build.get(role, "none") != "none"
    ]
    kind = chance.choice([kind for kind, strikes in KINDS.items() if set(strikes) & set(roles)])
    role = chance.choice([each for each in KINDS[kind] if each in roles])
    # Half of a long test's faults strike while it is being set up.
    within_s = case.seconds if chance.random() < 0.5 else min(case.seconds, 25)
    slower = 1 + build["cell_response_s"] + 2 * build["cell_refresh_s"]
    slower *= 3 if build["axis"] in ("none", "grbl", "mark10-stand") else 1
    when = f"@{chance.uniform(0, within_s * slower if within_s < 100 else within_s):.2f}s"
    if kind in FAULTS:
        return _lasting(f"{kind}{FAULTS[kind](chance)}", when, build)
    if kind == "left-in" or (kind == "slip" and case is not _RUN_IN):
        return kind
    lasts = chance.choice(["", "", "+0.3s", "+1s", "+5s", f"+{case.seconds / 3:.0f}s", "+forever"])
    return f"{kind}:{role}{when}{lasts}"


def _lasting(fault, when, build):
    if not fault.startswith("datum-slip"):
        return fault + when
    # With no axis, or before the gauge is first read, only a master shows it: docs/safety.md.
    if build["axis"] == "none" or "stand" in build:
        return "wild:displacement" + when
    return fault + (when if float(when[1:-1]) > 6 else "@load")


def trial(seed, records, faulty=True):
    """The verdict of one drawn run, and whatever about it was unsafe or untrue."""
    chance = Random(seed)
    while True:
        case = chance.choice(CASES)
        build = draw_build(chance, case)
        faults = [
            draw_fault(chance, case, build) for _fault in range(faulty * chance.randint(1, 3))
        ]
        site = Lagging(seed, None, case.specimen(chance), build, faults)
        if not build["states_response"] and (shape := chance.choice(SHAPES)):
            # A first-order filter has all but arrived after three of its time constants.
            site.spoil = shape(build["cell_response_s"] / (1 if shape is delayed else 3) + 0.001)
            build["cell_response_s"] = 0
        try:
            return _held_to_account(site, case, records)
        except BadInput:  # An instrument that does not suit the part.
            continue


def _held_to_account(site, case, records):
    stops, pieces = [], []

    def watch(event):
        if isinstance(event, Stopped):
            stops.append((event.confirmed, is_at_rest(site.rig)))
            pieces.append(site.rig.frame.specimen)
        elif isinstance(event, Sample) and event.time_s > LONGEST_S:
            raise Hung

    with short_run_in(RUN_IN_H):
        result = Bench(site, records, watchers=[watch]).run(
            case.procedure, case.part, options=case.options
        )
    rig, [(confirmed, at_rest)] = site.rig, stops
    rig.clock.sleep(30)
    inside = _margins(result, case, site, pieces[0]) if result.verdict in ("pass", "fail") else []
    wrongs = {
        "a bad part passed": result.verdict == "pass" and min(inside) < -1,
        "a good part failed": result.verdict == "fail" and min(inside) > 1,
        "a moving motor was reported stopped": confirmed and not at_rest,
        "a motor was left running": not is_at_rest(rig),
        "the force limit was passed": rig.frame.peak_force_n > rig.capacity_n,
        "a part in the wrong bin": bool(rig.io)
        and not set(site.feeder.bins.values()) <= {result.bin},
        "an internal fault": "Internal" in (result.problem or ""),
    }
    drawn = f"{case.procedure} {case.part} {site.specimen} {site.build} {site.faults}"
    story = f"seed {site.seed}: {drawn}: {result.problem} {inside}"
    if not site.faults and result.verdict not in ("pass", "fail"):
        wrongs["no verdict on a healthy bench"] = True
    return result.verdict, [f"{wrong}: {story}" for wrong, so in wrongs.items() if so]


def _margins(result, case, site, piece):
    """How far inside its limits each true value lies, in its own expanded uncertainties."""
    taken = {each.name: each for each in result.measurements}
    limits = {name: each.limit for name, each in taken.items()}
    margins = []
    for name, true in case.truth(piece, site.specimen, limits).items():
        lower, upper = (
            float(end) for end in (limits[name].lower or "-inf", limits[name].upper or "inf")
        )
        margins.append(min(true - lower, upper - true) / float(taken[name].uncertainty or 1e-9))
    return margins


def main(kind, first, last):
    verdicts, wrong = Counter(), Counter()
    with TemporaryDirectory() as folder, Records(folder) as records:
        for seed in range(int(first), int(last)):
            verdict, wrongs = trial(seed, records, kind == "faulty")
            verdicts[str(verdict)] += 1
            wrong.update(each.partition(":")[0] for each in wrongs)
            for each in wrongs:
                print(each, flush=True)
    print(dict(verdicts), dict(wrong))
    return bool(wrong)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
