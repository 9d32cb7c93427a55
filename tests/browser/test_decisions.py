"""What a person decides at the panel, and what the records then show of it."""

import pytest
from playwright.sync_api import expect

from bench import Override, Plan
from bench.service import SingleTest
from tests.attending import asked, attend, ended, start_lot, start_test
from tests.browser.operating import prompted, scan
from tests.support import BELT

OVERDUE = {"certificates": "overdue"}
LEAVE = Override("A. Boss", "Urgent order")


@pytest.fixture
def refusals(complaints):
    """A browser reports each refused request on its console."""
    yield
    complaints[:] = [each for each in complaints if "status of 400" not in each]


@pytest.mark.usefixtures("refusals")
def test_a_named_person_overrides_an_overdue_calibration(serve, visit, records):
    panel = serve(build=OVERDUE)
    page = visit(panel.url)
    scan(page, "Inspector", BELT, "L-1", "1", "")
    problem = page.locator("#start [role=alert]")
    expect(problem).to_contain_text("was due for calibration")
    expect(problem).not_to_contain_text("--override")
    scan(page, "", "", "")
    expect(problem).to_contain_text("Fill this in")
    assert not panel.controller.state.busy

    scan(page, LEAVE.by, LEAVE.reason, "")
    prompted(page, "serial")
    attend(panel.controller)
    [result] = records.results()
    assert (result.operator, result.override) == ("Inspector", LEAVE)
    page.goto(f"{panel.url}records/{result.id}")
    expect(page.locator("main")).to_contain_text("by leave of A. Boss · Urgent order")


@pytest.mark.usefixtures("refusals")
def test_a_refusal_to_resume_outlasts_the_moment_in_which_the_station_was_busy(serve, visit):
    panel = serve(build=OVERDUE, speed=1)
    start_lot(panel.controller, Plan(part=BELT, lot="7", size=1), override=LEAVE)
    asked(panel.controller)
    panel.controller.stop()
    ended(panel.controller)
    page = visit(f"{panel.url}test")
    page.get_by_role("button", name="Resume").click()
    expect(page.locator(".refusal")).to_contain_text("was due for calibration")
    scan(page, LEAVE.by, LEAVE.reason)
    prompted(page, "clear")


@pytest.mark.usefixtures("refusals")
def test_a_bad_value_is_told_by_the_label_of_its_field_and_can_be_typed_again(serve, visit):
    page = visit(f"{serve().url}start?lang=ru")
    scan(page, "Контролёр", BELT, "П-1", "0", "")
    expect(page.locator("#start [role=alert]")).to_have_text(
        "Изделий в партии: Ожидается значение не менее 1, а задано 0."
    )
    scan(page, "2", "")
    prompted(page, "serial")


def test_a_retest_and_the_result_that_it_replaced_lead_to_each_other(serve, visit):
    panel = serve(build=OVERDUE)
    test = SingleTest(part=BELT, serial="B1", checks=("appearance",))
    start_test(panel.controller, test, override=LEAVE)
    attend(panel.controller, appearance="no")
    page = visit(f"{panel.url}test")
    expect(page.locator(".verdict")).to_contain_text("FAIL")
    page.keyboard.press("F2")
    with page.expect_navigation():
        scan(page, "It was only dust")
    prompted(page, "appearance")
    attend(panel.controller, grade="1")

    page.goto(f"{panel.url}records")
    page.get_by_role("row").filter(has_text="replaced by a retest").get_by_role("link").click()
    page.get_by_role("link", name="A retest has replaced this result.").click()
    expect(page.locator("main")).to_contain_text("This is a retest. It was only dust")


def test_a_review_is_closed_by_keyboard_and_never_without_a_choice(serve, visit):
    panel = serve(length_mm=2517.5)
    start_test(panel.controller, SingleTest(part=BELT, decision_rule="review"))
    attend(panel.controller)
    page = visit(f"{panel.url}records/{ended(panel.controller).result.id}")
    page.get_by_label("Your name").focus()
    scan(page, "A. Boss", "Measured again by hand")
    expect(page.locator("form.card [role=alert]")).to_have_text("Fill this in.")
    page.keyboard.press("ArrowRight")
    page.keyboard.press("Enter")
    expect(page.locator("main")).to_contain_text("Decided by A. Boss")
    expect(page.locator(".badge.large").last).to_have_text("FAIL")
