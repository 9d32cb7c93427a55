import asyncio
import io

import pytest

from bench.mqtt.reconnect import run
from bench.mqtt.topics import Leaf, Topics
from tests.servers import Line, eventually, python
from tests.support import BELT


def test_a_plain_lot_publishes_its_verdicts_and_leaves_a_retained_state(
    broker, line, qcbench, write
):
    plan = write("plan.toml", f'part = "{BELT}"\nlot = "7"\nsize = 2')
    ran = qcbench("lot", plan, "--simulate", "--mqtt", broker.file_for("belt-1"), "--json")
    published = eventually(lambda: line.heard("lot"))
    assert [lot["id"] for lot in published] == [ran.json["id"]]
    for sent, printed in zip(line.heard("result"), ran.json["results"], strict=True):
        assert printed["station"] == "belt-1"
        assert printed.items() <= sent.items()
    line.state(lambda state: not state["online"])
    with Line(broker, "belt-1") as latecomer:
        state = latecomer.state(lambda state: not state["online"])
    assert (state["lot"]["tested"], state["pending"], state["simulated"]) == (2, 3, True)
    for lot in (published[0], state["lot"]):
        assert lot["disposition"] == "accepted"
        assert lot["missing_checks"] == ["seating", "appearance", "corner_radii"]


@pytest.mark.parametrize("fate", ["SIGKILL", "SIGSTOP"])
def test_a_verdict_made_while_the_broker_was_away_is_published_later(broker, qcbench, fate):
    file = broker.file_for("belt-1")
    qcbench("run", "belt-length", BELT, "--simulate", "--serial", "before it joined")
    broker.signal(fate)
    ran = qcbench("run", "belt-length", BELT, "--simulate", "--mqtt", file, "--json")
    assert ran.status == 0
    broker.kill()
    broker.start()
    with Line(broker, "belt-1") as line:
        left = qcbench("publish", "--mqtt", file, "--wait", 0, "--json")
        line.state(lambda state: not state["online"])
        assert [result["id"] for result in line.heard("result")] == [ran.json["id"]]
    assert (left.status, left.json) == (1, {"pending": 2})


def test_a_station_subscribes_again_after_the_broker_restarts(broker, station):
    with station():
        for _life in range(2):
            with Line(broker, "belt-1") as line:
                line.state()
                assert line.command("stop")["accepted"]
            broker.kill()
            broker.start()


def test_a_killed_station_is_shown_offline_by_its_will(broker, line, tmp_path):
    slowly = ["--simulate", "--speed", 0.01, "--mqtt", broker.file_for("belt-1")]
    with python(tmp_path / "log", "-m", "bench", "run", "belt-length", BELT, *slowly):
        assert line.state()["busy"]
    assert not line.state(lambda state: not state["online"])["busy"]


def test_a_station_file_puts_its_station_and_its_prompts_on_the_broker(
    broker, line, qcbench, write, monkeypatch
):
    keys = broker.file_for("belt-1").read_text()
    file = write("station.toml", f'rig = "gauging"\n{keys}')

    class Person(io.StringIO):
        def readline(self):
            eventually(lambda: line.heard("prompt"))
            return ""

    monkeypatch.setattr("sys.stdin", Person())
    ran = qcbench("run", "bearing-seat", "Ø50 L0/js6", "--station", file, "--serial", "17")
    assert line.heard("prompt")[0]["serial"] == "17"
    assert line.heard("prompt")[0]["text"] in ran.err
    assert not eventually(lambda: line.heard("result"))[0]["simulated"]


def test_a_second_program_leaves_the_publishing_to_the_first(broker, station, line, qcbench):
    with station():
        line.state()
        file = broker.file_for("belt-1")
        ran = qcbench("run", "belt-length", BELT, "--simulate", "--mqtt", file, "--json")
        assert eventually(lambda: line.heard("result"))[0]["id"] == ran.json["id"]
        assert all(state["online"] for state in line.heard("state"))


@pytest.mark.parametrize("name", ["Стенд 1", "a/b", "+", "#", "50%25", "$SYS", "\ufffe"])
def test_any_name_is_one_level_of_a_topic(name):
    topics = Topics("works/qc")
    topic = topics.of(name, Leaf.STATE)
    assert (topic.count("/"), set(topic) & set("+#\ufffe")) == (4, set())
    assert topics.split(topic) == (name, Leaf.STATE)


def test_the_loop_is_a_selector_whatever_the_platform_prefers(monkeypatch):
    """aiomqtt needs `add_reader`, which Windows' usual loop lacks."""

    async def kind():
        return type(asyncio.get_running_loop())

    monkeypatch.setattr(asyncio.events, "new_event_loop", asyncio.AbstractEventLoop)
    assert run(kind()) is asyncio.SelectorEventLoop
