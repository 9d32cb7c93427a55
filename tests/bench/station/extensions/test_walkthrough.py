"""Runs docs/extending.md as its reader would."""

import re
import shlex
from pathlib import Path

import pytest

from bench import StationFile
from tests.install.environment import their_pytest

ROOT = Path(__file__).parents[4]
PAGE = (ROOT / "docs" / "extending.md").read_text(encoding="utf-8")
BLOCKS = re.findall(r"^```(\w+) ?(\S*)\n(.*?)^```", PAGE, re.DOTALL | re.MULTILINE)


@pytest.fixture(autouse=True)
def _the_pages_files(write, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for _language, name, text in BLOCKS:
        if name:
            write(name, text)


def test_the_commands_pass(qcbench):
    [line] = [text for language, _name, text in BLOCKS if language == "console"]
    ran = qcbench(*shlex.split(line)[2:])
    assert (ran.status, ran.err) == (0, "")


def test_the_station_file_finds_the_driver():
    assert StationFile("desk.toml").setup.instruments["force"].settings.channel == 2


@pytest.mark.long
def test_the_labs_tests_pass_and_the_fixtures_can_fail(write, qcbench, tmp_path):
    qcbench("check", "--simulate", "--trace", "good.jsonl")
    write("bad.jsonl", Path("good.jsonl").read_text().replace("Laumas type", "Other"))
    write(
        "test_more.py",
        """
import pytest
from bench import StationFile

def test_replay(replay_trace):
    replay_trace("good.jsonl")
    with pytest.raises(pytest.fail.Exception, match="Other"):
        replay_trace("bad.jsonl")

def test_served(served_rig):
    assert StationFile(served_rig("spring").path).setup.keys.simulated
""",
    )
    ran = their_pytest(tmp_path, "-v", "-v")
    assert ran.returncode == 0, ran.stdout
    assert "test_the_driver_keeps_the_contract[refuses_a_wrong_unit] PASSED" in ran.stdout
