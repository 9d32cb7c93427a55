import json
import random
from dataclasses import replace

import pytest

from bench import Plan, Records
from bench.mqtt.delivery import pieces_of
from bench.mqtt.plant.stations import stations_heard
from bench.records.chain import Head
from bench.records.entries import TraceMark
from bench.records.intake import take
from bench.records.outbox import Outbox
from bench.records.parcels import Packed, Parcel
from bench.records.traces import Trace
from bench.records.verification import verify
from procedures import Sample
from tests.bench.mqtt.plant.collecting import collecting
from tests.servers import Line, eventually
from tests.support import BELT


@pytest.mark.long
def test_each_collector_added_later_receives_the_history(broker, simulated, records, publish, url):
    lot = simulated().inspect(Plan(part=BELT, lot="7", size=40))
    for place in (url, records.folder.with_name("small site")):
        with Records(place) as plant, collecting(broker, plant):
            assert publish().status == 0
            assert plant.get(lot.id) == lot
            assert verify(plant.database, [records.head()]).problems == ()
            assert eventually(lambda: stations_heard(plant.database))[0].name == "belt-1"


def test_a_review_is_closed_at_the_station_and_never_at_the_plant(
    broker, qcbench, records, plant, publish
):
    doubtful = ("--specimen", "length_mm=2517.4", "--decision-rule", "review")
    result_id = qcbench("run", "belt-length", BELT, "--simulate", *doubtful, "--json").json["id"]
    deciding = ("review", result_id, "--by", "Manager", "--reason", "Measured again")
    with collecting(broker, plant):
        assert publish().status == 0
        refused = qcbench(*deciding, "--pass", "--data", plant.place)
        assert (refused.status, plant.get(result_id).review) == (2, None)
        assert "'belt-1'" in refused.err
        assert qcbench(*deciding, "--fail").status == 1
        assert publish().status == 0
    assert plant.get(result_id).review.verdict == "fail"


def test_a_long_trace_shared_by_two_results_arrives_in_pieces(
    broker, simulated, records, plant, publish
):
    result, mark, chance = simulated().run("belt-length", BELT), TraceMark("long"), random.Random(0)
    for name in ("aborted", "resumed"):
        trace = Trace(mark)
        for _poll in range(15_000):
            trace.add(Sample(*(chance.random() for _figure in range(5))))
        mark, chunks = trace.cut()
        records.append(replace(result, id=name, trace=mark), chunks)
    with collecting(broker, plant), Line(broker, "belt-1") as line:
        assert publish().status == 0
    assert max(len(message.payload) for message in line.messages) < 262_144
    assert sum(1 for _sample in plant.trace(plant.get("resumed"))) == 30_000
    assert not verify(plant.database, [records.head()]).problems


def test_bad_messages_do_not_stop_a_collector(broker, simulated, plant, publish):
    result = simulated().run("belt-length", BELT)
    label = b'{"parcel": "x", "piece": 0, "pieces": 1}\n'
    nul = json.dumps({"heads": [{"chain": "\0"}], "online": "perhaps"})
    with collecting(broker, plant) as said, Line(broker, "%00") as nameless:
        nameless.publish("state", '{"online": true}')
        with Line(broker, "broken") as line:
            for leaf in ("state", "offer", "parcel"):
                for payload in (b"\xff", b"[]", b"{}", b"[" * 99_999, label, label + b"{}", nul):
                    line.publish(leaf, payload)
            for piece in pieces_of(Parcel("c", 0, (Packed({"id": "1"}, "0"),))):
                line.publish("parcel", piece)
        assert publish().status == 0
    assert list(plant.results()) == [result]
    assert "A malformed parcel from 'broken' was passed over." in said
    assert any("Entry 1 from broken was refused" in text for text in said)


def test_a_collector_takes_only_the_stations_given_to_it(broker, simulated, plant, publish):
    simulated().run("belt-length", BELT)
    with collecting(broker, plant, only=["belt-2"]):
        assert publish(wait_s=1).status == 1
        assert publish(name="belt-2").status == 0
    assert [chain.sender for chain in verify(plant.database).chains] == ["belt-2"]


@pytest.fixture
def parcel(simulated, records):
    simulated().inspect(Plan(part=BELT, lot="7", size=2))
    return Outbox(records.database).parcel(records.head().chain, 0)


def test_a_parcel_that_is_repeated_overlaps_or_comes_early_adds_each_entry_once(parcel, plant):
    def added(first, last):
        part = replace(parcel, after=first, entries=parcel.entries[first:last])
        return take(plant.database, part, "belt-1").added

    assert [added(1, 3), added(0, 2), added(0, 2), added(1, 3), added(0, 3)] == [0, 2, 0, 1, 0]
    assert not verify(plant.database).problems


def rechained(parcel, **columns):
    """With its second entry changed, under a digest that suits."""
    first, second, _lot = parcel.entries
    row = second.columns | columns
    return replace(
        second, columns=row, digest=Head(parcel.chain, 1, first.digest).after(row).digest
    )


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda p: replace(p.entries[1], digest="0" * 64), "changed"),
        (lambda p: replace(p.entries[1], chunks=(b"other",)), "trace"),
        (lambda p: replace(p.entries[1], chunks=()), "trace"),
        (lambda p: rechained(p, body="{}"), "cannot be read"),
        (lambda p: rechained(p, verdict="fail"), "cannot be read"),
        (lambda p: rechained(p, kind="of a later release"), "newer qcbench"),
        (lambda p: replace(rechained(p, **p.entries[0].columns), chunks=p.entries[0].chunks), "id"),
    ],
)
def test_entries_are_taken_as_far_as_the_first_bad_one(parcel, plant, spoil, words):
    first, _second, lot = parcel.entries
    taken = take(plant.database, replace(parcel, entries=(first, spoil(parcel), lot)), "belt-1")
    assert (taken.added, words in taken.problem) == (1, True)
    assert take(plant.database, parcel, "belt-1").added == 2
    assert not verify(plant.database).problems
