"""Turns a table of keys into a dataclass, or into one message that says what to change."""

import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import fields, is_dataclass
from decimal import Decimal, InvalidOperation
from functools import cache
from typing import Annotated, Any, TypeVar, get_args, get_type_hints

from pydantic import Field, TypeAdapter, ValidationError
from pydantic_core import ErrorDetails

from acceptance import BadInput
from acceptance.wording import Own, _, joined, suggestion, term

T = TypeVar("T")
Keys = tuple[str | int, ...]

# Strict, or `true` would be taken for 1.
Number = Annotated[float, Field(strict=True, ge=-1e9, le=1e9)]
Positive = Annotated[float, Field(strict=True, gt=0, le=1e9)]
NotNegative = Annotated[float, Field(strict=True, ge=0, le=1e9)]
Count = Annotated[int, Field(strict=True, ge=0, le=10**9)]

adapter_for: Callable[[type], TypeAdapter[Any]] = cache(TypeAdapter)

_UNKNOWN = ("unexpected_keyword_argument", "extra_forbidden")
_NOT_A_TABLE = ("dataclass_type", "dict_type")
_NOT_A_LIST = ("tuple_type", "list_type")
_LONGEST_SHOWN = 40
_LONGEST_KEY = 200
_DEEPEST = 32
_GREATEST_EXPONENT = 30


class BadValue(BadInput):
    """It keeps its key and its problem apart, for a form to point at the field."""

    def __init__(self, where: object, keys: Keys, problem: str) -> None:
        super().__init__(located(where, keys, problem))
        self.keys = keys
        self.problem = problem


def validated(kind: type[T], table: Mapping[str, object], where: object, within: Keys = ()) -> T:
    """`where` names the file or the option, and `within` the table's place in it."""
    for keys, given in _leaves(table, ()):
        if problem := _out_of_reach(kind, keys, given):
            raise BadValue(where, within + keys, problem)
    try:
        value: T = adapter_for(kind).validate_python(table, extra="forbid")
    except ValidationError as refusal:
        # A misspelt key is missing too, and the misspelling is the better clue.
        error = min(refusal.errors(), key=lambda error: error["type"] not in _UNKNOWN)
        keys = _keys_of(error, table)
        raise BadValue(where, within + keys, _explained(error, kind, keys)) from None
    return value


def keys_of(kind: type) -> list[str]:
    return [field.name for field in fields(kind) if field.init] if is_dataclass(kind) else []


def unknown_key(where: object, keys: Keys, known: Sequence[str]) -> BadInput:
    return BadValue(where, keys, _unknown(str(keys[-1]), known))


def _leaves(value: object, keys: Keys) -> Iterator[tuple[Keys, object]]:
    if isinstance(value, Mapping | list) and len(keys) <= _DEEPEST:
        for key, item in value.items() if isinstance(value, Mapping) else enumerate(value):
            yield from _leaves(item, (*keys, key))
    else:
        yield keys, value


def _out_of_reach(kind: type, keys: Keys, value: object) -> str | None:
    if len(keys) > _DEEPEST:
        return _("It is nested more than {count} deep.", count=_DEEPEST)
    if isinstance(value, float) and not math.isfinite(value):
        return _("It must be a finite number.")
    try:
        exponent = Decimal(value).adjusted() if isinstance(value, str | int | float) else 0
    except InvalidOperation:
        return None
    # An exact decimal is written out in full. Elsewhere, 1e99 may be a serial.
    if abs(exponent) > _GREATEST_EXPONENT and _is_decimal(kind, keys):
        return _(
            "It is too large or too small: beyond 1e{count} or 1e-{count}.",
            count=_GREATEST_EXPONENT,
        )
    return None


def _is_decimal(kind: type, keys: Keys) -> bool:
    last = max((at for at, key in enumerate(keys) if isinstance(key, str)), default=0)
    table = _table_at(kind, keys[:last])
    return is_dataclass(table) and "Decimal" in str(get_type_hints(table).get(str(keys[last])))


def _keys_of(error: ErrorDetails, table: Any) -> Keys:
    """The error's place, less the names that pydantic gives to the arms of a union."""
    keys = []
    for key in error["loc"]:
        items = dict(enumerate(table)) if isinstance(table, list | tuple) else table
        if isinstance(items, Mapping) and key in items:
            table = items[key]
        elif error["type"] != "missing":
            continue
        keys.append(key)
    return tuple(keys)


def _explained(error: ErrorDetails, kind: type, keys: Keys) -> str:
    if error["type"] in _UNKNOWN:
        return _unknown(str(keys[-1]), keys_of(_table_at(kind, keys[:-1])))
    if error["type"] == "missing":
        return _("It is missing. Add it.")
    if error["type"] == "value_error":
        return str(error["ctx"]["error"])
    if error["type"] in _NOT_A_TABLE:
        return _("It must be a table of keys.")
    if error["type"] in _NOT_A_LIST:
        return _("It must be a list in square brackets.")
    wanted = error["msg"].removeprefix("Input should be ").partition(", unable")[0]
    given = repr(error["input"])[:_LONGEST_SHOWN]
    if error["type"] in ("literal_error", "enum"):
        wanted = joined("", map(_choice, re.split("( or )", error["ctx"]["expected"])))
    if error["msg"].startswith("Input should be "):
        return _("It must be {wanted}, not {given}.", wanted=term(wanted), given=given)
    return term(f"{error['msg']}.")


def _choice(text: str) -> str:
    return _(" or ") if text == " or " else Own(text)


def _unknown(key: str, known: Sequence[str]) -> str:
    return _("There is no such key. {advice}", advice=suggestion(key, known))


def _table_at(kind: Any, keys: Keys) -> Any:
    """The dataclass that describes the table at these keys."""
    for key in keys:
        if isinstance(key, str) and is_dataclass(kind):
            kind = get_type_hints(kind).get(key, kind)
        while not is_dataclass(kind) and (arms := get_args(kind)):
            kind = next((arm for arm in arms if is_dataclass(arm) or get_args(arm)), None)
    return kind


def located(where: object, keys: Keys, problem: str) -> str:
    path = "".join(f"[{key + 1}]" if isinstance(key, int) else f".{key}" for key in keys)
    return joined(": ", (where, path.lstrip(".")[:_LONGEST_KEY], problem))
