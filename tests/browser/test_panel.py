"""The panel in a real browser, worked as an operator works it."""

import re
import threading
import time

from playwright.sync_api import expect

from bench import Plan
from bench.service import SingleTest
from tests.attending import PATIENCE_S, attend, ended, start_lot, start_test
from tests.browser.operating import answer, give_serial, prompted, scan
from tests.support import BELT, SPRING, is_at_rest

SCRIPT = "<script>alert(1)</script>"


def load_and_look(page):
    answer(page, "load")
    for key in ("seating", "appearance", "corner_radii", "grade"):
        answer(page, key, "ArrowRight", "Enter")


def test_a_belt_lot_is_inspected_by_keyboard_down_to_its_protocol(serve, visit, records):
    panel = serve(**{"1:length_mm": 2504, "2:length_mm": 2530})
    page = visit(panel.url)
    scan(page, "Inspector", "B-2500")
    expect(page.locator("#limits")).to_contain_text("A Latin B is ambiguous")
    page.keyboard.press("Shift+Tab")
    page.keyboard.press("Shift+Tab")
    page.keyboard.press("ArrowDown")
    expect(page.get_by_role("button", name="Ремень В-2500 ГОСТ 10286-75")).to_be_focused()
    page.keyboard.press("Enter")
    expect(page.locator("#limits")).to_contain_text("22 mm")
    scan(page, "L-1", "2", "", "")  # The last is one Enter too many.

    give_serial(page, 1, SCRIPT)
    answer(page, "clear")
    load_and_look(page)
    expect(page.locator(".verdict")).to_have_text(re.compile(r"PASS\s+Group 3"))
    expect(page.locator("[data-serial]")).to_have_text(f"Serial {SCRIPT}")
    give_serial(page, 2, "B-2")
    load_and_look(page)
    expect(page.locator(".verdict")).to_have_text(re.compile(r"FAIL\s+To the reject bin"))
    answer(page, "conclude")
    expect(page.locator(".verdict")).to_contain_text("SORTED: 1 of 2 fit")
    expect(page.locator("[data-done]")).to_have_text("2 / 2")

    expect(page.get_by_role("link", name="Protocol")).to_be_focused()  # Once the job has ended.
    with page.expect_download() as download:
        page.keyboard.press("Enter")
    assert download.value.path().read_bytes().startswith(b"%PDF")
    [lot] = records.lots()
    assert (lot.operator, lot.accepted) == ("Inspector", (SCRIPT,))
    page.keyboard.press("F8")
    expect(page.get_by_role("link", name=SCRIPT)).to_be_visible()


def test_a_spring_lot_in_russian_with_a_retest_a_skip_and_a_decimal_comma(serve, visit, records):
    page = visit(serve().url)
    with page.expect_navigation():
        page.get_by_role("button", name="ru").press("Enter")
    scan(page, "Контролёр", SPRING, "П-1", "2")
    page.get_by_text("План и параметры").press("Enter")
    page.locator("[name='order.options.control_height_mm']").press_sequentially("73,5")
    scan(page, "", "")

    give_serial(page, 1, "1")
    answer(page, "clear")
    answer(page, "load")
    expect(page.locator(".verdict")).to_contain_text("ГОДЕН")
    answer(page, "serial", "F2", "Tab", "Tab", "Enter")
    expect(page.locator("details[open]")).to_have_count(0)
    expect(page.locator("input[name=answer]")).to_be_focused()
    answer(page, "serial", "F2")
    scan(page, "Перекос")
    answer(page, "load")
    answer(page, "serial", "F4")
    scan(page, "Утеряна")
    answer(page, "conclude")
    expect(page.locator(".verdict[data-kind=lot]")).to_contain_text("ЗАДЕРЖАНА")
    first, again, skipped = records.results()
    assert first.measurements[1].limit.nominal == 73.5
    assert (again.retest.reason, "Утеряна" in skipped.problem) == ("Перекос", True)


def test_a_second_scan_does_not_confirm_the_next_prompt_and_start_a_motor(serve, visit):
    page = visit(serve().url)
    scan(page, "Inspector", BELT, "L-1", "1", "")
    give_serial(page, 1, "B 1")
    prompted(page, "clear")
    with page.expect_request("**/api/*") as first_order:
        scan(page, "B 1")
        page.keyboard.press("Escape")
    assert "/api/stop" in first_order.value.url


