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
