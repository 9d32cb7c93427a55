"""Shows that the tests hold the runner, the limits, the lot rules and the store. It needs fork.

    python -m tests.mutation [WORDS]

It tries the mutants that explained.toml does not explain, or else those whose names hold one of
the WORDS, and fails if one survives. The tests are run once to see which lines each reaches. Each
mutant then meets, in a process of its own, the tests that reach it.
"""

import os
import re
import signal
import sys
import time
import tomllib
from collections import Counter
from pathlib import Path

import coverage
import pytest
from _pytest.runner import runtestprotocol

from tests.mutation.mutants import mutants_of

ROOT = Path(__file__).parents[2]
SOURCES = (
    "bench/runner/*.py",
    *("acceptance/limits.py", "acceptance/specification.py", "acceptance/verdict.py"),
    *("acceptance/decision_rules.py", "acceptance/lots.py", "acceptance/belts/lot_rules.py"),
    *("acceptance/sampling/scheme.py", "acceptance/sampling/switching.py"),
    *("bench/records/store.py", "bench/records/chain.py", "bench/records/unfinished.py"),
)
TESTS = (
    *("tests/bench/runner", "tests/bench/jobs/commissioning/test_steps.py"),
    *(
        "tests/bench/jobs/commissioning/test_master_check.py",
        "tests/bench/jobs/lots/test_sampling.py",
    ),
    *("tests/procedures/belts/test_tension.py", "tests/procedures/gauging/test_seat_gauging.py"),
    *("tests/bench/jobs/lots/test_inspection.py", "tests/bench/jobs/lots/test_reviews.py"),
    *("tests/bench/jobs/test_line.py", "tests/procedures/springs/test_hand_stand.py"),
    *("tests/bench/jobs/test_resuming.py", "tests/bench/station/calibration/test_standing.py"),
    *("tests/bench/records/test_store.py", "tests/bench/records/test_chain.py"),
    *("tests/acceptance/test_*.py", "tests/acceptance/sampling", "tests/acceptance/belts"),
)
TOO_SLOW = "not (campaign or healthy_bench or served or kills or reading_back)"
_AIMED = re.compile("runner/test_(checks|promises|at_once)")
_HANGS_AFTER = 10
"""Times as long as the test took with no mutant."""


class Mutating:
    def __init__(self, words):
        paths = [path for pattern in SOURCES for path in sorted(ROOT.glob(pattern))]
        mutants = [each for path in paths for each in mutants_of(path)]
        explained = tomllib.loads(Path(__file__).with_name("explained.toml").read_text("utf-8"))
        known = {name for group in explained["survivors"] for name in group["mutants"]}
        self._mutants = [
            each
            for each in mutants
            if (any(word in each.name for word in words) if words else each.name not in known)
        ]
        print(f"Mutants: {len(mutants)}. Explained: {sum(each.name in known for each in mutants)}.")
        self._coverage = coverage.Coverage(data_file=None, include=list(map(str, paths)))
        self._seconds = {}
        self._kills = Counter()

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtestloop(self, session):
        items = {item.nodeid: item for item in session.items}
        self._learn_reach(items)
        session.testsfailed = sum(not self._is_killed(each, items) for each in self._mutants)
        print(f"Tried: {len(self._mutants)}. Survived: {session.testsfailed}.")
        return True

    def _learn_reach(self, items):
        self._coverage.start()
        for name, item in items.items():
            self._coverage.switch_context(name)
            began_s = time.perf_counter()
            if _fails(item):
                pytest.exit(f"{name} fails with no mutant.", 2)
            self._seconds[name] = time.perf_counter() - began_s
        self._coverage.stop()

    def _is_killed(self, mutant, items):
        reached = self._coverage.get_data().contexts_by_lineno(str(mutant.path))
        # A test that has killed a neighbour is likeliest to kill this one.
        names = sorted(
            set(reached.get(mutant.line, ())) & items.keys(),
            key=lambda name: (
                self._seconds[name]
                / (1 + 20 * self._kills[mutant.path, name] + 50 * bool(_AIMED.search(name)))
            ),
        )
        reading, writing = os.pipe()
        if not (child := os.fork()):
            self._try(mutant, [items[name] for name in names], writing)
        os.close(writing)
        with os.fdopen(reading, "rb") as begun:
            count = len(begun.read())
        if is_killed := os.waitpid(child, 0)[1] != 0 and count > 0:
            self._kills[mutant.path, names[count - 1]] += 1
        else:
            print(f"Survived {len(names)} tests: {mutant.name}", flush=True)
        return is_killed

    def _try(self, mutant, items, begun):
        status = 1
        try:
            mutant.apply()
            for item in items:
                os.write(begun, b".")
                signal.alarm(2 + round(_HANGS_AFTER * self._seconds[item.nodeid]))
                if _fails(item):
                    return
            status = 0
        finally:
            os._exit(status)


def _fails(item):
    return any(report.failed for report in runtestprotocol(item, log=False))


if __name__ == "__main__":
    tests = [str(path) for pattern in TESTS for path in sorted(ROOT.glob(pattern))]
    options = ["-q", "-p", "no:xdist", "--tb=no", "-k", TOO_SLOW]
    sys.exit(pytest.main([*options, *tests], plugins=[Mutating(sys.argv[1:])]))
