"""Simulated jobs of any size. As a program, it prints the processor seconds that each one took.

python -m tests.benchmarks.workloads JOB SIZE ...
"""

import sys
import time
from tempfile import TemporaryDirectory

from bench import Bench, Plan, Records, Simulation
from tests.support import BELT

LOT_SIZE = 100


def lots(records, count):
    bench = Bench(Simulation(specimen={"length_sd_mm": 2}), records)
    for lot in range(count):
        assert len(bench.inspect(Plan(part=BELT, lot=str(lot), size=LOT_SIZE)).results) == LOT_SIZE


def run_in(records, hours, poll_s=30):
    site = Simulation(
        specimen={"breaks_at_h": 9999, "elongation_percent": 0.3}, build={"poll_s": poll_s}
    )
    result = Bench(site, records).run(
        "belt-run-in", BELT, checks=["life"], options={"stop_after_h": hours}
    )
    assert result.problem is None
    assert result.duration_s >= hours * 3600


def _processor_s(job, size):
    with TemporaryDirectory() as folder, Records(folder) as records:
        records.database.open()
        began_s = time.process_time()
        job(records, size)
        return time.process_time() - began_s


if __name__ == "__main__":
    chosen = {"lots": lots, "run-in": run_in}[sys.argv[1]]
    _processor_s(chosen, 1)  # Imports and tables are paid for once, whatever the size.
    print(*(_processor_s(chosen, int(size)) for size in sys.argv[2:]))
