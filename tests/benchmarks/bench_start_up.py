"""From starting Python to its exit, against OpenHTF with a test of one phase."""

from collections.abc import Iterator
from statistics import median
from tempfile import TemporaryDirectory

from tests.benchmarks.figures import Figure, show
from tests.benchmarks.processes import QCBENCH, cost_of, peer
from tests.support import BELT

ROUNDS = 9


def measure() -> Iterator[Figure]:
    with TemporaryDirectory() as folder:
        commands = (
            peer("openhtf_one_phase"),
            (*QCBENCH, "limits", BELT),
            (*QCBENCH, "run", "belt-length", BELT, "--simulate", "--data", folder),
        )
        rounds = [[cost_of(*each).wall_s for each in commands] for _round in range(1 + ROUNDS)]
        demo_s = cost_of(*QCBENCH, "demo", "--json", "--data", folder).wall_s
    # The first round compiles, and creates the store.
    theirs_s, limits_s, run_s = map(median, zip(*rounds[1:], strict=True))
    detail = f"{1000 * limits_s:.0f} ms against {1000 * theirs_s:.0f} ms"
    yield Figure("Start-up of limits over OpenHTF's", limits_s / theirs_s, "×", 0.6, detail=detail)
    yield Figure("One simulated belt from the command line, stored", run_s, "s")
    yield Figure("The whole demo, with its protocols", demo_s, "s", 20)


if __name__ == "__main__":
    show(measure())
