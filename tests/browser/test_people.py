"""Drafting parts, and being locked out, in a real browser."""

from playwright.sync_api import expect

from bench import Records
from bench.api import approve_part, draft_part
from bench.jobs.library.transfer import library_file
from bench.lab.actors import Actor
from bench.lab.library import Library
from bench.panel.sessions import Sessions
from tests.browser.operating import scan
from tests.support import SPRING

BELT = {
    "by": "Eve",
    "part.name": "RB-1",
    "part.belt.section": "SPA",
    "part.belt.length.nominal": "2000",
    "part.belt.length.tolerance": "12,5",
    "part.belt.force.nominal": "560",
    "part.belt.force.tolerance_percent": "1",
    "part.belt.circumference_mm": "450",
    "checks.0.name": "Top width",
    "checks.0.lower": "12.4",
    "checks.0.upper": "13",
}


def test_a_belt_is_drafted_and_another_stations_library_is_uploaded(
    serve, visit, records, tmp_path
):
    page = visit(f"{serve().url}parts/new?kind=belt")
    page.get_by_text("Checks by hand and by eye").click()
    for name, text in BELT.items():
        page.fill(f"[name='{name}']", text)
    page.get_by_role("button", name="Submit for approval").click()
    expect(page.locator(".pair")).to_contain_text("1987.5 … 2012.5 mm")
    expect(page.locator(".pair")).to_contain_text("12.4 … 13 mm")
    assert Library(records).revisions[0].plans[0]["checks"] == ["length", "top_width"]

    with Records(tmp_path / "other") as other:
        draft = draft_part(other, {"part": SPRING, "name": "S-1"}, None, Actor("Ida"))
        approve_part(other, draft.id, Actor("Quinn"))
        (file := tmp_path / "library.json").write_bytes(library_file(Library(other)))
    page.get_by_role("link", name="Parts").click()
    page.get_by_text("Import another station's library").click()
    page.get_by_label("File").set_input_files(file)
    page.get_by_role("button", name="Import").click()
    expect(page.get_by_role("row", name="S-1 rev. 1")).to_contain_text("Quinn")


def test_an_idle_page_locks_by_itself(serve, visit, staff, records, monkeypatch):
    now_s = [0]
    monkeypatch.setattr("bench.panel.app.Sessions", lambda store: Sessions(store, lambda: now_s[0]))
    (records.folder / "lab.toml").write_text("lock_after_min = 0.005")
    page = visit(f"{serve().url}records")
    expect(page.get_by_label("Name or badge")).to_be_focused()
    scan(page, "operator", staff["operator"])
    expect(page.get_by_text("Nothing matches.")).to_be_visible()
    now_s[0] = 1
    expect(page.get_by_label("Name or badge")).to_be_focused()
    expect(page.locator("#stop")).to_be_visible()
