"""Runs Python in a lab's folder, with the entry points that installing qcbench would give it."""

import os
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).parents[2]
SETTINGS = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
MOVED = SETTINGS["tool"]["hatch"]["build"]["targets"]["wheel"]["force-include"]


def their_python(folder, *arguments):
    with TemporaryDirectory() as installed:
        for source, name in MOVED.items():
            shutil.copy(ROOT / source, Path(installed, name))
        variables = {
            "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1",
            "PYTHONPATH": os.pathsep.join((installed, str(ROOT))),
            "PYTHONIOENCODING": "utf-8",
        }
        return subprocess.run(
            [sys.executable, *arguments],
            cwd=folder,
            env=os.environ | variables,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            check=False,
        )


def their_pytest(folder, *arguments):
    plugin = SETTINGS["project"]["entry-points"]["pytest11"]["qcbench"]
    return their_python(folder, "-m", "pytest", "-q", "-p", plugin, *arguments)


def their_qcbench(folder, *arguments):
    module, function = SETTINGS["project"]["scripts"]["qcbench"].split(":")
    return their_python(folder, "-c", f"from {module} import {function}; {function}()", *arguments)
