"""The keys that a dataclass takes, each with the sentence that stands under it in the source."""

import ast
import inspect
import json
from collections.abc import Iterator
from dataclasses import MISSING, Field, dataclass, fields, is_dataclass
from enum import Enum
from itertools import pairwise
from textwrap import dedent
from typing import Any, Literal, get_args, get_origin, get_type_hints


@dataclass(frozen=True)
class Key:
    name: str
    required: bool
    default: str | None
    """As TOML writes it."""
    choices: tuple[str, ...]
    meaning: str


def described(kind: type) -> list[Key]:
    """A table within it gives dotted names. One that comes again is not listed again."""
    return list(_keys(kind, "", {}))


def _keys(kind: type, within: str, listed: dict[type, str]) -> Iterator[Key]:
    hints, meanings = get_type_hints(kind), _meanings(kind)
    for field in (each for each in fields(kind) if each.init):
        name, meaning = within + field.name, meanings.get(field.name, "")
        arms = list(_arms(hints[field.name]))
        table = next((arm for arm in arms if isinstance(arm, type) and is_dataclass(arm)), None)
        if table in listed:
            meaning = f"{meaning} It has the keys of `{listed[table]}`.".lstrip()
        if meaning or not table:
            required = field.default is MISSING and field.default_factory is MISSING
            choices = () if table else tuple(_choices(arms))
            yield Key(name, required, _default(field), choices, meaning)
        if table and table not in listed:
            listed[table] = name + (".NAME" if get_origin(hints[field.name]) is dict else "")
            yield from _keys(table, listed[table] + ".", listed)


def _arms(hint: Any) -> Iterator[Any]:
    yield hint
    if get_origin(hint) is not Literal:
        for arm in get_args(hint):
            yield from _arms(arm)


def _choices(arms: list[Any]) -> Iterator[str]:
    for arm in arms:
        if get_origin(arm) is Literal:
            yield from map(str, get_args(arm))
        elif isinstance(arm, type) and issubclass(arm, Enum):
            yield from (str(member.value) for member in arm)


def _default(field: Field[Any]) -> str | None:
    value = field.default.value if isinstance(field.default, Enum) else field.default
    if value in (MISSING, None, (), "") or is_dataclass(value):
        return None
    return json.dumps(value) if isinstance(value, str | bool) else str(value)


def _meanings(kind: type) -> dict[str, str]:
    """Python keeps no docstring of a field, so they are read from the source."""
    meanings = {}
    for base in filter(is_dataclass, reversed(kind.__mro__)):
        try:
            (source,) = ast.parse(dedent(inspect.getsource(base))).body
        except (OSError, TypeError):  # A lab's own class may have no source.
            continue
        for line, below in pairwise(getattr(source, "body", ())):
            match line, below:
                case ast.AnnAssign(ast.Name(name)), ast.Expr(ast.Constant(str(text))):
                    meanings[name] = " ".join(text.split())
    return meanings
