"""Brokers that limit the size of a packet, and entries that are larger."""

import random
from base64 import b64encode
from dataclasses import replace

import pytest

from bench import Bench, Plan, Simulation
from bench.records.entries import KINDS, Issue, LotResult
from bench.records.verification import verify
from tests.bench.mqtt.plant.collecting import collecting
from tests.examples import example
from tests.servers import Line, eventually
from tests.support import BELT

STATED, UNSTATED = "max_packet_size 131072", "message_size_limit 131072"


@pytest.fixture
def protocol(records):
    document = b64encode(random.Random(0).randbytes(1_000_000)).decode()
    records.append(issue := replace(example(Issue), id="large", document=document))
    return issue


@pytest.mark.parametrize("broker", [STATED, "max_packet_size 4096"], indirect=True)
def test_every_kind_of_entry_passes_a_broker_that_states_its_limit(
    broker, records, plant, publish, protocol
):
    entries = [replace(example(kind), id=name) for name, kind in KINDS.items()]
    records.append_all(entries)
    with collecting(broker, plant):
        ran = publish()
    assert (ran.status, ran.err) == (0, "")
    assert plant.get(protocol.id) == protocol
    for entry in entries:
        assert entry in plant.find(type(entry))
    assert not verify(plant.database, [records.head()]).problems


@pytest.mark.parametrize("broker", [UNSTATED], indirect=True)
def test_a_limit_that_is_not_stated_is_named_and_a_key_sets_it(
    broker, plant, publish, qcbench, protocol
):
    with collecting(broker, plant):
        refused = publish()
        assert refused.status == 2
        assert "hung up on a packet of 256" in refused.err
        assert "max_packet_bytes" in refused.err
        file = broker.file_for("belt-1", max_packet_bytes=131_072)
        assert qcbench("publish", "--mqtt", file, "--wait", 60).status == 0
    assert plant.get(protocol.id) == protocol


@pytest.mark.parametrize("broker", ["max_packet_size 1000"], indirect=True)
def test_a_limit_that_is_too_small_to_work_with_is_named(publish):
    ran = publish()
    assert (ran.status, "limited to 1000 bytes" in ran.err) == (2, True)


@pytest.mark.parametrize("broker", [STATED], indirect=True)
def test_a_lot_too_large_for_a_packet_is_published_in_short_and_holds_nothing_up(
    broker, records, plant, publish
):
    publish(wait_s=0)
    bench = Bench(Simulation(name="belt-1"), records)
    lot = bench.inspect(Plan(part=BELT, lot="7", size=1))
    serials = tuple(f"8-{number:05}" for number in range(20_000))
    records.append(replace(lot, id="large", job="8", lot="8", accepted=serials, result_ids=()))
    later = bench.run("belt-length", BELT)
    with collecting(broker, plant), Line(broker, "belt-1") as line:
        ran = publish()
        eventually(lambda: later.id in [result["id"] for result in line.heard("result")])
    whole, short = line.heard("lot")
    assert (ran.status, "Record large is too large" in ran.err) == (0, True)
    assert (short["verdict"], "accepted" in short["omitted"]) == ("pass", True)
    assert short.keys() ^ whole.keys() == {"omitted", *short["omitted"]}
    assert list(plant.find(LotResult))[-1].accepted == serials
