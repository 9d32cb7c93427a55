"""Looking up and saving among 1,000,000 stored results. It needs 10 GB of temporary space."""

import time
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from random import Random
from statistics import median, quantiles
from tempfile import TemporaryDirectory

from bench import Records
from bench.records.entries import new_id
from bench.records.query import Query
from bench.records.traces import Chunk
from tests.benchmarks.figures import Figure, show
from tests.benchmarks.stores import LOT_SIZE, fill, specimen
from tests.benchmarks.yardstick import Yardstick

FEW, MANY = 1_000, 1_000_000
LOOK_UPS, SAVES = 100, 500
NOISE = 1.1
"""Two medians of the same thing differ by a few percent."""


def timed_ms(call, *arguments):
    began_s = time.perf_counter()
    outcome = call(*arguments)
    return 1000 * (time.perf_counter() - began_s), outcome


def _slow(times_ms):
    return quantiles(times_ms, n=20)[-1]


def look_ups(records, result):
    chance = Random(0)
    for what, found, query_for in (
        ("serial", 1, lambda lot: Query(serial=f"{lot}-17")),
        (f"lot of {LOT_SIZE}", LOT_SIZE, lambda lot: Query(lot=lot)),
        ("lot and part", LOT_SIZE, lambda lot: Query(lot=lot, part=result.part, last=1000)),
    ):
        times_ms, processor_ms, yardstick = [], [], Yardstick(time.perf_counter)
        for _look_up in range(LOOK_UPS):
            query = query_for(f"belt-{chance.randrange(MANY // LOT_SIZE)}")
            began_s = time.process_time()
            time_ms, results = timed_ms(list, records.results(query))
            processor_ms.append(1000 * (time.process_time() - began_s))
            assert len(results) == found
            times_ms.append(time_ms)
            yardstick.take()
        detail = f"median {median(times_ms):.3g} ms; of the processor, {_slow(processor_ms):.3g} ms"
        title = f"Look-up by {what} among {MANY:,} results, 95th percentile"
        yield Figure(title, _slow(times_ms), "ms", 50, detail=detail, slowness=yardstick.slowness)


def saves(stores, result, chunk):
    """Turn about, so that both stores meet the same disk and the same load."""
    times_ms = {records: [] for records in stores}
    for number in range(SAVES):
        for records in stores:
            name = new_id(result.recorded_at)
            entry = replace(
                result, id=name, serial=str(number), trace=replace(result.trace, id=name)
            )
            times_ms[records].append(timed_ms(records.append, entry, [Chunk(name, 0, chunk)])[0])
    few_ms, many_ms = map(median, times_ms.values())
    detail = f"{many_ms:.3g} ms against {few_ms:.3g} ms"
    title = f"Saving among {MANY:,} results, over saving among {FEW:,}"
    yield Figure(title, many_ms / few_ms, "×", at_most=NOISE, detail=detail)


def measure() -> Iterator[Figure]:
    with ExitStack() as stack:
        folder = Path(stack.enter_context(TemporaryDirectory()))
        result, chunk = specimen(folder / "specimen")
        stores = [stack.enter_context(Records(folder / name)) for name in ("few", "many")]
        for records, count in zip(stores, (FEW, MANY), strict=True):
            fill(records, result, count, "belt")
            records.close()
        yield from look_ups(stores[1], result)
        yield from saves(stores, result, chunk)


if __name__ == "__main__":
    show(measure())
