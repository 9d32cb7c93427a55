import csv
from dataclasses import replace
from decimal import Decimal

import pytest

from acceptance import BadInput, parse_part
from bench import Plan, close_review, open_reviews
from bench.protocols import compose
from bench.records.sampling import Sampling
from bench.station.events import TestBegan
from tests.support import BELT

ON_THE_LIMIT = 2517.42
"""Just inside 2517.5 mm, by less than the machine can tell."""
WHO = {"by": "И. Петров", "reason": "Measured again on the master machine"}


def inspected(simulated, units, watch=None, **keys):
    bench = simulated(watch, **{f"{unit}:length_mm": ON_THE_LIMIT for unit in units})
    return bench, bench.inspect(Plan(part=BELT, lot="A", size=4, decision_rule="review", **keys))


def test_a_lot_waits_for_every_review_and_is_then_decided_anew(simulated, records):
    _bench, lot = inspected(simulated, [2, 3])
    second, third = open_reviews(records)
    assert (lot.verdict, lot.accepted) == ("review", ("A-0001", "A-0004"))

    first = close_review(records, second.id, "pass", **WHO)
    assert (first.lot.verdict, first.lot.supersedes) == ("review", lot.id)
    assert "group" in first.review.attributes
    last = close_review(records, third.id, "fail", **WHO)
    assert (last.lot.verdict, last.lot.accepted) == ("pass", ("A-0001", "A-0002", "A-0004"))

    assert records.get(last.lot.id) == last.lot
    assert (records.get(lot.id), records.get(second.id)) == (lot, second)
    assert open_reviews(records) == []


@pytest.mark.parametrize("keys", [{"max_rejects": 0}, {"sampling": Sampling(aql=1.0)}])
@pytest.mark.parametrize("verdict", ["pass", "fail"])
def test_one_decision_can_settle_a_whole_lot(simulated, records, keys, verdict):
    inspected(simulated, [2], **keys)
    assert close_review(records, open_reviews(records)[0].id, verdict, **WHO).lot.verdict == verdict


def test_a_review_closed_while_its_lot_is_stopped_counts_when_it_resumes(simulated, records):
    made = []

    def stop_at_the_third(event):
        if isinstance(event, TestBegan) and event.subject.unit == 3 and len(made) == 1:
            [waiting] = open_reviews(records)
            with pytest.raises(BadInput, match="still being worked on"):
                close_review(records, waiting.id, "pass", **WHO)
            made.append(waiting)
            made[0].stop()

    made.append(simulated(stop_at_the_third, **{"2:length_mm": ON_THE_LIMIT}))
    assert made[0].inspect(Plan(part=BELT, lot="A", size=4, decision_rule="review")).verdict.stopped
    assert close_review(records, made[1].id, "pass", **WHO).lot is None
    lot = made[0].resume()
    assert (lot.verdict, len(lot.accepted), len(lot.reviews)) == ("pass", 4, 1)
    assert {result.decision_rule for result in lot.results} == {"review"}


def test_only_an_open_review_can_be_closed_and_only_with_a_name_and_a_reason(simulated, records):
    _bench, lot = inspected(simulated, [2])
    passed, waiting = lot.results[0].id, lot.results[1].id
    for result_id, verdict, who in (
        (passed, "fail", WHO),
        (lot.id, "pass", WHO),
        (waiting, "error", WHO),
        (waiting, "pass", WHO | {"by": " "}),
        (waiting, "pass", WHO | {"reason": ""}),
    ):
        with pytest.raises(BadInput):
            close_review(records, result_id, verdict, **who)
    close_review(records, waiting, "fail", **WHO)
    with pytest.raises(BadInput, match="already closed"):
        close_review(records, waiting, "pass", **WHO)


def test_the_command_closes_a_single_parts_review(qcbench):
    run = ("run", "belt-length", BELT, "--simulate", "--specimen", f"length_mm={ON_THE_LIMIT}")
    assert qcbench(*run, "--decision-rule", "guard-band").status == 1
    assert qcbench(*run, "--decision-rule", "review", "--serial", "7").status == 4
    assert len(qcbench("review", "--json").json["results"]) == 1
    assert qcbench("review", "--serial", "7", "--pass").status == 2
    ran = qcbench("review", "--serial", "7", "--fail", "--by", "QM", "--reason", "Scrap", "--json")
    assert (ran.status, ran.json["review"]["operator"], ran.json["lot"]) == (1, "QM", None)
    assert qcbench("verify").status == 0


