"""Finds a lab's modules that have the name of one of our packages.

It imports none of those packages, and its words are for programmers, in English only.
"""

import re
import sys
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

_PACKAGES = ("acceptance", "bench", "drivers", "procedures", "simulators")
_HOME = Path(__file__).parents[1]


def put_ours_first() -> None:
    """For the command, which has no use for a lab's modules of these names."""
    for place, folder in enumerate(sys.path):
        if any(_namesakes(name, [folder]) for name in _PACKAGES):
            sys.path.insert(place, str(_HOME))
            return


def clash_behind(error: str) -> str | None:
    """The clash that explains the text of a failed import, with its remedy."""
    for name in _PACKAGES:
        blamed = re.search(rf"(module named|module|from) '{name}['.]", error)
        if blamed and (theirs := _namesakes(name, [*sys.path, "."])):
            return (
                f"{theirs[0]} has the same name as qcbench's package '{name}', and Python can "
                f"import only one of them. Rename yours, say to 'lab_{theirs[0].name}', or move it "
                f"into a package of your own. qcbench takes the names {', '.join(_PACKAGES)}."
            )
    return None


def _namesakes(name: str, folders: Iterable[str]) -> list[Path]:
    found = []
    for folder in map(Path, folders):
        with suppress(OSError):
            if (folder / f"{name}.py").is_file():
                found.append(folder.absolute() / f"{name}.py")
            elif not (folder / "bench" / "clashes.py").exists() and any(
                (folder / name).rglob("*.py")
            ):
                found.append(folder.absolute() / name)
    return found