def test_a_scan_that_began_before_its_prompt_is_not_taken_for_a_serial(serve, visit):
    panel = serve()
    page = visit(f"{panel.url}test")
    keyboard, scanned_s = page.context.new_cdp_session(page), time.time()

    def in_one_scan(*keys):
        for key in keys:
            event = {"key": key, "text": "\r" if key == "Enter" else key, "timestamp": scanned_s}
            keyboard.send("Input.dispatchKeyEvent", {"type": "keyDown", **event})

    in_one_scan(*"B-")
    start_lot(panel.controller, Plan(part=BELT, lot="7", size=1, serials="ask"))
    prompted(page, "serial")
    in_one_scan(*"17", "Enter")
    expect(page.locator(".question [role=alert]")).to_contain_text("Scan again")
    in_one_scan(*"B-17", "Enter")
    expect(page.locator("[data-serial]")).to_have_text("Serial B-17")


def test_a_scan_is_taken_when_a_touch_has_moved_the_focus(serve, visit):
    panel = serve()
    start_lot(panel.controller, Plan(part=BELT, lot="7", size=1, serials="ask"))
    page = visit(f"{panel.url}test")
    prompted(page, "serial")
    page.locator("#question").click()
    scan(page, "B-17")
    expect(page.locator("[data-serial]")).to_have_text("Serial B-17")


def test_a_reload_and_a_second_browser_see_the_move_and_esc_stops_it(serve, visit, records):
    panel = serve()
    controller, in_the_move = panel.controller, threading.Event()

    def hold_until_stopped(event):
        if getattr(event, "force_n", 0) > 100 and not is_at_rest(controller.site.rig):
            in_the_move.set()
            controller.wait_for(lambda state: state.halt, PATIENCE_S)

    controller.watchers.append(hold_until_stopped)
    page = visit(panel.url)
    page.get_by_label("One part").check()
    page.get_by_label("Your name").fill("Inspector")
    page.get_by_label("Part", exact=True).fill(SPRING)
    page.get_by_role("button", name="Begin").dblclick()
    answer(page, "clear")
    answer(page, "load")
    assert in_the_move.wait(PATIENCE_S)
    page.reload()
    other = visit(panel.url)
    for each in (page, other):
        expect(each.locator("[data-readout=span]")).to_contain_text(re.compile(r"\d"))
        expect(each.get_by_text("SIMULATED BENCH")).to_be_visible()
    page.keyboard.press("Escape")
    for each in (page, other):
        expect(each.locator("[data-halt=confirmed]")).to_be_visible()
        expect(each.locator(".verdict")).to_contain_text("ABORTED")
    assert is_at_rest(panel.controller.site.rig)
    assert [result.verdict for result in records.results()] == ["aborted"]


def test_a_question_has_no_answer_that_enter_alone_gives(serve, visit):
    panel = serve()
    start_test(panel.controller, SingleTest(part=BELT, checks=("appearance",)))
    answer(visit(panel.url), "appearance", "Enter", "ArrowLeft", "Enter")
    assert ended(panel.controller).result.verdict == "fail"


def test_after_a_login_a_lost_connection_is_shown_and_not_the_last_verdict(
    serve, visit, complaints
):
    panel = serve(token="a-secret-of-some-length")
    start_test(panel.controller, SingleTest(part=BELT))
    attend(panel.controller)
    page = visit(panel.url)
    page.get_by_label("Access token").fill("a-secret-of-some-length")
    page.keyboard.press("Enter")
    page.get_by_role("link", name="Test").click()
    expect(page.locator(".verdict")).to_contain_text("PASS")

    panel.server.end()
    expect(page.locator("#lost")).to_be_visible()
    expect(page.locator(".verdict")).to_have_count(0)
    page.route("**/api/stop*", lambda route: route.abort())
    page.locator("#stop").click()
    expect(page.locator("#stop-outcome")).to_contain_text("STOP HAS NOT REACHED THE STATION")
    page.close()
    complaints[:] = [each for each in complaints if "net::ERR_" not in each]
