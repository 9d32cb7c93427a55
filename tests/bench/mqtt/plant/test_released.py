"""A station and a collector of the first release, by the messages that they really sent.

`released/6e8b73e.json` was recorded on the broker, and is never made again.
"""

import json
from pathlib import Path

from bench.mqtt.plant.stations import stations_heard
from bench.records.chain import Head
from bench.records.verification import verify
from tests.bench.mqtt.plant.collecting import collecting
from tests.servers import Line, eventually
from tests.support import BELT

SENT = json.loads(Path(__file__).with_name("released").joinpath("6e8b73e.json").read_bytes())


def test_a_station_of_the_first_release_delivers_to_this_collector(broker, plant):
    (head,) = json.loads(SENT["offer"])["heads"]
    with collecting(broker, plant) as said, Line(broker, "belt-1") as line:
        for leaf in ("state", "offer", "parcel", "offer"):
            line.publish(leaf, SENT[leaf])
        eventually(lambda: len(line.heard("receipt")) == 3 and stations_heard(plant.database))
    first, last = map(json.loads, SENT["receipts"])
    for receipt, expected in zip(line.heard("receipt"), (first, last, last), strict=True):
        assert receipt.items() >= expected.items()
    assert len(said) == 1
    assert not verify(plant.database, [Head(**head)]).problems
    assert [(lot.lot, lot.verdict) for lot in plant.lots()] == [("7", "pass")]


def test_a_collector_of_the_first_release_is_understood_and_its_refusal_is_told(
    broker, simulated, records, publish
):
    def answer(_client, _data, message):
        heads = json.loads(message.payload)["heads"]
        line.client.publish(f"{line.topic}/receipt", json.dumps(receipt | {"head": heads[0]}))

    simulated().run("belt-length", BELT)
    with Line(broker, "belt-1") as line:
        line.client.message_callback_add(f"{line.topic}/offer", answer)
        receipt = json.loads(SENT["receipts"][-1])
        ran = publish()
        assert (ran.status, ran.err) == (0, "")
        receipt = json.loads(SENT["refusal"])
        assert "The station may have a newer qcbench" in publish().err
        assert line.state(lambda state: state["warnings"])
