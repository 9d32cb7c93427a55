"""Fixtures for a lab's own tests.

pytest loads this for every project in the environment, and a project may have a `bench.py` of its
own. So it is loaded through `bench/alias.py`, and imports none of our packages until a test asks
for a fixture.
"""

from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import ExitStack
from itertools import count
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

from ..clashes import clash_behind

if TYPE_CHECKING:
    from bench.api import Bench
    from bench.station.simulation.served import ServedRig

File = str | PathLike[str]


@pytest.hookimpl(hookwrapper=True)
def pytest_load_initial_conftests() -> Generator[None, Any, None]:
    outcome = yield
    if outcome.excinfo:
        _note_clash(outcome.excinfo[1].__cause__)


@pytest.hookimpl(hookwrapper=True)
def pytest_make_collect_report() -> Generator[None, Any, None]:
    report = (yield).get_result()
    text = report.longreprtext
    if report.failed and (clash := clash_behind(text)):
        report.longrepr = f"{text}\nE   {clash}"


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_makereport(call: pytest.CallInfo[None]) -> None:
    if call.excinfo:
        _note_clash(call.excinfo.value)


def _note_clash(error: BaseException | None) -> None:
    if isinstance(error, ImportError | AttributeError) and (clash := clash_behind(str(error))):
        error.add_note(clash)


def pytest_generate_tests(metafunc: pytest.Metafunc) -> None:
    """A test that takes `driver_contract` is run once with each of the contract's checks."""
    if "driver_contract" in metafunc.fixturenames:
        from bench.testing.contract import CHECKS

        metafunc.parametrize("driver_contract", CHECKS)


@pytest.fixture
def _qcbench_plugins(
    pytestconfig: pytest.Config, monkeypatch: pytest.MonkeyPatch
) -> Callable[[Sequence[File]], None]:
    """Loads plug-in files for one test, from pytest's root folder."""
    from bench.station.extensions.drivers import DRIVERS
    from bench.station.extensions.files import load_plugins
    from bench.station.extensions.procedures import PROCEDURES

    for register in (DRIVERS, PROCEDURES):
        monkeypatch.setattr(register, "added", dict(register.added))
    return lambda files: load_plugins(pytestconfig.rootpath / file for file in files)


@pytest.fixture
def simulated_bench(
    tmp_path: Path, _qcbench_plugins: Callable[[Sequence[File]], None]
) -> Iterator[Callable[..., "Bench"]]:
    """Makes a bench from `Simulation`'s arguments. Its records last only for the test."""
    from bench import Bench, Records, Simulation

    with Records(tmp_path / "qcbench-records") as records:

        def make(*, plugins: Sequence[File] = (), **simulation: Any) -> Bench:
            _qcbench_plugins(plugins)
            return Bench(Simulation(**simulation), records)

        yield make


@pytest.fixture
def served_rig(tmp_path: Path) -> Iterator[Callable[..., "ServedRig"]]:
    """Serves a rig on real ports until the test ends. Its `path` is a station file."""
    from bench import Simulation
    from bench.station.simulation.served import ServedRig, serve

    numbers = count(1)
    with ExitStack() as servers:

        def make(
            rig: str, *, part: str | None = None, pty: bool = False, **simulation: Any
        ) -> ServedRig:
            path = tmp_path / f"served-{next(numbers)}.toml"
            return servers.enter_context(
                serve(rig, path, Simulation(**simulation), part=part, pty=pty)
            )

        yield make


@pytest.fixture
def replay_trace(
    pytestconfig: pytest.Config, _qcbench_plugins: Callable[[Sequence[File]], None]
) -> Callable[..., None]:
    """Fails the test unless the drivers still do what a trace shows them doing."""
    from bench.station.tracing.replay import replay

    def check(trace: File, *, plugins: Sequence[File] = ()) -> None:
        _qcbench_plugins(plugins)
        if differences := replay(pytestconfig.rootpath / trace).differences:
            pytest.fail("\n".join(differences), pytrace=False)

    return check
