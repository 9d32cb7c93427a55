import json

import httpx
import pytest

from bench import Records
from bench.mqtt.messages import LotState, StationState
from bench.mqtt.plant.stations import note_states
from tests.servers import eventually, python
from tests.support import BELT


@pytest.mark.long
def test_serve_shows_a_plant_to_a_role_that_cannot_write(url, postgresql, qcbench, tmp_path):
    result = qcbench("run", "belt-length", BELT, "--simulate", "--data", url, "--json").json
    states = {
        "<belt-1>": StationState(True, busy=True, lot=LotState("job", "Л-7", BELT, 200, 17)),
        "spring-1": StationState(False, alarms=("The part is still under load.",)),
    }
    with Records(url) as plant:
        note_states(plant.database, states)
    secret = postgresql.password.replace("'", "''")
    postgresql.execute(
        url, f"CREATE ROLE reader LOGIN PASSWORD '{secret}' IN ROLE pg_read_all_data"
    )
    reader = url.replace("qcbench@", "reader@")
    serve = ["-m", "bench", "serve", "--port", 0, "--data", reader, "--json"]
    with python(tmp_path / "log", *serve) as server:
        address = json.loads(eventually(lambda: server.output))["url"]
        with httpx.Client(base_url=address, timeout=60, trust_env=False) as client:
            screen = client.get("/", follow_redirects=True).text
            for words in ("&lt;belt-1&gt;", "17 / 200", "The part is still under load."):
                assert words in screen
            listed = client.get("/api/stations").json()["stations"]
            assert {each["name"]: each["online"] for each in listed} == {
                "<belt-1>": True,
                "spring-1": False,
            }
            assert result["serial"] in client.get("/records").text
            assert client.get(f"/records/{result['id']}").is_success
            for change in ("/api/stop", f"/api/records/{result['id']}/review"):
                assert client.post(change, json={}).status_code in (404, 405)
    assert qcbench("verify", "--data", reader).status == 0


def test_serve_with_neither_a_bench_nor_a_plant_says_so(qcbench):
    assert "--station FILE or --simulate" in qcbench("serve").err
    assert "[mqtt] table" in qcbench("serve", "--simulate", "--no-panel").err
