import pytest

from acceptance import BadInput
from bench import Plan
from bench.service import Conflict, SingleTest
from tests.attending import asked, attend, ended, resume, retest, skip, start_lot, start_test
from tests.support import BELT, SPRING


def test_a_retest_replaces_a_verdict_and_both_stay_on_record_with_the_reason(controlled, records):
    controller = controlled()
    plan = Plan(part=BELT, lot="7", size=2, checks=("appearance",), serials="B{n}", max_rejects=0)
    start_lot(controller, plan, pauses=True)
    attend(controller, until="next", grade="1")
    attend(controller, until="conclude", appearance="no")
    failed = controller.state.retestable
    with pytest.raises(BadInput):
        retest(controller, failed.id, " ")
    retest(controller, failed.id, "It was only dust")
    attend(controller, grade="1")

    state = ended(controller)
    lot = records.get(state.lot_result.id)
    assert (lot.verdict, lot.accepted, state.counts) == ("pass", ("B1", "B2"), {"pass": 2})
    assert [(r.serial, r.verdict) for r in lot.results[1:]] == [("B2", "fail"), ("B2", "pass")]
    assert (lot.results[2].retest.of, lot.results[2].retest.reason) == (
        failed.id,
        "It was only dust",
    )


def test_a_retest_that_is_stopped_does_not_bring_the_doubted_pass_back(controlled):
    controller = controlled()
    plan = Plan(part=BELT, lot="7", size=1, checks=("appearance",))
    start_lot(controller, plan, pauses=True)
    attend(controller, until="conclude", grade="1")
    retest(controller, controller.state.retestable.id, "I did not turn it over")
    asked(controller)
    controller.stop()
    resume(controller, ended(controller).resumable)
    attend(controller, appearance="no")
    assert (ended(controller).lot_result.verdict, controller.interrupted()) == ("fail", [])


@pytest.mark.parametrize(("key", "serial"), [("serial", "#1"), ("load", "S1")])
def test_a_skipped_part_is_incomplete_and_the_lot_goes_on(controlled, key, serial):
    controller = controlled()
    start_lot(controller, Plan(part=SPRING, lot="7", size=2, serials="ask"))
    skip(controller, attend(controller, until=key, serial="S1").id, "Dropped")
    attend(controller, serial="S2")
    lot = ended(controller).lot_result
    skipped = lot.results[0]
    assert (skipped.serial, skipped.verdict, skipped.values) == (serial, "incomplete", {})
    assert "Dropped" in skipped.problem
    assert (lot.verdict, lot.accepted) == ("incomplete", ("S2",))


def test_a_part_that_has_been_measured_cannot_be_skipped(controlled):
    controller = controlled(length_mm=2530)
    plan = Plan(part=BELT, lot="7", size=1, checks=("length", "appearance"))
    start_lot(controller, plan)
    with pytest.raises(Conflict):
        skip(controller, attend(controller, until="appearance").id, "It looks long")


def test_a_single_part_is_retested_once_under_its_own_serial(controlled, records):
    controller = controlled()
    start_test(controller, SingleTest(part=SPRING))
    attend(controller)
    first = ended(controller).result
    retest(controller, first.id, "Seated askew")
    attend(controller)
    with pytest.raises(Conflict):
        retest(controller, first.id, "Seated askew")
    assert [(r.serial, bool(r.retest)) for r in records.results()] == [
        (first.serial, False),
        (first.serial, True),
    ]
