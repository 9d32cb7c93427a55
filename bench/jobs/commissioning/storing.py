"""Puts what a set-up step found into the station file, and leaves the rest as it was written."""

import tomllib
from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import Any

import tomlkit
from tomlkit.items import Array, InlineTable, Item

from acceptance import BadInput
from acceptance.wording import _
from bench.files.toml import read_toml, toml_text
from bench.files.writing import replacing
from bench.jobs.commissioning.steps import StepResult
from bench.station.setup import read_setup

_STAMP = "# Set by qcbench on"


def stored_in(path: Path, found: StepResult) -> StepResult:
    try:
        store(path, found.keys)
    except BadInput as refusal:  # Too late for bad input: the bench has moved.
        return replace(found, problem=_("It was not stored. {cause}", cause=refusal))
    return replace(found, stored_in=path)


def store(path: Path, keys: Mapping[tuple[str, ...], Any]) -> None:
    """The file is replaced whole, as UTF-8, and only by one that can be read back."""
    read_toml(path)  # It may have been edited, and spoilt, while the step ran.
    text = toml_text(path)
    document = tomlkit.parse(text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\n") + "\n")
    for (*names, key), value in keys.items():
        table: Any = document
        for name in names:
            table = table.setdefault(name, tomlkit.table())
        remark = _remark(table, key)
        table[key] = item = _item(value)
        if not isinstance(table, InlineTable):
            item.trivia.comment_ws, item.trivia.comment = "  ", remark
    edited = tomlkit.dumps(document)
    read_setup(tomllib.loads(edited), path)
    with replacing(path.resolve()) as file:
        file.write(edited.replace("\n", "\r\n" if "\r\n" in text else "\n").encode())


def _item(value: Any) -> Item:
    item: Item = tomlkit.item(value + 0.0 if isinstance(value, float) else value)  # Never -0.0.
    if isinstance(item, Array) and isinstance(value[0], list):
        item.multiline(True)
    return item


def _remark(table: Any, key: str) -> str:
    """The date, unless the line has a comment of the user's."""
    old = table.get(key)
    comment = old.trivia.comment if isinstance(old, Item) else ""
    if comment and not comment.startswith(_STAMP):
        return comment
    return f"{_STAMP} {datetime.now().astimezone():%Y-%m-%d}."
