"""A lab's project may have a `bench.py` or a `drivers/` of its own."""

import json

import pytest

from tests.install.environment import their_pytest, their_python, their_qcbench

USES_A_FIXTURE = "def test_it(simulated_bench):\n    simulated_bench()\n"


@pytest.fixture
def project(tmp_path):
    def make(files):
        for name, text in files.items():
            (tmp_path / name).parent.mkdir(exist_ok=True)
            (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path

    return make


def test_a_project_that_does_not_use_qcbench_keeps_its_names_and_loads_none_of_ours(project):
    test = """
import sys

def test_it():
    ours = ("acceptance", "bench", "drivers", "procedures", "simulators", "pydantic")
    assert [name for name in sys.modules if name.startswith(ours)] == []
    import bench, drivers
    assert (bench.OWNER, drivers.OWNER) == ("lab", "lab")
"""
    own = "OWNER = 'lab'"
    ran = their_pytest(project({"bench.py": own, "drivers/__init__.py": own, "test_it.py": test}))
    assert (ran.returncode, "1 passed" in ran.stdout) == (0, True), ran.stdout


@pytest.mark.long
@pytest.mark.parametrize(
    ("own", "file", "text"),
    [
        ("bench.py", "test_it.py", USES_A_FIXTURE),
        ("bench.py", "test_it.py", "from bench import Bench"),
        ("bench.py", "conftest.py", "from bench.testing.contract import Candidate"),
        ("drivers/__init__.py", "test_it.py", USES_A_FIXTURE),
        ("drivers/__init__.py", "test_it.py", "def test_it(driver_contract): ..."),
        # With no __init__.py it is the lab's folder that is hidden.
        ("drivers/gauge.py", "test_it.py", "from drivers.gauge import Gauge"),
    ],
)
def test_pytest_names_a_clash_once_with_its_remedy(project, own, file, text):
    folder, name = project({own: "", file: text}), own.partition("/")[0]
    ran = their_pytest(folder, "--tb=short", "-rN")
    assert ran.returncode != 0
    assert ran.stdout.count(f"{folder / name} has the same name") == 1, ran.stdout
    assert f"Rename yours, say to 'lab_{name}'" in ran.stdout


def test_a_failure_with_another_cause_is_not_put_down_to_a_clash(project):
    files = {"bench.py": "", "test_a.py": "import absent", "test_b.py": "import drivers.absent"}
    ran = their_pytest(project(files))
    assert ("2 errors" in ran.stdout, "same name" in ran.stdout) == (True, False)


def test_a_script_is_told_of_a_clash(project):
    folder = project({"procedures.py": "", "script.py": "from bench import Bench"})
    ran = their_python(folder, "script.py")
    assert f"ImportError: {folder / 'procedures.py'} has the same name" in ran.stdout


def test_the_command_works_in_spite_of_a_clash(project):
    never = "raise SystemExit('This is the lab.')"
    folder = project({"bench.py": never, "acceptance/__init__.py": never})
    ran = their_qcbench(folder, "limits", "C-2500", "--json")
    assert json.loads(ran.stdout)["limits"][0]["nominal"] == 2500
