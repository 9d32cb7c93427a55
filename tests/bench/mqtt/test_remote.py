import json
import threading
import time

import pytest

from bench import Simulation
from bench.cli.publishing import publishing
from bench.service import Controller
from procedures import Sample
from tests.servers import PATIENCE_S, command, eventually
from tests.support import BELT, is_at_rest

PLAN = {"part": BELT, "lot": "Л-7", "size": 2}
OPEN = command("open_lot", plan=PLAN, lasts_s=86_400)


def prompt_for(line, key, unit=1):
    def is_asked(state):
        return state["prompt"] and (state["prompt"]["key"], state["prompt"]["unit"]) == (key, unit)

    return line.state(is_asked)["prompt"]


def clear(line):
    """Before its first part, the bench asks for an empty fixture."""
    assert line.command("answer", prompt=prompt_for(line, "clear")["id"], answer="yes")["accepted"]


def test_a_line_opens_a_lot_loads_parts_and_learns_their_bins(station, line, records):
    with station(specimen={"2:length_mm": 2530}):
        line.state()
        assert line.command("open_lot", plan=PLAN, operator="Line 3")["accepted"]
        assert line.command("loaded", serial="a/1")["accepted"]
        clear(line)
        assert line.command("loaded", serial="a/1")["accepted"]
        twice = eventually(lambda: line.heard("result")) and line.command("loaded", serial="a/1")
        assert "already in this lot" in twice["error"]
        assert line.command("loaded", serial="a/2")["accepted"]
        (lot,) = eventually(lambda: line.heard("lot"))
    good, long = line.heard("result")
    assert (good["serial"], good["bin"], good["operator"]) == ("a/1", "accept", "Line 3")
    assert good["group"] == records.get(good["id"]).attributes["group"]
    assert (long["verdict"], long["bin"], long["group"]) == ("fail", "reject", None)
    assert (lot["accepted"], lot["result_ids"]) == (["a/1"], [good["id"], long["id"]])
    assert line.heard("prompt")[0]["key"] == "serial"


def test_a_part_other_than_the_one_asked_for_is_refused(station, line):
    with station() as controller:
        line.state()
        line.command("run", part=BELT, serial="17", checks=["length", "seating"])
        clear(line)
        assert "waiting for part 17" in line.command("loaded", serial="71")["error"]
        assert line.command("loaded", serial="17", prompt="an old one")["code"] == "conflict"
        assert line.command("loaded", serial="17")["accepted"]
        seating = prompt_for(line, "seating")
        assert line.command("loaded", serial="18")["code"] == "conflict"
        assert line.command("answer", prompt=seating["id"], answer="no")["accepted"]
        assert eventually(lambda: controller.state.result).failed("seating")


def stop_under_load(line, controller):
    """The simulation's time stands still, part of the way into tensioning, until the reply."""
    replied = threading.Event()

    def hold(event):
        if isinstance(event, Sample) and event.force_n > 200:
            replied.wait(PATIENCE_S)

    controller.watchers.append(hold)
    line.state()
    line.command("run", part=BELT, serial="17")
    clear(line)
    line.command("loaded", serial="17")
    eventually(lambda: any(reading["force_n"] > 200 for reading in line.heard("reading")))
    assert line.command("stop", reason="Light curtain")["accepted"]
    replied.set()
    line.state(lambda state: state["halt"] == "confirmed" and not state["busy"])


def test_stop_brings_a_moving_bench_to_rest_and_raises_an_alarm_for_the_load(station, line):
    began_s = time.monotonic()
    with station() as controller:
        stop_under_load(line, controller)
        assert is_at_rest(controller.site.rig)
    (result,) = line.heard("result")
    assert (result["verdict"], result["bin"]) == ("aborted", "retest")
    assert result["problem"] == "Light curtain"
    assert "under a load" in line.heard("alarm")[0]["text"]
    readings = line.heard("reading")
    assert readings[-1]["serial"] == "17"
    assert len(readings) <= 2 * (time.monotonic() - began_s) + 1


