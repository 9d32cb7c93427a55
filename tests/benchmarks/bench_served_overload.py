"""From the force crossing its limit to the stop frame, on a rig served in real time.

The bench is a process of its own, and inspects a lot of springs. Both moments are taken at the
devices. The force crosses just after the cell has taken a reading, which is the worst moment.
The times include this computer's delays, so it is `overload` that is held to the target.
"""

import subprocess
import time
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from random import Random
from statistics import median
from tempfile import TemporaryDirectory

from bench import Simulation
from bench.station.simulation.served import serve
from tests.benchmarks.figures import Figure, show
from tests.benchmarks.processes import QCBENCH
from tests.benchmarks.tapping import tap_stops, wait_until
from tests.support import SPRING

OVERLOADS = 40
PLAN = f'part = "{SPRING}"\nlot = "1"\nsize = 1000\n'


class Overloads:
    """When it is armed, the reading after the next one at speed is a tenth over the limit."""

    def __init__(self, served):
        self.armed = False
        self.struck_s = 0.0
        self._crossed = False
        self._over_n = 1.1 * served.station["limits"]["force_n"]
        self._carriage = served.rig.frame.carriage
        served.rig.sensors["force"].shown = self._show

    def _show(self, force_n):
        if self._crossed:
            self.armed = self._crossed = False
            return self._over_n
        if self.armed and abs(self._carriage.actual()[1]) >= 10:
            self._crossed, self.struck_s = True, time.perf_counter()
        return force_n


def _stop_s(overloads, stops_s, chance):
    time.sleep(chance.uniform(0.2, 0.4))
    overloads.armed = True
    wait_until(lambda: not overloads.armed and stops_s[-1] > overloads.struck_s)
    return next(each for each in stops_s if each > overloads.struck_s) - overloads.struck_s


def _measure_at(baud):
    with ExitStack() as stack:
        folder = Path(stack.enter_context(TemporaryDirectory()))
        simulation = Simulation(build={"baud": baud})
        served = stack.enter_context(
            serve("spring", folder / "station.toml", simulation, part=SPRING, pty=True)
        )
        overloads, stops_s = Overloads(served), tap_stops(served.rig.devices["axis"])
        (folder / "plan.toml").write_text(PLAN, encoding="utf-8")
        arguments = ("lot", folder / "plan.toml", "--station", served.path, "--data", folder)
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        bench = stack.enter_context(subprocess.Popen([*QCBENCH, *arguments], **quiet))
        stack.callback(bench.terminate)
        chance = Random(0)
        delays_ms = [1000 * _stop_s(overloads, stops_s, chance) for _each in range(OVERLOADS)]
    what = f"Overload to the stop frame in real time, worst of {OVERLOADS}, at {baud} baud"
    return Figure(what, max(delays_ms), "ms", detail=f"median {median(delays_ms):.1f}")


def measure() -> Iterator[Figure]:
    yield from map(_measure_at, (115_200, 9600))


if __name__ == "__main__":
    show(measure())
