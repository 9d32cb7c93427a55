"""A lab's own part, from a rig that is not set up to an issued protocol, with no terminal."""

import re

import pytest
import tomlkit
from playwright.sync_api import expect

from bench import Simulation, StationFile
from bench.records.entries import Issue
from bench.station.simulation.served import serve as serve_rig
from tests.browser.operating import answer, scan
from tests.serving import serving

BARCODE = "4601234567893"
DRAWING = {
    "Drawing number": "VS-2231",
    "Barcode": BARCODE,
    "Tolerance, %": "5",
    "Free height, mm": "20",
    "Height 1, mm": "16",
    "Force 1": "250",
}


@pytest.fixture
def station(tmp_path, stack):
    """A served rig, whose file has lost its datum. It runs in real time, so it is a small one."""
    spring = {"kind": "compression", "force_unit": "N", "tolerance_percent": 5}
    spring |= {"free_height_mm": 20, "forces": [{"height_mm": 16, "force": 250}]}
    part = {"name": "Stock", "revision": 1, "spring": spring}
    path = tmp_path / "station.toml"
    served = stack.enter_context(serve_rig("spring", path, Simulation(), part=part))
    keys = tomlkit.parse(served.path.read_text(encoding="utf-8"))
    true_mm = float(keys["fixture"].pop("datum_mm"))
    keys["fixture"].pop("datum_set", None)
    served.path.write_text(tomlkit.dumps(keys), encoding="utf-8")
    return served, true_mm


def log_in(page, name, secret):
    if page.locator("#lock").count():
        page.wait_for_load_state()
        with page.expect_navigation():
            page.keyboard.press("F1")
    expect(page.get_by_label("Name or badge")).to_be_focused()
    page.wait_for_load_state()
    scan(page, name, secret)
    expect(page.get_by_label("Part", exact=True)).to_be_focused()


def attend(page, controller):
    """A number is typed as the simulated hands have measured it."""
    while question := controller.wait_for(lambda s: s.question or not s.busy, 120).question:
        expect(page.locator(f".question [value='{question.id}']")).to_be_attached()
        if typed := "S-1" if question.prompt.key == "serial" else question.hint:
            scan(page, typed)
        else:
            answer(page, question.prompt.key)
        controller.wait_for(lambda state, asked=question: state.question != asked, 60)


@pytest.mark.long
def test_three_people_take_a_drawing_to_its_protocol(station, staff, records, stack, visit):
    served, true_mm = station
    panel = stack.enter_context(serving(StationFile(served.path), records))
    page = visit(panel.url)

    log_in(page, "engineer", staff["engineer"])
    page.wait_for_load_state()
    page.keyboard.press("F9")
    datum = page.locator("[data-task=datum]")
    expect(datum).to_contain_text("to do")
    datum.locator("summary").click()
    datum.get_by_label("The rigid master, mm").fill("18")
    with page.expect_navigation():
        datum.get_by_role("button", name="Begin").click()
    attend(page, panel.controller)
    expect(page.locator(".prompt")).to_contain_text("Stored in station.toml")
    page.keyboard.press("Enter")
    expect(datum).to_contain_text("done")
    fixture = StationFile(served.path).setup.keys.fixture
    assert fixture.datum_set
    assert fixture.datum_mm == pytest.approx(true_mm, abs=0.05)

    page.wait_for_load_state()
    page.keyboard.press("F10")
    page.get_by_role("link", name="New part").click()
    page.wait_for_url("**/parts/new")
    for label, text in DRAWING.items():
        page.get_by_label(label, exact=True).fill(text)
    page.get_by_text("Checks by hand and by eye").click()
    for name, text in {"name": "Outer diameter", "lower": "11.8", "upper": "12.2"}.items():
        page.fill(f"[name='checks.0.{name}']", text)
    expect(page.locator("#limits")).to_contain_text("237.5 … 262.5 N")
    page.get_by_role("button", name="Try it on the simulator").click()
    expect(page.locator("#tried")).to_contain_text("PASS")
    page.get_by_role("button", name="Submit for approval").click()
    expect(page.locator("h1 + .badge")).to_have_text("draft")
    expect(page.get_by_role("button", name="Approve")).to_have_count(0)

    log_in(page, "quality", staff["quality"])
    page.wait_for_load_state()
    page.keyboard.press("F10")
    page.get_by_role("link", name="VS-2231 rev. 1").click()
    page.wait_for_load_state()
    page.get_by_role("button", name="Approve").click()
    expect(page.locator("h1 + .badge")).to_have_text("approved")

    log_in(page, "#operator", "739146")
    scan(page, BARCODE)
    expect(page.locator("#plan")).to_contain_text("The approved plan · quality")
    expect(page.get_by_label("Sample by AQL, %")).to_have_count(0)
    scan(page, "L-1", "1", "")
    page.wait_for_url("**/test")
    attend(page, panel.controller)
    expect(page.locator(".verdict")).to_contain_text("ACCEPTED")

    log_in(page, "quality", staff["quality"])
    [lot] = records.lots()
    page.goto(f"{panel.url}records/{lot.id}")
    page.get_by_text("Issued protocols").click()
    page.wait_for_load_state()
    page.get_by_role("button", name="Issue the protocol").click()
    expect(page.get_by_role("link", name=re.compile(r"No\. SIM-"))).to_be_visible()
    [result] = records.results()
    assert 11.8 <= result.values["outer_diameter"] <= 12.2
    [issue] = records.find(Issue)
    assert [(e.operator, e.proved) for e in (lot, issue)] == [("operator", True), ("quality", True)]
