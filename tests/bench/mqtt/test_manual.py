"""The manual's examples, run as they are printed but for the broker's address."""

import json
import re
import subprocess

from tests.servers import (
    PATIENCE_S,
    ROOT,
    Mosquitto,
    Process,
    eventually,
    program,
    python,
    run_program,
)
from tests.support import BELT


def block(page, name):
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    return re.search(rf"^```\w+ {name}\n(.*?)^```", text, re.DOTALL | re.MULTILINE)[1]


def test_stock_clients_watch_and_drive_a_station(broker, station, tmp_path):
    program("mosquitto_pub", "mosquitto-clients")
    watch, drive = (
        block("mqtt.md", name).replace("broker.lan", f"127.0.0.1 -p {broker.port}")
        for name in ("watch", "drive")
    )
    with station(), Process(["bash", "-c", f"exec {watch}"], tmp_path / "watched") as watcher:
        eventually(lambda: "/state" in watcher.output)
        subprocess.run(["bash", "-ec", drive], check=True, timeout=PATIENCE_S)
        lot = eventually(lambda: re.search(r"^\S+/lot (.*)\n", watcher.output, re.MULTILINE))
    assert json.loads(lot[1])["accepted"] == ["117-1"]
    assert '"bin":"accept"' in watcher.output


def test_the_access_rules_let_a_station_and_a_collector_work(tmp_path, write, qcbench, monkeypatch):
    passwords = write("passwords", "belt-1:secret\ncollector:secret\n")
    run_program(tmp_path, "mosquitto_passwd", "mosquitto", "-U", passwords)
    monkeypatch.setenv("QCBENCH_MQTT_PASSWORD", "secret")
    rules = write("rules", block("plant.md", "rules"))
    with Mosquitto(tmp_path, f"password_file {passwords}\nacl_file {rules}") as broker:
        own, other = (broker.file_for(name, username="belt-1") for name in ("belt-1", "belt-2"))
        collect = ["collect", "--mqtt", broker.file_for("plant", username="collector")]
        with python(tmp_path / "log", "-m", "bench", *collect, "--data", tmp_path / "plant"):
            ran = qcbench("run", "belt-length", BELT, "--simulate", "--mqtt", own)
            assert "refused" not in ran.err
            assert qcbench("publish", "--mqtt", own, "--wait", PATIENCE_S).status == 0
            assert "refused qcbench/v1/belt-2/" in qcbench("publish", "--mqtt", other).err
