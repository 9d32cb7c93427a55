"""Simulated parts whose true values lie near their limits, measured under a guard band."""

from dataclasses import dataclass
from random import Random
from statistics import NormalDist

from acceptance import Measurement, parse_part
from bench import Bench, Plan, Simulation
from bench.station.simulation.orders import order_for

BELTS = ("A-1600 T", "ISO-B-2000 T", "C-2500 T", "D-4000 T", "E-5000 T")
SPRINGS = ("4x32x120 D81-5-73", "1,2x10x36 D81-5-73")

_WITHIN = {"length": 0.0001, "control_force": 0.002}
"""How far from a limit a part may lie, as a share of the nominal: one or two uncertainties."""
_PHI = NormalDist().cdf


@dataclass(frozen=True)
class Piece:
    truth: float
    taken: Measurement

    @property
    def covered(self):
        return abs(float(self.taken.value) - self.truth) <= self.taken.uncertainty

    @property
    def beyond(self):
        """How far out of tolerance it truly is. It is negative for a good part."""
        limit = self.taken.limit
        return max(float(limit.lower) - self.truth, self.truth - float(limit.upper))

    def accepted(self, guarded):
        judged = self.taken if guarded else self.taken.limit.judge(self.taken.value)
        return judged.verdict == "pass"

    def chance_of_acceptance(self, guarded):
        """JCGM 106, for a normal error whose deviation is half the stated uncertainty."""
        uncertainty = float(self.taken.uncertainty)
        return _PHI(-(self.beyond + guarded * uncertainty) / (uncertainty / 2))


def measure_near_limits(records, designations, rigs, each, **build):
    """Every rig has errors of its own, which all the parts measured on it share."""
    pieces = []
    for seed in range(rigs):
        part = parse_part(designations[seed % len(designations)])
        limit, chance = part.specification.limits[0], Random(f"parts:{seed}")
        reach = _WITHIN[limit.name] * limit.target
        truths = [
            float(chance.choice((limit.lower, limit.upper))) + chance.uniform(-reach, reach)
            for _piece in range(each)
        ]
        specimen = dict(_ordered(part, unit, truth) for unit, truth in enumerate(truths, start=1))
        bench = Bench(Simulation(seed, specimen=specimen, build=build), records)
        plan = Plan(part=part.designation, lot=str(seed), size=each, decision_rule="guard-band")
        taken = [result.measurements[0] for result in bench.inspect(plan).results]
        pieces += [Piece(*pair) for pair in zip(truths, taken, strict=True)]
    return pieces


def coverage(pieces):
    return sum(piece.covered for piece in pieces) / len(pieces)


def false_accepts(pieces, guarded):
    """As many as there were, and as many as theory expects from the stated uncertainties."""
    bad = [piece for piece in pieces if piece.beyond > 0]
    found = sum(piece.accepted(guarded) for piece in bad)
    return found, sum(piece.chance_of_acceptance(guarded) for piece in bad)


def _ordered(part, unit, truth):
    if part.specification.limits[0].name == "length":
        return f"{unit}:length_mm", truth
    winding, _traits = order_for(part)
    deflection_mm = abs(float(part.control_height_mm) - winding.free_height_mm)
    return f"{unit}:rate_factor", truth / (winding.rate_n_mm * deflection_mm)
