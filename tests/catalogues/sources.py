"""Finds the templates that the source marks with `_()`."""

import ast
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from babel.messages.extract import extract_from_file

_ROOT = Path(__file__).parents[2]
_PACKAGES = ("acceptance", "bench", "drivers", "procedures", "simulators")


def source_files(*suffixes: str) -> list[Path]:
    paths = (path for package in _PACKAGES for path in (_ROOT / package).rglob("*"))
    return sorted((path for path in paths if path.suffix in suffixes), key=Path.as_posix)


@cache
def marked() -> tuple[tuple[str, str], ...]:
    """Each template, after the file in which it stands."""
    readers = {".py": _in_python, ".html": _in_page}
    return tuple(
        (path.relative_to(_ROOT).as_posix(), template)
        for path in source_files(*readers)
        for _line, template in sorted(readers[path.suffix](path), key=lambda found: found[0])
    )


def _in_python(path: Path) -> Iterator[tuple[int, str]]:
    # Babel's own reader drops a call that has an f-string among its values.
    for node in ast.walk(ast.parse(path.read_bytes())):
        match node:
            case ast.Call(ast.Name("_"), [ast.Constant(str(template))]):
                yield node.lineno, template
            case ast.Call(ast.Name("_n"), [ast.Constant(singular), ast.Constant(plural)]):
                yield node.lineno, (singular, plural)


def _in_page(path: Path) -> Iterator[tuple[int, str]]:
    found = extract_from_file(
        "jinja2.ext:babel_extract", path, {"_": None}, options={"silent": "false"}
    )
    for line, template, _comments, _context in found:
        yield line, template if isinstance(template, str) else template[0]
