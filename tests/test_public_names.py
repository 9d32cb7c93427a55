"""What the manual calls public is what the packages offer, and all that its examples need."""

import re
from importlib import import_module
from typing import get_args

import pytest

import bench
from tests.manual.pages import PAGES, ROOT

PACKAGES = "acceptance|bench|drivers|procedures"
ROW = re.compile(r"^\| `([\w.]+)` \| (.*) \|$", re.MULTILINE)
IMPORT = re.compile(rf"^from ((?:{PACKAGES})[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)

LIST = (ROOT / "docs" / "python.md").read_text(encoding="utf-8").split("## Every public name")[1]
PUBLIC = {module: set(re.findall(r"`(\w+)`", names)) for module, names in ROW.findall(LIST)}


def test_each_package_that_a_lab_uses_is_listed():
    assert PUBLIC.keys() >= set(PACKAGES.split("|"))


@pytest.mark.parametrize("name", PUBLIC)
def test_a_module_offers_the_listed_names_and_no_others(name):
    module = import_module(name)
    assert set(module.__all__) == PUBLIC[name]
    assert [each for each in PUBLIC[name] if not hasattr(module, each)] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_pages_examples_import_only_public_names(page):
    private = [
        f"{module}.{name}"
        for module, names in IMPORT.findall(page.read_text(encoding="utf-8"))
        for name in re.findall(r"\w+", names)
        if name not in PUBLIC.get(module, ())
    ]
    assert private == []


def test_every_event_that_a_watcher_receives_is_public():
    assert [
        kind for kind in get_args(bench.Event) if getattr(bench, kind.__name__) is not kind
    ] == []
