"""Makes the store by which a release's schema is remembered.

    python -m tests.bench.records.released.make

It writes REVISION.sqlite and REVISION.head. Once released, those files are never made again.
"""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

from bench import Bench, Plan, Records, Simulation
from bench.api import close_review
from bench.cli.entry import execute
from bench.records.entries import KINDS, Result
from bench.records.schema import REVISION
from tests.support import BELT, SPRING

HERE = Path(__file__).parent
CALIBRATE = (
    "calibrate run force --simulate -r 10 -r 20 -r 50 --kgf --certificate W-12 --due 2099-01-01 "
    "--uncertainty-percent 0.01 --operator Metrologist"
)


def fill(records):
    def bench(**specimen):
        return Bench(Simulation(specimen=specimen), records, operator_name="Контролёр 4")

    assert execute([*CALIBRATE.split(), "--data", records.place]) == 0
    bench().run("spring-force", SPRING, "12/345")
    bench().run("bearing-seat", "Ø50 L0/js6", "=1+1")
    bench(breaks_at_h=1).run("belt-run-in", BELT, "worn")

    plan = Plan(part=BELT, lot="Л-1", size=4, decision_rule="review", options={"set_size": 2})
    lot = bench(**{"2:length_mm": 2517.4, "3:length_mm": 2530}).inspect(plan)
    close_review(records, lot.results[1].id, "pass", by="Quality manager", reason="Measured again")

    stopped = bench()
    stopped.watchers.append(lambda event: isinstance(event, Result) and stopped.stop())
    stopped.inspect(Plan(part=BELT, lot="Л-2", size=2))
    assert all(list(records.find(kind)) for kind in KINDS.values()), "A kind of entry is missing."


def main():
    with TemporaryDirectory() as folder:
        with Records(folder) as records:
            fill(records)
            (HERE / f"{REVISION}.head").write_text(f"{records.head()}\n", encoding="ascii")
        with closing(sqlite3.connect(records.database.name)) as database:
            database.execute("VACUUM")
        shutil.copyfile(records.database.name, HERE / f"{REVISION}.sqlite")


if __name__ == "__main__":
    main()
