"""From starting Python to its exit, against OpenHTF with a test of one phase."""

from collections.abc import Iterator
from statistics import median
from tempfile import TemporaryDirectory

from tests.benchmarks.figures import Figure, show
from tests.benchmarks.processes import alone, cost_of, peer
from tests.benchmarks.yardstick import Yardstick
from tests.support import BELT

ROUNDS = 9
LIMITS = "Most of it is importing Click and the dataclasses of the standards."
BELT_RUN = "Importing SQLAlchemy and pydantic alone takes longer than OpenHTF's whole test."


def measure() -> Iterator[Figure]:
    with TemporaryDirectory() as folder:
        commands = (
            peer("openhtf", "one_phase"),
            (*alone(), "limits", BELT, "--data", folder),
            (*alone(), "run", "belt-length", BELT, "--simulate", "--data", folder),
        )
        # The first round creates the store.
        _first, *rounds = [[cost_of(*each) for each in commands] for _round in range(1 + ROUNDS)]
        with Yardstick() as yardstick:
            demo = cost_of(*alone(), "demo", "--json", "--data", folder)
    theirs, *ours = zip(*rounds, strict=True)
    targets = (("limits", 0.6, LIMITS), ("one simulated belt, stored,", 2.0, BELT_RUN))
    for costs, (name, most, why) in zip(ours, targets, strict=True):
        ratio = median(a.processor_s / b.processor_s for a, b in zip(costs, theirs, strict=True))
        detail = f"{_times(costs)} against {_times(theirs)}"
        yield Figure(f"Start-up of {name} over OpenHTF's", ratio, "×", most, detail=detail, why=why)
    what, detail = "The whole demo: processor time", f"{demo.wall_s:.1f} s by the wall clock"
    yield Figure(what, demo.processor_s, "s", 20, detail=detail, slowness=yardstick.slowness)


def _times(costs):
    processor_s = median(each.processor_s for each in costs)
    wall_s = median(each.wall_s for each in costs)
    return f"{1000 * processor_s:.0f} ms ({1000 * wall_s:.0f} by the wall clock)"


if __name__ == "__main__":
    show(measure())
