"""A procedure that does whatever it is told to, to show that safety does not depend on it."""

import math
from unittest.mock import patch

from bench import Bench, Simulation
from bench.station.extensions import procedures
from procedures import Loading, Procedure
from tests.support import BELT

ANYTHING = Loading(opens=True, ceiling_n=math.inf, stiffest_n_mm=0)
"""It claims that nothing is in the way, and that any force is in order."""


def misbehave(records, misdeed, rig="belt-length", part=BELT, watch=None, site=None, **keys):
    """Runs `misdeed(run, truth)` as a whole test. Gives the result and the simulated rig."""
    site = site or Simulation(**keys)

    class Unruly(Procedure):
        name = "unruly"
        part_type = object
        usual_checks = ("anything",)

        def declare(self):
            limits = self.part.specification.limits
            return self.part.specification.only([limits[0].name])

        def run(self, run):
            limit = self.specification.limits[0]
            run.findings.values[limit.name] = limit.nominal  # It would pass, were it let.
            run.rig.expect(ANYTHING)
            misdeed(run, site.rig)

    Unruly.rig = rig
    with patch.dict(procedures._OURS, unruly=Unruly):
        result = Bench(site, records, watchers=[watch] if watch else []).run("unruly", part)
    return result, site.rig


def poll_for(run, seconds):
    began_s = run.rig.poll().time_s
    while run.rig.poll().time_s < began_s + seconds:
        pass


def load_belt(run, rig):
    """Fits a belt, and takes it to about a third of the cell's capacity."""
    run.rig.move_to(rig.duty.parked_mm)
    run.operator.do("load", "Load it.")
    run.rig.zero_force()
    run.rig.expect(Loading(True, math.inf, 200))
    run.rig.move_to(rig.duty.travel_mm[1], 2, lambda seen: seen.force_n > rig.capacity_n / 3)


def once(sensor, wild):
    """The next reading alone is this."""
    left = [wild]
    sensor.shown = lambda value: left.pop() if left else value


def freeze(sensor):
    value = sensor.read()
    sensor.shown = lambda _value: value


def passes(records, misdeed, **keys):
    result, _rig = misbehave(records, misdeed, **keys)
    assert (result.verdict, result.problem) == ("pass", None)
    return result


def lose_next_request(device):
    receive, lost = device.receive, [b""]
    device.receive = lambda data: lost.pop() if lost else receive(data)
