"""A feeder, a station, a broker, a collector and a database, each in a process of its own."""

import itertools
from contextlib import ExitStack, contextmanager
from types import SimpleNamespace

import pytest

from bench import Records
from tests.servers import ROOT, eventually, python
from tests.support import BELT

SIZE = 40


@pytest.fixture
def works(broker, url, records, tmp_path):
    station_file = broker.file_for("belt-1", remote_control=True, keepalive_s=1)
    collector_file = broker.file_for("plant", keepalive_s=1)
    belts = ["--simulate", "--specimen", "length_sd_mm=3", "--specimen", "9:length_mm=2530"]
    serve = ["serve", "--no-panel", "--mqtt", station_file, *belts]
    collect = ["collect", "--mqtt", collector_file, "--data", url]
    feed = ["belt-1", BELT, "A", SIZE, "--host", "127.0.0.1", "--port", broker.port]
    records.database.open()
    with ExitStack() as stack:
        yield SimpleNamespace(
            plant=stack.enter_context(Records(url)),
            station=stack.enter_context(python(tmp_path / "station", "-m", "bench", *serve)),
            collector=stack.enter_context(python(tmp_path / "collector", "-m", "bench", *collect)),
            feeder=stack.enter_context(
                python(tmp_path / "feeder", ROOT / "docs/examples/feeder.py", *feed)
            ),
        )


def length(records):
    head = records.head()
    return head.length if head else 0


@pytest.mark.long
def test_a_feeder_takes_a_lot_to_a_verdict_through_every_kind_of_outage(
    works, broker, postgresql, records, qcbench, url
):
    def goes_on():
        reached = length(records) + 3
        eventually(lambda: length(records) >= reached)

    @contextmanager
    def feeder_held():
        """Or the lot might end during a wait."""
        works.feeder.signal("SIGSTOP")
        yield
        works.feeder.signal("SIGCONT")

    def is_collected():
        (first,) = itertools.islice(records.results(), 1)
        reached = length(records)
        with feeder_held():
            eventually(lambda: (head := works.plant.head(first.id)) and head.length >= reached)

    goes_on()
    is_collected()
    works.collector.kill()
    goes_on()
    works.collector.start()

    is_collected()
    with feeder_held():
        postgresql.kill()
    try:
        goes_on()
    finally:
        with feeder_held():
            postgresql.start()

    works.station.kill()
    works.station.start()
    goes_on()

    broker.kill()
    broker.start()
    goes_on()

    before = works.station.output
    broker.signal("SIGSTOP")
    eventually(lambda: "Trying again" in works.station.output.removeprefix(before))
    broker.signal("SIGCONT")
    assert not list(records.lots()), "The outages were meant to come in the middle of the lot."

    assert works.feeder.running.wait(600) == 0, works.feeder.output
    is_collected()
    (lot,) = records.lots()
    results = list(records.results())
    assert [result.serial for result in results] == [f"A-{n:04}" for n in range(1, SIZE + 1)]
    assert works.plant.get(lot.id) == records.get(lot.id)
    assert list(works.plant.results()) == results
    assert qcbench("verify", "--data", url, "--head", records.head()).status == 0
    *binned, verdict = works.feeder.output.splitlines()
    assert (len(binned), binned[8], verdict) == (SIZE, "A-0009 fail reject -", "lot A pass")
    assert binned[0] == f"A-0001 pass accept {results[0].attributes['group']}"
    for process in (works.station, works.collector):
        process.signal("SIGTERM")
        assert process.running.wait(60) == 0
        assert "Traceback" not in process.output
        assert "Internal fault" not in process.output
