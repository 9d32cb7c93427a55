"""Installs qcbench as a lab would, into a clean environment outside the checkout, and uses it.

python -m tests.install.check [--git] [PYTHON ...]
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZipFile

from tests.install.environment import MOVED, ROOT

PACKAGES = ("acceptance", "bench", "drivers", "procedures", "simulators")
MOST_DEPENDENCIES = 39
BELT = "Ремень В-2500 Т ГОСТ 10286-75"
UV = (sys.executable, "-m", "uv")
LABS_TESTS = """
def test_their_own():
    import bench
    assert bench.OWNER == "lab"

def test_ours(simulated_bench):
    assert simulated_bench().run("belt-length", "C-2500 T").verdict == "pass"
"""

_PLAIN_LOCALE = {
    "LANG": "C",
    "LC_ALL": "C",
    "PYTHONWARNDEFAULTENCODING": "1",
    "PYTHONWARNINGS": "error::EncodingWarning",
}
# Python makes up for the C locale by itself. These stop it, so that the default encoding is ASCII.
_ASCII_LOCALE = _PLAIN_LOCALE | {"PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
_INHERITED = {
    name: value
    for name, value in os.environ.items()
    if not name.startswith(("PYTHON", "QCBENCH", "LC_", "LANG"))
}


def run(*command, folder=ROOT, variables=None, status=0):
    done = subprocess.run(
        command,
        cwd=folder,
        env=_INHERITED | (variables or {}),
        capture_output=True,
        encoding="utf-8",
        check=False,
    )
    if done.returncode != status:
        sys.exit(f"{command} gave status {done.returncode}:\n{done.stdout}{done.stderr}")
    return done.stdout if status == 0 else done.stdout + done.stderr


def build_wheel(folder):
    run(*UV, "build", "--wheel", "--out-dir", folder, ROOT)
    (wheel,) = folder.glob("*.whl")
    with ZipFile(wheel) as archive:
        packed = set(archive.namelist())
    files = (path for package in PACKAGES for path in (ROOT / package).rglob("*") if path.is_file())
    wanted = {path.relative_to(ROOT).as_posix() for path in files if path.suffix != ".pyc"}
    wanted = {MOVED.get(name, name) for name in wanted}
    assert wanted <= packed, f"The wheel lacks {sorted(wanted - packed)}"
    return wheel


def install(python, source, folder):
    """The command, its Python, and what came with it."""
    folder.mkdir()
    places = {"UV_TOOL_DIR": str(folder), "UV_TOOL_BIN_DIR": str(folder / "commands")}
    run(*UV, "tool", "install", "--python", python, source, folder=folder, variables=places)
    scripts = folder / "qcbench" / ("Scripts" if sys.platform == "win32" else "bin")
    its_python = shutil.which("python", path=scripts)
    listed = json.loads(run(*UV, "pip", "list", "--python", its_python, "--format=json"))
    dependencies = sorted({each["name"] for each in listed} - {"qcbench"})
    assert len(dependencies) <= MOST_DEPENDENCIES, f"Too many dependencies: {dependencies}"
    return shutil.which("qcbench", path=folder / "commands"), its_python, dependencies


def use_beside_a_labs_bench(command, python, folder):
    folder.mkdir()
    (folder / "bench.py").write_text("OWNER = 'lab'", encoding="utf-8")
    (folder / "test_lab.py").write_text(LABS_TESTS, encoding="utf-8")
    run(command, "limits", BELT, folder=folder, variables={"PYTHONPATH": "."})
    run(*UV, "pip", "install", "--python", python, "pytest", folder=folder)
    report = run(python, "-m", "pytest", folder=folder, status=1)
    assert "1 passed, 1 error" in report, report
    assert "Rename yours" in report, report
    (folder / "bench.py").unlink()
    run(python, "-m", "pytest", "-k", "ours", folder=folder)


def use(command, folder, locale):
    """Between them, these read the tables, templates, translations and migrations."""
    data = folder / "данные лаборатории № 1"
    folder.mkdir()

    def qcbench(*arguments, status=0):
        variables = locale | {"QCBENCH_DATA": str(data)}
        return run(command, *arguments, folder=folder, variables=variables, status=status)

    demo = json.loads(qcbench("demo", "--json"))
    assert demo["data"] == str(data), demo["data"]
    assert {Path(file).suffix for file in demo["protocols"]} == {".pdf", ".html"}
    assert all(Path(file).stat().st_size for file in demo["protocols"])
    assert "Длина" in qcbench("limits", BELT, "--lang", "ru")
    qcbench("verify")
    qcbench("export", "--out", "все результаты.xlsx")
    qcbench("init", "новый стенд", "--rig", "spring")
    assert (folder / "все результаты.xlsx").is_file()
    assert (folder / "новый стенд" / "station.toml").is_file()
    assert "Example" in qcbench("--help")  # It imports every command, with no extra installed.
    assert "qcbench[panel]" in qcbench("serve", "--simulate", status=2)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--git", action="store_true", help="also from the last commit, by its URL")
    parser.add_argument("pythons", nargs="*", metavar="PYTHON", default=[sys.executable])
    arguments = parser.parse_args()
    with TemporaryDirectory() as built:
        sources = {"a wheel": build_wheel(Path(built))}
        if arguments.git:
            sources["a git URL"] = f"qcbench @ git+{ROOT.as_uri()}"
        for python in arguments.pythons:
            for name, source in sources.items():
                with TemporaryDirectory() as folder:
                    command, inner, dependencies = install(python, source, Path(folder, "tools"))
                    use(command, Path(folder, "рабочая папка"), _PLAIN_LOCALE)
                    use(command, Path(folder, "другая папка"), _ASCII_LOCALE)
                    use_beside_a_labs_bench(command, inner, Path(folder, "project"))
                version = run(python, "--version").strip()
                print(f"{version}, from {name}: works, with {len(dependencies)} dependencies")


if __name__ == "__main__":
    main()
