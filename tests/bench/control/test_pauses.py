import pytest

from acceptance import BadInput
from bench import Plan
from bench.control import Conflict, SingleTest
from tests.attending import asked, attend, ended
from tests.support import BELT, SPRING


def test_a_retest_replaces_a_verdict_and_both_stay_on_record_with_the_reason(controlled, records):
    controller = controlled()
    plan = Plan(part=BELT, lot="7", size=2, checks=("appearance",), serials="B{n}", max_rejects=0)
    controller.start_lot(plan, "Inspector", pauses=True)
    attend(controller, until="next", grade="1")
    attend(controller, until="conclude", appearance="no")
    failed = controller.state.retestable
    with pytest.raises(BadInput):
        controller.retest(failed.id, " ")
    controller.retest(failed.id, "It was only dust")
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
    controller.start_lot(plan, "Inspector", pauses=True)
    attend(controller, until="conclude", grade="1")
    controller.retest(controller.state.retestable.id, "I did not turn it over")
    asked(controller)
    controller.stop()
    controller.resume(ended(controller).resumable, "Inspector")
    attend(controller, appearance="no")
    assert (ended(controller).lot_result.verdict, controller.interrupted()) == ("fail", [])


@pytest.mark.parametrize(("key", "serial"), [("serial", "#1"), ("load", "S1")])
def test_a_skipped_part_is_incomplete_and_the_lot_goes_on(controlled, key, serial):
    controller = controlled()
    controller.start_lot(Plan(part=SPRING, lot="7", size=2, serials="ask"), "Inspector")
    controller.skip(attend(controller, until=key, serial="S1").id, "Dropped")
    attend(controller, serial="S2")
    lot = ended(controller).lot_result
    skipped = lot.results[0]
    assert (skipped.serial, skipped.verdict, skipped.values) == (serial, "incomplete", {})
    assert "Dropped" in skipped.problem
    assert (lot.verdict, lot.accepted) == ("incomplete", ("S2",))


def test_a_part_that_has_been_measured_cannot_be_skipped(controlled):
    controller = controlled(length_mm=2530)
    plan = Plan(part=BELT, lot="7", size=1, checks=("length", "appearance"))
    controller.start_lot(plan, "Inspector")
    with pytest.raises(Conflict):
        controller.skip(attend(controller, until="appearance").id, "It looks long")


def test_a_single_part_is_retested_once_under_its_own_serial(controlled, records):
    controller = controlled()
    controller.start_test(SingleTest(part=SPRING), "Inspector")
    attend(controller)
    first = ended(controller).result
    controller.retest(first.id, "Seated askew")
    attend(controller)
    with pytest.raises(Conflict):
        controller.retest(first.id, "Seated askew")
    assert [(r.serial, bool(r.retest)) for r in records.results()] == [
        (first.serial, False),
        (first.serial, True),
    ]