def test_a_lot_that_the_standard_leaves_to_a_person_is_decided_as_a_whole(simulated, records):
    plan = Plan(part=BELT, lot="A", size=5, procedure="belt-run-in")
    lot = simulated(breaks_at_h=1).inspect(plan)
    assert [(each.id, each.verdict) for each in open_reviews(records)] == [(lot.id, "review")]
    decided = close_review(records, lot.id, "pass", **WHO).lot
    assert (decided.verdict, len(decided.accepted), open_reviews(records)) == ("pass", 2, [])
    assert not set(decided.accepted) & {result.serial for result in lot.results}


def test_a_lot_judged_from_a_table_is_decided_again_too(qcbench, write, records):
    # The table's 1250 µm can also be read as 1180, so 1200 µm is for review.
    thread = parse_part("Tr 240x88(P44)-7H")
    size = thread.specification["pitch_diameter"].lower + Decimal("1.2")
    table = write("nuts.csv", f"serial,pitch_diameter\nN1,{size}\n")
    assert qcbench("judge", table, "--part", thread.designation, "--lot", "T").status == 4
    [waiting] = open_reviews(records)
    assert close_review(records, waiting.id, "pass", **WHO).lot.accepted == ("N1",)


def test_a_decision_shows_wherever_its_result_does(simulated, records, qcbench, tmp_path):
    _bench, lot = inspected(simulated, [2, 3])
    close_review(records, lot.results[1].id, "pass", **WHO)
    decided = close_review(records, lot.results[2].id, "fail", **WHO).lot

    file = tmp_path / "all.csv"
    qcbench("export", "--out", file)
    _first, second, third, _last = csv.DictReader(file.read_text("utf-8-sig").splitlines())
    assert (second["verdict"], second["decision"], second["group"]) == ("review", "pass", "4")
    assert (third["decided_by"], third["failed"]) == (WHO["by"], "length")
    for source in ("--simulated", file):
        found = qcbench("stats", "yield", source, "--json").json
        assert (found["passed"], found["failed"], found["undecided"]) == (3, 1, 0)

    assert "REVIEW → FAIL" in qcbench("records").out
    assert qcbench("records", third["id"], "--json").json["review"]["reason"] == WHO["reason"]
    sections = {each.heading: each.blocks for each in compose(records, decided.id).sections}
    assert sections["Results"][0].rows[0][-1].text == "1"
    assert [each.review for each in records.get(lot.id).results] == [None] * 4


def test_a_decision_never_lets_a_failed_part_through(simulated, records):
    # A sample of 5 with Ac = 1 is settled by four good parts, but goes on past one for review.
    sampling = Sampling(aql=10, stop_early=True)
    plan = Plan(part=BELT, lot="A", size=20, sampling=sampling, decision_rule="review")
    drawn = [each.unit for each in simulated(length_mm=ON_THE_LIMIT).inspect(plan).results]
    lengths = {f"{drawn[0]}:length_mm": ON_THE_LIMIT, f"{drawn[4]}:length_mm": 2540}
    lot = simulated(**lengths).inspect(replace(plan, lot="B"))
    assert [each.verdict for each in lot.results] == ["review", "pass", "pass", "pass", "fail"]
    decided = close_review(records, lot.results[0].id, "pass", **WHO).lot
    assert (decided.verdict, len(decided.accepted)) == ("pass", 19)
    assert lot.results[4].serial not in decided.accepted


def test_a_lot_is_resumed_when_a_decision_calls_for_a_double_sample(
    simulated, records, qcbench, monkeypatch
):
    monkeypatch.setattr("acceptance.belts.lot_rules.sample_sizes", lambda *_lot: {"length": 1})
    _bench, lot = inspected(simulated, [1, 2, 3, 4])
    assert (lot.verdict, records.unfinished()) == ("review", [])
    ran = qcbench("review", "--fail", "--by", "QM", "--reason", "Too near")
    assert (ran.status, f"qcbench resume {lot.job}" in ran.out) == (3, True)
    lot = simulated().resume()
    assert [each.repeat for each in lot.results] == [False, True, True]
    assert (lot.verdict, len(lot.accepted), records.unfinished()) == ("pass", 3, [])
