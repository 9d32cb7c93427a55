"""Data folders that were rolled back by a disk image, or restored from a backup."""

import shutil
from dataclasses import replace

import pytest

from bench import Bench, Plan, Records, Result, Simulation, close_review
from bench.protocols.evidence import gather
from bench.records.backups import back_up, restore
from bench.records.entries import Fork, TraceMark
from bench.records.traces import Trace
from bench.records.verification import verify
from procedures import Sample
from tests.bench.mqtt.plant.collecting import collecting
from tests.support import BELT


@pytest.fixture
def add(simulated):
    """Adds results to a store, which has one to begin with. Gives their ids."""
    result = simulated().run("belt-length", BELT)

    def add(store, name, count):
        ids = [f"{name}-{number}" for number in range(count)]
        store.append_all(replace(result, id=each, job=each) for each in ids)
        return ids

    return add


@pytest.fixture
def image(records, tmp_path):
    """Gives the store as a disk image taken now would bring it back."""
    copies = []

    def take(store=records):
        store.close()
        copies.append(Records(shutil.copytree(store.folder, tmp_path / f"image{len(copies)}")))
        return copies[-1]

    yield take
    for copy in copies:
        copy.close()


def ids_in(store):
    return {result.id for result in store.find(Result)}


@pytest.mark.long
@pytest.mark.parametrize(
    ("before", "lost", "since"), [(0, 2, 0), (3, 1, 1), (130, 9, 2), (70, 2, 120)]
)
def test_a_folder_that_was_rolled_back_delivers_everything_and_verify_tells_of_it(
    broker, records, plant, publish, qcbench, add, image, before, lost, since
):
    add(records, "before", before)
    copy, shared = image(), records.head()
    add(records, "lost", lost)
    add(copy, "since", since)
    forked = copy.head()
    with collecting(broker, plant) as said:
        assert publish().status == 0
        ran = publish("--data", copy.folder)
        assert (ran.status, "rolled back" in ran.err) == (0, True)
        add(copy, "later", 1)
        again = publish("--data", copy.folder)
        assert (again.status, again.err) == (0, "")
    assert len(said) == 1
    assert ids_in(plant) == ids_in(records) | ids_in(copy)
    assert (copy.head().chain != shared.chain, copy.head().length) == (True, 2)
    heads = [f"--head={head}" for head in (records.head(), forked, copy.head())]
    at_plant = qcbench("verify", "--data", plant.place, *heads, "--json")
    at_station = qcbench("verify", "--data", copy.folder, "--json")
    for ran in (at_plant, at_station):
        (fork,) = ran.json["forks"]
        assert (ran.status, fork["shared"], fork["station_head"]) == (0, str(shared), str(forked))
        assert fork["plant_heads"] == [str(records.head())]
    branches = {c["head"]: c["forked_after"] for c in at_plant.json["chains"] if c["forked_after"]}
    assert branches == ({str(forked): before + 1} if since else {})
    told = " ".join(qcbench("verify", "--data", plant.place).out.split())
    assert f"forks after entry {before + 1}" in told
    assert qcbench("records", fork["id"], "--data", plant.place, "--json").json == fork


def test_a_fork_that_was_backed_up_and_restored_is_delivered_too(
    broker, records, plant, publish, add, image, tmp_path
):
    copy = image()
    add(records, "lost", 2)
    add(copy, "stranded", 3)
    back_up(copy.database, tmp_path / "backup")
    with Records(tmp_path / "new") as new, collecting(broker, plant):
        restore(tmp_path / "backup", new.database)
        add(new, "later", 1)
        assert [publish("--data", each.folder).status for each in (records, new, new)] == [0, 0, 0]
        assert ids_in(plant) == ids_in(records) | ids_in(new)
        assert len(list(new.find(Fork))) == 1


def test_branches_may_fork_in_turn_and_are_guarded_like_any_chain(
    broker, records, plant, publish, add, image, postgresql, tmp_path
):
    second = image()
    add(records, "first", 2)
    first_of_branch, _next = add(second, "second", 2)
    third, fourth = image(second), image(second)
    add(second, "second again", 1)
    add(third, "third", 2)
    stores = (records, second, third, fourth)
    with collecting(broker, plant):
        assert [publish("--data", each.folder).status for each in stores] == [0] * 4
    assert ids_in(plant) == set().union(*map(ids_in, stores))
    assert not back_up(plant.database, tmp_path / "backup").problems
    evidence = gather(plant, first_of_branch)
    assert (evidence.altered, evidence.head) == ([], second.head(first_of_branch))
    postgresql.execute(plant.place, "ALTER TABLE entries DISABLE TRIGGER ALL")
    for change in ("UPDATE entries SET serial = 'x'", "DELETE FROM entries"):
        postgresql.execute(plant.place, f"{change} WHERE id = '{first_of_branch}'")
        assert verify(plant.database).problems


