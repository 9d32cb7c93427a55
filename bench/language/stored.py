"""Keeps messages through JSON: beside the English texts, what each was made from.

A dataclass has a field `messages` for this, by the path of each text within it.
"""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from typing import Any, TypeVar

from acceptance.limits import GIVEN
from acceptance.wording import Day, Digits, Kept, Message, Own, as_text

T = TypeVar("T")
Messages = dict[str, Any] | None
"""None in what the first release wrote."""

_NO_TEXT = frozenset({int, float, Decimal, bool, type(None)})
_NO_MESSAGE = _NO_TEXT | {str}
_STORED_APART = ("results", "review", "whole", "checkpoint", "curve", "messages")
_ONCE_FINISHED = (
    *("notes", "problem", "reasons", "log", "interruptions", "attributes", "cause"),
    *("alarms", "failure", "prompt"),
)


class Finished(Kept):
    """A text of the first release, which kept no templates."""


_MARKED: dict[str, type[Kept]] = {"digits": Digits, "day": Day, "own": Own, "finished": Finished}


def with_messages(item: T) -> T:
    texts = _texts(item, (), _NO_MESSAGE)
    found = {"/".join(path): _written(text) for path, text in texts if _is_kept(text)}
    return replace(item, messages=found)  # type: ignore[type-var]


def revived(item: T) -> T:
    """Fresh from JSON. Its texts become messages again, in place."""
    messages: Messages = item.messages  # type: ignore[attr-defined]
    if messages is None:
        for name in vars(item).keys() & _ONCE_FINISHED:
            for path, text in list(_texts(getattr(item, name), (name,))):
                _put(item, path, Finished(text))
        for limit in (taken.limit for taken in getattr(item, "measurements", ())):
            if limit.source.status == GIVEN and limit.source.clause == "limits":
                _put(limit, ("name",), Own(limit.name))
    for place, written in (messages or {}).items():
        # A newer release may name a field that this one lacks.
        with suppress(LookupError, AttributeError, TypeError, ValueError):
            _put(item, tuple(place.split("/")), _read(written))
    return item


def _texts(
    item: Any, path: tuple[str, ...], passed_over: frozenset[type] = _NO_TEXT
) -> Iterator[tuple[tuple[str, ...], str]]:
    if isinstance(item, str):
        yield path, item
    elif isinstance(item, tuple | list):
        for place, each in enumerate(item):
            if type(each) not in passed_over:
                yield from _texts(each, (*path, str(place)), passed_over)
    elif isinstance(item, dict) or hasattr(item, "__dataclass_fields__"):
        for name, each in (item if isinstance(item, dict) else vars(item)).items():
            if type(each) in passed_over:
                continue
            if isinstance(each, str) or name not in _STORED_APART:
                yield from _texts(each, (*path, str(name)), passed_over)


def _is_kept(text: str) -> bool:
    return isinstance(text, Kept) or hasattr(text, "template")


def _put(item: Any, path: tuple[str, ...], text: str) -> Any:
    """Only the text that is there already can be put, so what is shown is what was stored."""
    if not path:
        return text if text == item else item
    name, rest = path[0], path[1:]
    if isinstance(item, tuple | list):
        place = int(name)
        return type(item)([*item[:place], _put(item[place], rest, text), *item[place + 1 :]])
    fields = item if isinstance(item, dict) else vars(item)
    fields[name] = _put(fields[name], rest, text)
    return item


def _written(text: str) -> Any:
    text = as_text(text)
    if isinstance(text, Message):
        values = {name: _written(value) for name, value in text.values.items()}
        return [text.template, values, text.plural] if text.plural else [text.template, values]
    return next(({name: text} for name, kind in _MARKED.items() if isinstance(text, kind)), text)


def _read(written: Any) -> str:
    if isinstance(written, list):
        template, values, *plural = written
        return Message.of(template, {name: _read(each) for name, each in values.items()}, *plural)
    if isinstance(written, Mapping):
        [(name, text)] = written.items()
        return _MARKED[name](text)
    return str(written)
