import re
from html import unescape

from bench import StationFile
from bench.jobs.commissioning.examples import write_example_part
from tests.attending import attend, ended

STATION = 'name = "Hand"\nrig = "gauging"\nparts = "parts"\n'


def test_the_panel_names_part_files_only_within_the_stations_folder(served, write, tmp_path):
    (tmp_path / "parts").mkdir()
    write_example_part("gauging", tmp_path / "parts")
    outside = write_example_part("gauging", tmp_path)
    client = served(site=StationFile(write("station.toml", STATION)))

    assert "SH-204 rev. A" in client.get("/start/preview", params={"part": "part.toml"}).text
    inline = {"name": "X", "revision": 1, "base": "Ø50 L0/js6"}
    for part in (str(outside), "../part.toml", inline):
        test = {"operator": "A", "test": {"part": part}}
        lot = {"operator": "A", "plan": {"part": part, "lot": "L", "size": 1}}
        assert client.post("/api/test", json=test).status_code == 400
        assert client.post("/api/lot", json=lot).status_code == 400
    for route in ("/api/limits", "/api/results"):
        assert client.get(route, params={"part": str(outside)}).status_code == 400

    order = {"operator": "A", "plan": {"part": "part.toml", "lot": "L", "size": 1}}
    assert client.post("/api/lot", json=order).is_success
    attend(client.controller, until="load")
    client.controller.stop()
    ended(client.controller)
    [result] = client.get("/api/results", params={"part": "part.toml"}).json()["results"]
    assert result["part"].startswith("SH-204 rev. A")


def test_a_part_files_text_is_drafted_and_its_next_revision_begins_from_it(served, tmp_path):
    client, text = served(), write_example_part("spring", tmp_path).read_text(encoding="utf-8")
    assert (
        "not valid TOML" in client.post("/api/parts/preview", json={"part": "= 1"}).json()["html"]
    )
    first = client.post("/api/parts/add", json={"by": "Eve", "part": text}).json()
    form = client.get("/parts/new", params={"kind": "file", "like": first["id"]}).text
    text = unescape(re.findall(r"(?s)<textarea.*?>(.*)</textarea>", form)[0])
    assert client.post("/api/parts/add", json={"by": "Eve", "part": text}).json() == first


def test_a_standard_belts_plan_is_offered_with_the_checks_that_its_standard_requires(served):
    part = {"part": "C-2500 T", "plan": {"checks": ["of_another_part"]}}
    ticks = served().post("/api/parts/preview", json={"part": part}).json()["checks"]
    ticked = re.findall(r'value="(\w+)"[^>]* checked', ticks)
    assert ticked == ["length", "seating", "appearance", "corner_radii"]


def test_a_belt_is_offered_only_the_checks_that_its_standard_has(served):
    client = served()
    old, narrow = (client.get("/start/preview", params={"part": p}) for p in ("C-2500", "SPA 1250"))
    assert 'value="teeth"' in old.text
    assert 'value="teeth"' not in narrow.text
