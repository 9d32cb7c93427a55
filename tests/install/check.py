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

ROOT = Path(__file__).parents[2]
PACKAGES = ("acceptance", "bench", "drivers", "procedures", "simulators")
MOST_DEPENDENCIES = 39
BELT = "Ремень В-2500 Т ГОСТ 10286-75"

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
    return done.stdout if status == 0 else done.stderr


def build_wheel(folder):
    run(sys.executable, "-m", "pip", "wheel", "--no-deps", "--wheel-dir", folder, ROOT)
    (wheel,) = folder.glob("*.whl")
    with ZipFile(wheel) as archive:
        packed = set(archive.namelist())
    files = (path for package in PACKAGES for path in (ROOT / package).rglob("*") if path.is_file())
    wanted = {path.relative_to(ROOT).as_posix() for path in files if path.suffix != ".pyc"}
    assert wanted <= packed, f"The wheel lacks {sorted(wanted - packed)}"
    return wheel


def install(python, source, folder):
    """The command, and what came with it."""
    run(python, "-m", "venv", "--without-pip", folder)
    scripts = folder / ("Scripts" if sys.platform == "win32" else "bin")
    pip = (sys.executable, "-m", "pip", "--python", shutil.which("python", path=scripts))
    run(*pip, "install", "--no-compile", source, folder=folder)
    listed = json.loads(run(*pip, "list", "--format=json", folder=folder))
    dependencies = sorted({each["name"] for each in listed} - {"qcbench"})
    assert len(dependencies) <= MOST_DEPENDENCIES, f"Too many dependencies: {dependencies}"
    return shutil.which("qcbench", path=scripts), dependencies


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
            sources["a git URL"] = f"git+{ROOT.as_uri()}"
        for python in arguments.pythons:
            for name, source in sources.items():
                with TemporaryDirectory() as folder:
                    command, dependencies = install(python, source, Path(folder, "environment"))
                    use(command, Path(folder, "рабочая папка"), _PLAIN_LOCALE)
                    use(command, Path(folder, "другая папка"), _ASCII_LOCALE)
                version = run(python, "--version").strip()
                print(f"{version}, from {name}: works, with {len(dependencies)} dependencies")


if __name__ == "__main__":
    main()
