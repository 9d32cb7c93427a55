"""Makes the store of a release that holds a half-done lot and run-in, and an open review.

    python -m tests.released.half_done COMMIT

It is run once, with that release's own code, and the store is never made again.
"""

import shutil
import sqlite3
import sys
from contextlib import chdir, closing
from pathlib import Path
from tempfile import TemporaryDirectory

from bench import Bench, Plan, Records, Result, Simulation
from procedures import Sample

BELT = "Ремень В-2500 Т ГОСТ 10286-75"


def fill(records):
    def bench(stop_when=lambda _event: False, faults=(), **specimen):
        made = Bench(
            Simulation(specimen=specimen, faults=faults), records, operator_name="Контролёр"
        )
        made.watchers.append(lambda event: stop_when(event) and made.stop())
        return made

    plan = Plan(part=BELT, lot="reviewed", size=3, decision_rule="review")
    bench(**{"2:length_mm": 2517.5}).inspect(plan)
    bench(faults=["garbage:force@turn", "unplug:force@read"]).run("belt-length", BELT, "faulty")
    Path("half.toml").write_text(
        'part = "4x32x120 D81-5-73"\nlot = "half"\nsize = 20\n[sampling]\naql = 2.5', "utf-8"
    )
    bench(lambda e: isinstance(e, Result) and e.unit > 5).inspect(Plan.load("half.toml"))
    bench(lambda e: isinstance(e, Sample) and e.time_s > 190 * 3600).run("belt-run-in", BELT, "run")


if __name__ == "__main__":
    store = Path(__file__).with_name(f"{sys.argv[1]}.sqlite")
    with TemporaryDirectory() as folder, chdir(folder):
        with Records(folder) as records:
            fill(records)
        with closing(sqlite3.connect(records.database.name)) as database:
            database.execute("VACUUM")
        shutil.copyfile(records.database.name, store)
