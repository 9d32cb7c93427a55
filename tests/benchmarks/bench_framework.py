"""What the framework itself costs for a part of three steps and five limits, against OpenHTF.

Neither has an instrument. Ours is synced to the disk part by part, and OpenHTF's is not.
"""

import json
import time
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from acceptance import Limit, Source, Specification
from acceptance.springs import Spring
from bench import Bench, Plan, Records, StationFile
from procedures import Procedure
from tests.benchmarks.figures import Figure, show
from tests.benchmarks.processes import cost_of, peer
from tests.support import SPRING

PARTS = 300
ROUNDS = 5
TARGETS = {"in a lot": 0.25, "one by one": 0.5}
WHY = "Ours waits for the disk. One by one, it also looks up accounts, parts and calibrations."
STEPS = {"first": ("a", "b"), "second": ("c", "d"), "third": ("e",)}


class FiveLimits(Procedure):
    name = "five-limits"
    rig = "gauging"
    needs = ()
    part_type = Spring
    usual_checks = ("a", "b", "c", "d", "e")

    def declare(self):
        source = Source("Benchmark", "clause 1", "read")
        limits = (Limit.around(name, "mm", Decimal(10), Decimal(1), source) for name in self.checks)
        return Specification(self.part.designation, source.standard, tuple(limits))

    def run(self, run):
        for step, names in STEPS.items():
            run.step(step, step)
            for name in names:
                run.findings.values[name] = 10.25


PROCEDURES = [FiveLimits]


class Nobody:
    def ask(self, prompt, subject):
        raise AssertionError(prompt)


def as_a_lot(bench, count):
    bench.inspect(Plan(part=SPRING, procedure=FiveLimits.name, lot="1", size=count))


def one_by_one(bench, count):
    for serial in range(count):
        bench.run(FiveLimits.name, SPRING, str(serial))


def ours(test_parts):
    """Seconds by the wall clock, and of the processor."""
    with TemporaryDirectory() as folder, Records(folder) as records:
        station = Path(folder, "station.toml")
        station.write_text(f"name = 'Desk'\nrig = 'gauging'\nplugins = ['{__file__}']\n", "utf-8")
        bench = Bench(StationFile(station), records, Nobody())
        test_parts(bench, 10)
        began = time.perf_counter(), time.process_time()
        test_parts(bench, PARTS)
        spent = time.perf_counter() - began[0], time.process_time() - began[1]
        judged = [each.verdict for result in records.results() for each in result.measurements]
    assert judged == ["pass"] * 5 * (PARTS + 10)
    return spent


def theirs():
    with TemporaryDirectory() as folder:
        return json.loads(cost_of(*peer("openhtf", "parts"), folder, PARTS).out)


def _each_ms(rounds):
    return [1000 * median(seconds) / PARTS for seconds in zip(*rounds, strict=True)]


def measure() -> Iterator[Figure]:
    rounds = [(theirs(), ours(as_a_lot), ours(one_by_one)) for _round in range(ROUNDS)]
    (peer_ms, peer_processor_ms), *our_ways = map(_each_ms, zip(*rounds, strict=True))
    for (way, most), (wall_ms, processor_ms) in zip(TARGETS.items(), our_ways, strict=True):
        detail = (
            f"{wall_ms:.2f} ms against {peer_ms:.2f} ms; "
            f"of the processor, {processor_ms:.2f} against {peer_processor_ms:.2f}"
        )
        what = f"Framework cost per part over OpenHTF's, {way}"
        yield Figure(what, wall_ms / peer_ms, "×", most, detail=detail, why=WHY)


if __name__ == "__main__":
    show(measure())
