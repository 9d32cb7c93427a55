"""The speed, memory and size of a run-in, and the whole campaign of faults."""

import time
import tracemalloc
from collections import Counter
from collections.abc import Iterator
from tempfile import TemporaryDirectory
from unittest.mock import patch

from bench import Bench, Records, Simulation
from bench.runner import dossier
from tests.benchmarks.figures import Figure, show
from tests.campaign import trial
from tests.support import BELT

CAMPAIGN_RUNS = 2500


def run_in(hours, poll_s=30):
    """The seconds that it took, and the bytes that it left."""
    site = Simulation(
        specimen={"breaks_at_h": 9999, "elongation_percent": 0.3}, build={"poll_s": poll_s}
    )
    with TemporaryDirectory() as folder:
        with Records(folder) as records:
            records.database.open()
            began = time.perf_counter()
            result = Bench(site, records).run(
                "belt-run-in", BELT, checks=["life"], options={"stop_after_h": hours}
            )
            seconds = time.perf_counter() - began
        assert result.problem is None
        assert result.duration_s >= hours * 3600
        return seconds, sum(file.stat().st_size for file in records.folder.iterdir())


def peak_kb(hours):
    tracemalloc.start()
    run_in(hours)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1000


def measure() -> Iterator[Figure]:
    run_in(1)
    usual_s = run_in(200)[0]
    yield Figure("Run-in: 200 h polled every 30 s", usual_s, "s", at_most=10)
    yield Figure(
        "Run-in: time for 2,000 h over that for 200 h", run_in(2000)[0] / usual_s, "×", at_most=11
    )
    short_kb, long_kb = peak_kb(20), peak_kb(2000)
    detail = f"peaks of {short_kb:.0f} and {long_kb:.0f} kB"
    yield Figure(
        "Run-in: memory gained from 20 h to 2,000 h",
        (long_kb - short_kb) / 1000,
        "MB",
        1,
        detail=detail,
    )
    # A real station stores its progress every 30 s of bench time.
    with patch.object(dossier, "_SAVE_EVERY_BENCH_S", dossier.SAVE_EVERY_S):
        size = run_in(250, poll_s=1)[1]
    yield Figure("Run-in: store after 250 h polled each second", size / 1e6, "MB", at_most=20)

    with TemporaryDirectory() as folder, Records(folder) as records:
        trials = [trial(seed, records) for seed in range(CAMPAIGN_RUNS)]
    wrongs = [wrong for _verdict, found in trials for wrong in found]
    counts = Counter(str(verdict) for verdict, _found in trials)
    detail = "; ".join([str(dict(counts)), *wrongs])
    yield Figure(
        f"Faults: unsafe or wrong outcomes in {CAMPAIGN_RUNS} runs",
        len(wrongs),
        "",
        0,
        detail=detail,
    )


if __name__ == "__main__":
    show(measure())