def test_a_repeated_command_acts_once_even_after_a_restart(station, line, records):
    with station():
        line.state()
        first = line.send(OPEN)
        stop = command("stop")
        line.send(stop)
        line.state(lambda state: state["resumable"])
        assert line.send(OPEN) == first | {"repeated": True}
    line.state(lambda state: not state["online"])
    with station() as controller:
        line.state()
        assert line.send(OPEN) == first | {"repeated": True}
        assert line.command("stop", id=first["id"])["code"] == "reused"
        assert not controller.state.busy
        assert line.command("resume")["accepted"]
        assert line.send(stop)["repeated"]
        assert line.command("loaded", serial="1")["accepted"]
    assert len(records.unfinished()) == 1


def changed(**keys):
    return json.dumps({key: value for key, value in (json.loads(OPEN) | keys).items() if value})


BAD = [
    ("expired", command("open_lot", plan=PLAN, lasts_s=-1)),
    ("oversized", OPEN + " " * 70_000),
    ("malformed", OPEN[:-1]),
    ("malformed", b"\xff\xfe\x00"),
    ("malformed", "[" * 50_000),
    ("malformed", f"[{OPEN}]"),
    ("malformed", OPEN[:-1] + ', "command": "stop"}'),
    ("malformed", changed(id=None)),
    ("malformed", changed(id="\ud800")),
    ("malformed", changed(expires_at=None)),
    ("malformed", changed(expires_at="2999-01-01T00:00:00")),
    ("malformed", changed(expires_at="9999-12-31T23:59:59-23:00")),
    ("malformed", changed(expires_at=float("inf"))),
    ("malformed", changed(command="release")),
    ("malformed", changed(command=["stop"])),
    ("malformed", changed(sped=2)),
    ("malformed", changed(**{"\ud800": 2})),
    ("malformed", changed(plan=PLAN | {"size": 0})),
    ("malformed", changed(plan="a lot")),
    ("invalid", command("open_lot", plan=PLAN | {"part": "Ж-1"}, lasts_s=86_400)),
    ("conflict", command("loaded", serial="1", lasts_s=86_400)),
    ("conflict", command("answer", prompt="x", answer="yes", lasts_s=86_400)),
    ("conflict", command("resume", lasts_s=86_400)),
]


def test_a_bad_command_gets_a_reply_and_moves_nothing(station, line, records):
    with station() as controller:
        line.state()
        assert [line.send(payload).get("code") for _code, payload in BAD] == [c for c, _ in BAD]
        assert not hasattr(controller.site, "rig")
        assert records.head() is None
        assert line.send(OPEN)["accepted"]


def test_huge_commands_never_reach_the_station_and_do_not_block_a_stop(station, line):
    with station():
        line.state()
        for _command in range(25):  # More than Mosquitto keeps in flight by default.
            line.publish("command", b" " * 1_100_000)
        assert line.command("stop")["accepted"]
        assert len(line.heard("reply")) == 1


@pytest.mark.parametrize("already_listening", [False, True])
def test_a_retained_command_is_refused(station, line, already_listening):
    if not already_listening:
        line.publish("command", OPEN, retain=True)
    with station() as controller:
        line.state()
        if already_listening:
            line.publish("command", OPEN, retain=True)
        assert eventually(lambda: line.heard("reply"))[0]["code"] == "retained"
        assert not hasattr(controller.site, "rig")


def test_remote_control_is_off_unless_the_file_switches_it_on(broker, line, records):
    site = Simulation(name="belt-1", mqtt=str(broker.file_for("belt-1")))
    with publishing(Controller(site, records)):
        assert not line.state()["remote_control"]
        assert line.send(OPEN)["code"] == "off"
    assert not hasattr(site, "rig")


def test_the_line_cannot_release_a_load_that_a_stop_has_left(station, line, monkeypatch):
    with station() as controller:
        stop_under_load(line, controller)
        as_it_was_left = controller.site.open
        monkeypatch.setattr(controller.site, "open", lambda _procedure: as_it_was_left(None))
        line.command("run", part=BELT, serial="18")
        reply = line.command("answer", prompt=prompt_for(line, "release")["id"], answer="yes")
        assert "Only a person" in reply["error"]
        assert abs(controller.site.rig.frame.force_n()) > 190  # A belt creeps by 2 %.
