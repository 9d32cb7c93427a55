import pytest

from bench.cli.commands.keys import TOPICS
from drivers.instruments import DRIVER_NAMES
from procedures.catalogue import PROCEDURES


@pytest.mark.parametrize("topic", [*TOPICS, *DRIVER_NAMES, *(each.name for each in PROCEDURES)])
def test_every_key_says_what_it_means(qcbench, topic):
    keys = qcbench("keys", topic, "--json").json["keys"]
    assert [key["name"] for key in keys if not (key["meaning"] or key["choices"])] == []
    assert keys or topic == "sylvac"
    assert max(map(len, qcbench("keys", topic).out.splitlines())) <= 80


def test_a_table_is_listed_alone_with_its_defaults(qcbench):
    keys = {key["name"]: key for key in qcbench("keys", "station.mqtt", "--json").json["keys"]}
    assert keys["host"]["required"]
    assert (keys["prefix"]["default"], keys["tls"]["default"]) == ('"qcbench"', "false")


@pytest.mark.parametrize(("typed", "meant"), [("staton", "station"), ("plan.sample", "sampling")])
def test_a_misspelt_topic_gets_a_suggestion(qcbench, typed, meant):
    ran = qcbench("keys", typed)
    assert ran.status == 2
    assert meant in ran.err


def test_a_labs_own_procedure_is_described_too(qcbench, write):
    source = '''
from dataclasses import dataclass
from procedures.springs.force import Options, SpringForce

@dataclass(frozen=True)
class Own(Options):
    pause_s: float = 2.5
    """Before the reading."""

class Paused(SpringForce):
    name = "paused"
    options_type = Own

PROCEDURES = [Paused]
'''
    ran = qcbench("keys", "paused", "--plugin", write("paused.py", source))
    assert "pause_s = 2.5\n    Before the reading." in ran.out
