"""Finds the templates that the source marks with `_()`."""

import ast
from collections.abc import Iterator
from pathlib import Path

from babel.messages.extract import extract_from_file

from bench.language.catalogues import read_catalogues

_ROOT = Path(__file__).parents[2]
_PACKAGES = ("acceptance", "bench", "drivers", "procedures")


def marked() -> Iterator[tuple[str, str]]:
    """Each template, after the place where it stands."""
    readers = {".py": _in_python, ".html": _in_page}
    for path in sorted(path for package in _PACKAGES for path in (_ROOT / package).rglob("*")):
        if read := readers.get(path.suffix):
            for line, template in sorted(read(path)):
                yield f"{path.relative_to(_ROOT).as_posix()}:{line}", template


def untranslated(language: str) -> dict[str, str]:
    """The templates that no catalogue has, each with the first place where it stands."""
    known = read_catalogues(language)
    missing: dict[str, str] = {}
    for place, template in marked():
        if template not in known:
            missing.setdefault(template, place)
    return missing


def _in_python(path: Path) -> Iterator[tuple[int, str]]:
    # Babel's own reader drops a call that has an f-string among its values.
    for node in ast.walk(ast.parse(path.read_bytes())):
        match node:
            case ast.Call(ast.Name("_"), [ast.Constant(str(template))]):
                yield node.lineno, template


def _in_page(path: Path) -> Iterator[tuple[int, str]]:
    found = extract_from_file(
        "jinja2.ext:babel_extract", path, {"_": None}, options={"silent": "false"}
    )
    for line, template, _comments, _context in found:
        yield line, template if isinstance(template, str) else template[0]