def test_a_long_test_that_went_on_twice_keeps_both_of_its_traces(
    broker, simulated, records, plant, publish, image
):
    def store_more(store, mark, name, force_n):
        trace = Trace(mark)
        trace.add(Sample(0, force_n, 0, 0, 0))
        mark, chunks = trace.cut()
        store.append(replace(result, id=name, trace=mark), chunks)
        return mark

    result = simulated().run("belt-length", BELT)
    mark, copy = store_more(records, TraceMark("long"), "stopped", 1), image()
    store_more(records, mark, "first", 2)
    store_more(copy, store_more(copy, mark, "second", 3), "third", 4)
    with collecting(broker, plant):
        assert [publish("--data", each.folder).status for each in (records, copy)] == [0, 0]
    names = ("stopped", "first", "second", "third")
    forces = [[sample.force_n for sample in plant.trace(plant.get(name))] for name in names]
    assert forces == [[1], [1, 2], [1, 3], [1, 3, 4]]
    assert not verify(plant.database).problems


@pytest.fixture
def halves(simulated, records, tmp_path):
    """Stops a lot of three after its first part. Gives a store restored from a backup made then."""
    with Records(tmp_path / "restored") as restored:

        def begin(**keys):
            bench = simulated(lambda event: isinstance(event, Result) and bench.stop())
            bench.inspect(Plan(part=BELT, lot="A", size=3, **keys))
            back_up(records.database, tmp_path / "backup")
            restore(tmp_path / "backup", restored.database)
            return restored

        yield begin


def finish(store, length_mm, watchers=()):
    return Bench(Simulation(specimen={"length_mm": length_mm}), store, watchers=watchers).resume()


@pytest.mark.long
@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(("allowed", "disposition"), [(0, "rejected"), (None, "sorted")])
def test_a_lot_that_was_decided_twice_shows_both_and_the_worse_holds(
    broker, records, plant, publish, qcbench, halves, tmp_path, order, allowed, disposition
):
    restored = halves(max_rejects=allowed, resubmission="Sorted by the maker")
    first, second = finish(records, 2530), finish(restored, 2500)
    assert (first.disposition, second.disposition) == (disposition, "accepted")
    with collecting(broker, plant):
        for store in (records, restored)[::order]:
            assert publish("--data", store.folder).status == 0
    for lot in (first, second):
        whole = plant.get(lot.id).whole
        assert (whole.disposition, "A-0002" in whole.fit) == (disposition, False)
        assert any(f"{first.id}, {second.id}" in reason for reason in whole.reasons)
        shown = [(each.id, tuple(own)) for each, own in gather(plant, lot.id).batches]
        assert shown == [(first.id, first.results), (second.id, second.results)]
    qcbench("report", "--lot", "A", "--out", tmp_path / "a.html", "--data", plant.place)
    page = (tmp_path / "a.html").read_text("utf-8")
    for words in (disposition.upper(), "decided more than once", first.results[1].id):
        assert words in page
    assert "superseded" not in page


def test_a_failure_counts_though_its_station_died_before_deciding_the_lot(
    broker, records, plant, publish, halves
):
    def die(event):
        if isinstance(event, Result):
            raise SystemExit

    restored = halves()
    with pytest.raises(SystemExit):
        finish(records, 2530, [die])
    lot = finish(restored, 2500)
    with collecting(broker, plant):
        assert [publish("--data", each.folder).status for each in (records, restored)] == [0, 0]
    whole = plant.get(lot.id).whole
    assert (whole.disposition, whole.fit) == ("sorted", ("A-0001", "A-0003"))
    assert any("made more than once" in reason for reason in whole.reasons)
    assert [result.verdict for result in gather(plant, lot.id).batches[-1][1]] == ["fail"]


def test_a_review_that_was_closed_both_ways_fails(
    broker, simulated, records, plant, publish, image
):
    lot = simulated(length_mm=2517.4).inspect(
        Plan(part=BELT, lot="A", size=1, decision_rule="review")
    )
    copy, (result,) = image(), lot.results
    with collecting(broker, plant):
        for store, verdict in ((records, "fail"), (copy, "pass")):
            close_review(store, result.id, verdict, by="QM", reason="Measured again")
            assert publish("--data", store.folder).status == 0
    assert plant.get(result.id).review.verdict == "fail"
    assert plant.get(lot.id).disposition == "rejected"
