"""10,000 simulated parts near their limits: does the uncertainty hold, and the guard band work?"""

import math
from collections.abc import Iterator
from tempfile import TemporaryDirectory

from bench import Records
from tests.benchmarks.figures import Figure, show
from tests.near_limits import BELTS, SPRINGS, coverage, false_accepts, measure_near_limits

RIGS, EACH = 500, 10


def measure() -> Iterator[Figure]:
    for kind, designations in (("belts", BELTS), ("springs", SPRINGS)):
        with TemporaryDirectory() as folder, Records(folder) as records:
            pieces = measure_near_limits(records, designations, RIGS, EACH)
        which = f"{len(pieces)} {kind}"
        yield Figure(f"{which}: truth within ±U", 100 * coverage(pieces), "%", at_least=95)
        for rule, guarded in (("simple acceptance", False), ("guard band", True)):
            found, expected = false_accepts(pieces, guarded)
            yield Figure(
                f"{which}: bad parts passed, {rule}",
                found,
                "",
                at_most=round(expected + 3 * math.sqrt(expected)),
                at_least=None if guarded else round(expected / 2),
                detail=f"theory {expected:.1f}, of {sum(p.beyond > 0 for p in pieces)} bad",
            )


if __name__ == "__main__":
    show(measure())
