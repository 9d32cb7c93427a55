import gc
import json
import os
import signal
import sys
import zlib
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import settings

from bench import Bench, Records, Simulation
from bench.cli.entry import execute
from bench.runner.signals import STOP_SIGNALS

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=150
)
settings.load_profile("seeded")

FIRST = ("browser", "procedures", "test_manual", "bench/runner", "bench/mqtt", "bench/test_")
LAST = ("acceptance", "simulators")


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_auto_num_workers():
    """Many tests wait on real ports, servers and browsers, and leave their processor idle."""
    return min(2 * (os.cpu_count() or 1), 12)


def pytest_collection_modifyitems(items):
    """Slow folders go first, so that no worker is left with a slow file at the end.

    The files are mixed, so that while some workers wait the others have something to compute.
    """

    def place(item):
        file = item.nodeid.partition("::")[0].removeprefix("tests/")
        return not file.startswith(FIRST), file.startswith(LAST), zlib.crc32(file.encode())

    items.sort(key=place)


def pytest_collection_finish():
    """What has been imported stays, and searching it for garbage would take 5 % of the time."""
    gc.freeze()
    gc.set_threshold(20_000)


@pytest.fixture(autouse=True)
def _own_data_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("QCBENCH_DATA", str(tmp_path / "data"))


@pytest.fixture
def records():
    with Records() as records:
        yield records


@pytest.fixture
def staff(records, monkeypatch):
    """One account for each role, named after it. The hash is made cheap, to save time."""
    from argon2 import PasswordHasher

    from bench.api import AccountKeys, add_account
    from bench.lab import passwords
    from bench.lab.actors import Actor
    from bench.records.entries import AccountRole, Proved

    monkeypatch.setattr(passwords, "hasher", lambda: PasswordHasher(1, 8, 1))
    for role in reversed(AccountRole):
        keys = AccountKeys(role=role, password=f"{role}'s secret", badge=f"#{role}", pin="739146")
        manager = "quality" if role == "quality" else Proved("quality")
        add_account(records, role.value, keys, Actor(manager))
    return {role.value: f"{role}'s secret" for role in AccountRole}


@pytest.fixture
def simulated(records):
    """Makes a simulated bench. Its `site.rig` knows the truth."""

    def make(watch=None, seed=0, build=None, **specimen):
        site = Simulation(seed=seed, specimen=specimen, build=build or {})
        return Bench(site, records, watchers=[watch] if watch else [])

    return make


@pytest.fixture
def write(tmp_path):
    def write(name, text, encoding="utf-8"):
        path = tmp_path / name
        path.write_bytes(text.encode(encoding))
        return path

    return write


@pytest.fixture
def sample():
    """Finds a public data file, which the project does not carry, or skips the test."""

    def find(name):
        folder = os.environ.get("QCBENCH_SAMPLES")
        if not folder or not Path(folder, name).exists():
            pytest.skip(f"QCBENCH_SAMPLES names no folder with {name}")
        return Path(folder, name)

    return find


@dataclass
class Ran:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def qcbench(capsys):
    """Runs the command line in this process."""
    handlers = {number: signal.getsignal(number) for number in STOP_SIGNALS}

    def run(*arguments):
        status = execute([str(argument) for argument in arguments])
        return Ran(status, *capsys.readouterr())

    yield run
    for number, handler in handlers.items():
        signal.signal(number, handler)


@pytest.fixture(params=["directly", "through pyserial"])
def both_serial_paths(request, monkeypatch):
    """Linux reads and writes a port directly, and Windows through pyserial."""
    if sys.platform == "win32":
        pytest.skip("Windows has no pseudo-terminals")
    monkeypatch.setattr("drivers.links.serial_port._PORTS_ARE_FILES", request.param == "directly")
