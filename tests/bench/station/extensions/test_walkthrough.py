"""Runs docs/extending.md as its reader would."""

import os
import re
import shlex
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from bench import StationFile

ROOT = Path(__file__).parents[4]
PAGE = (ROOT / "docs" / "extending.md").read_text(encoding="utf-8")
BLOCKS = re.findall(r"^```(\w+) ?(\S*)\n(.*?)^```", PAGE, re.DOTALL | re.MULTILINE)
PLUGIN = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"][
    "entry-points"
]["pytest11"]["qcbench"]


@pytest.fixture(autouse=True)
def _the_pages_files(write, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for _language, name, text in BLOCKS:
        if name:
            write(name, text)


def their_pytest(*arguments):
    environment = os.environ | {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1", "PYTHONPATH": str(ROOT)}
    command = [sys.executable, "-m", "pytest", "-q", "-p", PLUGIN, *arguments]
    return subprocess.run(command, env=environment, capture_output=True, text=True, check=False)


def test_the_commands_pass(qcbench):
    [line] = [text for language, _name, text in BLOCKS if language == "console"]
    ran = qcbench(*shlex.split(line)[2:])
    assert (ran.status, ran.err) == (0, "")


def test_the_station_file_finds_the_driver():
    assert StationFile("desk.toml").setup.instruments["force"].settings.channel == 2


def test_the_labs_tests_pass_and_the_fixtures_can_fail(write, qcbench):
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
    ran = their_pytest("-v", "-v")
    assert ran.returncode == 0, ran.stdout
    assert "test_the_driver_keeps_the_contract[refuses_a_wrong_unit] PASSED" in ran.stdout


def test_a_project_that_does_not_use_the_plugin_imports_no_more_of_qcbench(write):
    write(
        "test_other.py",
        """
import sys

def test_modules():
    heavy = ("acceptance", "bench", "drivers", "procedures", "simulators", "pydantic")
    loaded = {name for name in sys.modules if name.startswith(heavy)}
    assert loaded == {"bench", "bench.testing", "bench.testing.plugin"}
""",
    )
    ran = their_pytest("test_other.py")
    assert ran.returncode == 0, ran.stdout
