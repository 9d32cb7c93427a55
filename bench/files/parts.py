"""Finds the part that a designation or a part file names. Every front comes here."""

import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from os import PathLike
from pathlib import Path, PureWindowsPath
from typing import Any, Self

from acceptance import BadInput, parse_part
from acceptance.base_part import BasePart
from acceptance.errors import Ambiguous
from acceptance.wording import _, joined

PartName = str | PathLike[str] | Mapping[str, Any]
"""A designation, the path of a part file, or the keys of one."""

Pinned = str | dict[str, Any]
"""A designation or a part file's keys: it depends on no file, and can be stored as JSON."""

LIBRARY_KEYS = ("plan", "barcodes")
"""Those of a part file that only the library reads."""

_HERE = Path()
_DRAWING_NUMBER = re.compile(r"[^\W\d_]{2,}[-._/]\d[\w./-]*|\d{4,}[\d./-]*")


class Listed(str):
    """A name that the library knows, with the part that it stands for."""

    definition: Pinned

    def __new__(cls, name: str, definition: Pinned) -> Self:
        listed = super().__new__(cls, name)
        listed.definition = definition
        return listed

    def __str__(self) -> Self:
        return self


class UnknownDrawing(BadInput):
    """It looks like a lab's own number, so a standard's reason to refuse it comes second."""

    def __init__(self, number: str, as_designation: BadInput | None = None) -> None:
        self.number = number
        problem = _(
            "'{text}' is not in the part library. Add it there, or name its part file.", text=number
        )
        aside = as_designation and _("As a standard's designation: {cause}", cause=as_designation)
        super().__init__(joined(" ", (problem, aside)))


def part_named(name: PartName, folder: Path = _HERE) -> BasePart:
    part = pinned(name, folder)
    return _designated(part) if isinstance(part, str) else described_by(part, "part")


def pinned(name: PartName, folder: Path = _HERE) -> Pinned:
    """The part as it is now, for a job that must outlast any change to its file."""
    if isinstance(name, Listed):
        return name.definition
    if isinstance(name, Mapping):
        return dict(name)
    if isinstance(name, str) and not is_file_name(name):
        return name
    from bench.files.toml import read_toml

    path = folder / (name.strip() if isinstance(name, str) else name)
    if "\0" in str(path):
        raise BadInput(_("A file's name cannot hold control characters."))
    keys = {key: value for key, value in read_toml(path).items() if key not in LIBRARY_KEYS}
    described_by(keys, path)
    return keys


def pinned_within(name: object, folder: Path | None) -> Pinned:
    """For a name that came over the network. A refusal tells nothing of any file."""
    if not isinstance(name, str):
        raise BadInput(_("Name the part by its designation or by its part file."))
    if not is_file_name(name):
        return name
    if folder is None:
        raise BadInput(_("This station has no part files. Set parts in its station file."))
    # Windows' rules are the stricter, and are applied before anything is looked up.
    relative = PureWindowsPath(name.strip())
    if not (relative.anchor or ".." in relative.parts or ":" in name):
        with suppress(OSError, ValueError, RuntimeError):
            path = folder.joinpath(*relative.parts).resolve()
            if path.is_relative_to(folder.resolve()) and path.is_file():
                return pinned(path)
    raise BadInput(
        _(
            "The station's folder of parts has no usable part file '{name}'. "
            "If the file is there, 'qcbench limits' on it says what is wrong.",
            name=name,
        )
    )


def recorded_designation(text: str, find: Callable[[str], BasePart] = part_named) -> str:
    """Under which a part's records are kept. A lab's own may be typed as its records show it."""
    from acceptance.drawings import is_drawing_designation

    if is_drawing_designation(text) and not is_file_name(text):
        return " ".join(text.split())
    return find(text).designation


def is_file_name(text: str) -> bool:
    return text.strip().lower().endswith(".toml")


def _designated(text: str) -> BasePart:
    try:
        return parse_part(text)
    except Ambiguous:
        raise
    except BadInput as refusal:
        if _DRAWING_NUMBER.fullmatch(text.strip()):
            raise UnknownDrawing(text.strip(), refusal) from None
        advice = _("A lab's own part goes by its part file, or by its name in the library.")
        raise BadInput(joined(" ", (refusal, advice))) from None


def described_by(keys: Mapping[str, Any], where: object) -> BasePart:
    from acceptance.drawings import Drawing
    from bench.files.validation import BadValue, validated

    drawing = validated(Drawing, keys, where)
    try:
        return replace(drawing.part(), definition=keys)
    except BadInput as refusal:
        raise BadValue(where, (), str(refusal)) from None
