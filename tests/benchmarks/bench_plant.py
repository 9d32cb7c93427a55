"""50 stations deliver 100,000 results, with traces, through Mosquitto into PostgreSQL.

Broker, database, collector and stations all share this machine. The stations are threads of two
processes, each with its own store and its own connection.
"""

import os
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryDirectory

from bench import Records
from bench.mqtt.broker import read_broker
from bench.mqtt.online import deliver
from bench.records.verification import verify
from tests.benchmarks.figures import Figure, show
from tests.benchmarks.stores import fill, specimen
from tests.benchmarks.yardstick import Yardstick
from tests.servers import Mosquitto, PostgreSQL, eventually, python

STATIONS, EACH = 50, 2_000
PATIENCE_S = 120


def deliver_one(station):
    file, folder = station
    with Records(folder) as records:
        return deliver(read_broker(file), records, print, PATIENCE_S)


def deliver_many(stations):
    with ThreadPoolExecutor(len(stations)) as pool:
        return sum(pool.map(deliver_one, stations))


def measure() -> Iterator[Figure]:
    with ExitStack() as stack:
        folder = Path(stack.enter_context(TemporaryDirectory()))
        broker = stack.enter_context(Mosquitto(folder))
        database = stack.enter_context(PostgreSQL(durable=True))
        os.environ["PGPASSWORD"], url = database.password, database.new_database()
        result, chunk = specimen(folder / "specimen")
        stations, heads = [], []
        for name in (f"belt-{number}" for number in range(STATIONS)):
            with Records(folder / name) as records:
                fill(records, result, EACH, name, chunk)
                heads.append(records.head())
            stations.append((broker.file_for(name), folder / name))

        collect = ["-m", "bench", "collect", "--mqtt", broker.file_for("plant"), "--data", url]
        collector = stack.enter_context(python(folder / "collector.log", *collect))
        eventually(lambda: "Collecting" in collector.output)
        began_s = time.monotonic()
        with ProcessPoolExecutor(2) as pool:
            delivering = pool.map(deliver_many, (stations[::2], stations[1::2]))
            with Yardstick() as yardstick:
                pending = sum(delivering)
        took_s = time.monotonic() - began_s

        with Records(url) as plant:
            found = verify(plant.database, heads)
        total = STATIONS * EACH
        title = f"{STATIONS} stations deliver {total:,} results to PostgreSQL"
        yield Figure(
            title,
            total / took_s,
            "/s",
            at_least=500,
            detail=f"in {took_s:.0f} s",
            slowness=yardstick.slowness,
        )
        amiss = abs(found.entries - total) + len(found.problems) + pending
        yield Figure("Of those, lost, doubled, changed or still pending", amiss, "", at_most=0)


if __name__ == "__main__":
    show(measure())
