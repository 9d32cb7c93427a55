import asyncio
from concurrent.futures import ThreadPoolExecutor

import pytest

from acceptance import BadInput
from bench import Plan
from bench.service import Conflict, Halt, SingleTest
from tests.attending import (
    PATIENCE_S,
    asked,
    attend,
    ended,
    give_answer,
    release,
    start_lot,
    start_test,
)
from tests.support import BELT, SPRING, is_at_rest


def test_the_person_answers_while_simulated_hands_load_the_part(controlled):
    controller = controlled(length_mm=2504)
    plan = Plan(part=BELT, lot="7", size=1, serials="ask", checks=("length", "appearance"))
    start_lot(controller, plan)
    question = attend(controller, until="appearance", serial="scanned")
    assert question.hint == "yes"
    attend(controller, appearance="no")
    [result] = ended(controller).results
    assert (result.serial, result.operator, result.verdict) == ("scanned", "Inspector", "fail")
    assert float(result.values["length"]) == pytest.approx(2504, abs=0.5)


def test_a_repeated_request_starts_one_test(controlled, records):
    controller = controlled()

    def start(_try):
        start_test(controller, SingleTest(part=SPRING), "request-1")

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(start, range(4)))
    with pytest.raises(Conflict, match="busy"):
        start_test(controller, SingleTest(part=SPRING), "request-2")
    attend(controller)
    start(5)
    assert not controller.state.busy
    assert [result.verdict for result in records.results()] == ["pass"]


def test_a_repeated_answer_does_not_answer_the_next_prompt(controlled):
    controller = controlled()
    start_lot(controller, Plan(part=BELT, lot="7", size=1, serials="ask"))
    first = asked(controller)
    give_answer(controller, first.id, "B-1")
    second = asked(controller)
    with pytest.raises(Conflict):
        give_answer(controller, first.id, "yes")
    assert controller.state.question == second


def test_a_refused_order_leaves_the_last_verdict_on_show(controlled):
    controller = controlled()
    start_test(controller, SingleTest(part=SPRING))
    attend(controller)
    with pytest.raises(BadInput, match="cannot test"):
        start_test(controller, SingleTest(part=SPRING, procedure="belt-length"))
    assert (controller.state.busy, controller.state.result.verdict) == (False, "pass")


def moving_under_load(controlled):
    controller = controlled(speed=5)
    start_test(controller, SingleTest(part=SPRING))
    give_answer(controller, attend(controller, until="load").id, "yes")
    controller.wait_for(lambda state: state.sample and state.sample.force_n > 100, PATIENCE_S)
    return controller


def test_a_stop_is_confirmed_and_the_held_load_is_announced(controlled):
    controller = moving_under_load(controlled)
    controller.stop()
    state = ended(controller)
    assert (state.halt, state.result.verdict, state.sample) == (Halt.CONFIRMED, "aborted", None)
    assert "still under a load" in state.alarms[0]
    assert "qcbench" not in state.alarms[0]
    assert is_at_rest(controller.site.rig)


def test_closing_stops_the_bench_stores_the_result_and_refuses_more(controlled, records):
    controller = moving_under_load(controlled)
    controller.close()
    assert is_at_rest(controller.site.rig)
    assert [result.verdict for result in records.results()] == ["aborted"]
    with pytest.raises(Conflict, match="shutting down"):
        start_test(controller, SingleTest(part=SPRING))


def test_a_stop_ends_the_wait_for_an_answer(controlled):
    controller = controlled()
    start_lot(controller, Plan(part=BELT, lot="7", size=2, serials="ask"))
    question = asked(controller)
    controller.stop()
    state = ended(controller)
    assert (state.halt, state.lot_result.verdict) == (Halt.CONFIRMED, "aborted")
    with pytest.raises(Conflict):
        give_answer(controller, question.id, "B-1")


def test_a_viewer_who_does_not_read_holds_nothing_up_and_then_sees_the_newest(controlled):
    controller = controlled()

    async def view():
        states = controller.follow(0)
        await anext(states)
        start_test(controller, SingleTest(part=SPRING))
        attend(controller)  # With the viewer's event loop blocked throughout.
        return await anext(states)

    state = asyncio.run(view())
    assert (state.busy, state.result.verdict) == (False, "pass")
    assert max(sample.force_n for sample in state.trail.samples) > 380


def test_a_release_takes_the_load_off_and_leaves_the_stopped_result_on_show(controlled):
    controller = moving_under_load(controlled)
    controller.stop()
    ended(controller)
    release(controller)
    state = ended(controller)
    assert (state.alarms, state.failure, state.result.verdict) == ((), None, "aborted")
    assert controller.site.rig.frame.force_n() == 0


def test_the_prompt_tells_a_cyrillic_section_from_the_latin_letter_that_it_looks_like(controlled):
    controller = controlled()
    start_test(controller, SingleTest(part=BELT))
    assert "section В (ISO C)." in attend(controller, until="load").prompt.text
