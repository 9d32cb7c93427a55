"""A library that only the test tools bring along would be missed here, and lacking on a station."""

import ast
import re
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
BROUGHT_BY = {"markupsafe": "jinja2", "paho": "aiomqtt", "pydantic_core": "pydantic"}
BROUGHT_BY |= dict.fromkeys(("asn1crypto", "cryptography", "pyhanko_certvalidator"), "pyhanko")
NOT_NEEDED = {"_typeshed", "pytest"}
"""One exists only for mypy, and the other is what loads our plugin."""


def imported_by(file):
    for node in ast.walk(ast.parse(file.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name.partition(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            yield node.module.partition(".")[0]


def test_every_library_that_the_product_imports_is_declared():
    pytest.importorskip("pyhanko")
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    project, ours = settings["project"], settings["tool"]["mypy"]["packages"]
    extras = project["optional-dependencies"]
    requirements = project["dependencies"] + extras["panel"] + extras["signing"]
    declared = {re.match(r"[\w-]+", each)[0] for each in requirements}
    files = [file for package in ours for file in (ROOT / package).rglob("*.py")]
    modules = {BROUGHT_BY.get(name, name) for file in files for name in imported_by(file)}
    distributions = packages_distributions()
    libraries = {
        distributions[module][0].lower().replace("_", "-")
        for module in modules - sys.stdlib_module_names - NOT_NEEDED - set(ours)
    }
    assert libraries - declared == set()
