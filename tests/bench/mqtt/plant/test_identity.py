"""Stations that share a name, and clocks that are far off."""

import asyncio
import json
from contextlib import nullcontext
from datetime import UTC, datetime, timedelta

import httpx
import pytest

from bench import Bench, Records, Simulation
from bench.mqtt import online
from bench.mqtt.broker import read_broker
from bench.mqtt.delivery import Caller, Greeting
from bench.mqtt.identity import Identity
from bench.mqtt.plant.namesakes import Namesakes
from bench.mqtt.plant.stations import stations_heard
from bench.mqtt.warnings import Warnings
from bench.panel.access import Access
from bench.panel.app import make_app
from bench.panel.live import regions
from bench.service import Controller
from tests.bench.mqtt.plant.collecting import collecting
from tests.servers import Line, command, eventually
from tests.support import BELT

TWICE = "More than one station is called 'belt-1'"


def page_once_warned(plant):
    eventually(lambda: any(each.state.warnings for each in stations_heard(plant.database)))
    client = httpx.AsyncClient(transport=httpx.ASGITransport(make_app(plant, None, Access())))
    return asyncio.run(client.get("http://127.0.0.1/plant")).text.replace("&#39;", "'")


def test_two_stations_with_one_name_are_told_deliver_and_obey_only_a_stop(
    broker, plant, tmp_path, monkeypatch
):
    monkeypatch.setattr(online, "sole_voice", lambda _broker: nullcontext())  # Two computers.
    file, told = broker.file_for("belt-1", remote_control=True), {"east": [], "west": []}

    controllers = {}

    def serving(name):
        controller = controllers[name] = Controller(Simulation(name="belt-1"), stores[name])
        return online.serving(read_broker(file), controller, told[name].append)

    with Records(tmp_path / "east") as east, Records(tmp_path / "west") as west:
        stores = {"east": east, "west": west}
        results = {Bench(Simulation(), each).run("belt-length", BELT).id for each in (east, west)}
        with collecting(broker, plant), serving("east"), serving("west"):
            for texts in told.values():
                (text,) = eventually(lambda: [each for each in texts if TWICE in each])  # noqa: B023
                assert (east.place in text, west.place in text) == (True, True)
            for each in controllers.values():
                shown = each.wait_for(lambda state: state.warnings, 60)
                assert "More than one station" in regions(shown, "station", "en")["warnings"]
            eventually(lambda: {result.id for result in plant.results()} == results)
            assert TWICE in page_once_warned(plant)
            with Line(broker, "belt-1") as line:

                def both_reply(payload):
                    line.publish("command", payload)
                    name = json.loads(payload)["id"]
                    return len([r for r in line.heard("reply") if r["id"] == name]) > 1

                stop, run = command("stop"), command("run", part=BELT, serial="17")
                eventually(lambda: both_reply(run))
                assert {reply["code"] for reply in line.heard("reply")} == {"conflict"}

                def both_have_stopped():
                    line.publish("command", stop)  # Again, since either may be reconnecting.
                    firsts = [each for each in line.heard("reply") if "repeated" not in each]
                    return sum(reply["accepted"] for reply in firsts) == 2

                eventually(both_have_stopped)


def test_stations_that_take_turns_under_one_name_are_told(broker, plant, publish, tmp_path):
    with collecting(broker, plant):
        told = [TWICE in publish("--data", tmp_path / name).err for name in "aabab"]
        assert TWICE in page_once_warned(plant)
    assert told == [False, False, False, True, True]


def test_a_restart_a_replacement_and_a_renamed_station_are_no_namesakes():
    namesakes = Namesakes()
    for now_s, (program, place) in enumerate([("1", "a"), ("1", "a"), ("2", "a"), ("3", "b")]):
        namesakes.hear("belt", program, place, now_s)
        assert namesakes.of("belt", now_s) == ()
    namesakes.hear("belt", "4", "a", 1000)
    assert (namesakes.of("belt", 1000), namesakes.overlap("belt", 1000)) == (("a", "b"), False)
    assert namesakes.of("belt", 87_000) == ()
    namesakes.hear("spring", "5", "b", 1001)
    assert namesakes.of("belt", 1001) == ()


def test_two_computers_made_from_one_disk_image_are_namesakes_while_both_run():
    namesakes = Namesakes()
    for now_s, program in enumerate("121"):
        namesakes.hear("belt", program, "a", now_s)
    assert (namesakes.overlap("belt", 2), namesakes.overlap("belt", 200)) == (True, False)


@pytest.mark.parametrize(
    ("ahead", "words"),
    [(timedelta(hours=3), "3 h ahead of"), (timedelta(days=-400), "400 days behind")],
)
def test_a_clock_that_is_far_off_is_told_and_shown_until_it_is_set(
    broker, simulated, plant, publish, monkeypatch, ahead, words
):
    class Wrong(datetime):
        @classmethod
        def now(cls, zone):
            return datetime.now(zone) + ahead

    simulated().run("belt-length", BELT)
    with collecting(broker, plant):
        with monkeypatch.context() as patch:
            patch.setattr("bench.mqtt.identity.datetime", Wrong)
            ran = publish()
        assert (ran.status, words in ran.err) == (0, True)
        assert words in page_once_warned(plant)
        assert publish().err == ""
        eventually(lambda: not stations_heard(plant.database)[0].state.warnings)


@pytest.mark.parametrize("answered_s", [0, 300, 600])
def test_a_slow_answer_does_not_pass_for_a_wrong_clock(broker, answered_s):
    told = []
    identity = Identity(read_broker(broker.file_for("belt-1")), "data", Warnings(told.append))
    caller = Caller(identity.caller().program, "", datetime.now(UTC) - timedelta(seconds=600))
    identity.hear(Greeting("plant", caller, caller.sent_at + timedelta(seconds=answered_s)))
    assert (told, identity.collectors) == ([], {"plant"})
