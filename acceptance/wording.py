"""What people read. A message is English text that keeps what it was made from.

It is translated where it is shown. Plain text, such as a serial, never is. An f-string or
`str.join` gives plain text, so put messages together with `+`, `joined` or `Message` itself.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from decimal import Decimal
from functools import lru_cache
from string import Formatter
from typing import Any, Self

LOWERED = "{text!l}"
"""The template of a message that stands in the middle of a sentence."""

_MOST_SERIALS = 12
_NUMBER = re.compile(r"[0-9](?:[0-9.-]*[0-9])?")

parts_of = lru_cache(4096)(lambda template: tuple(Formatter().parse(template)))


class Kept(str):
    """Text that stays of its class when it is copied, formatted alone, or put in an exception."""

    def __str__(self) -> Self:
        return self

    def __deepcopy__(self, _seen: object) -> Self:
        return self

    def __add__(self, other: str) -> str:
        return joined("", (self, other)) if isinstance(other, str) else NotImplemented

    def __radd__(self, other: str) -> str:
        return joined("", (other, self)) if isinstance(other, str) else NotImplemented


class Digits(Kept):
    """Numbers, of which only the decimal sign changes with the language."""


class Day(Kept):
    """A date, in ISO form."""


class Own(Kept):
    """A name that a lab gave. It is never taken for one of our terms."""


class Message(Kept):
    template: str
    values: Mapping[str, str]
    """Each as it stands in the English text."""
    plural: str | None = None
    """The template for any `count` but 1."""

    def __new__(cls, template: str, /, **values: object) -> Self:
        texts = {}
        for _text, name, spec, conversion in parts_of(template):
            if name:
                texts[name] = (
                    repr(values[name]) if conversion else as_text(values[name], spec or "")
                )
        return cls.of(template, texts)

    @classmethod
    def of(cls, template: str, values: Mapping[str, str], plural: str | None = None) -> Self:
        english = plural if plural and values["count"] != "1" else template
        text = filled(english, values)
        message = str.__new__(cls, text.lower() if template == LOWERED else text)
        message.template, message.values, message.plural = template, values, plural
        return message

    def __reduce__(self) -> tuple[Any, ...]:
        return self.of, (self.template, self.values, self.plural)

    def lower(self) -> "Message":
        return Message.of(LOWERED, {"text": self})


def _(template: str, /, **values: object) -> str:
    """A message. Its template is the key in the translation catalogues."""
    return Message(template, **values)


def _n(singular: str, plural: str, /, **values: object) -> str:
    """A message whose form depends on the whole number `count`."""
    return Message.of(singular, Message(plural, **values).values, plural)


def filled(template: str, values: Mapping[str, str]) -> str:
    """The values are text already, so a field's format is not applied again."""
    pieces = []
    for text, name, _spec, _conversion in parts_of(template):
        pieces += [text, values[name] if name else ""]
    return "".join(pieces)


def as_text(value: object, spec: str = "") -> str:
    text = format(value, spec)
    if isinstance(text, Kept):
        return text
    if template := getattr(text, "template", None):  # The drivers and simulators have their own.
        return Message(template, **text.values)  # type: ignore[attr-defined]
    if isinstance(value, int | float | Decimal):
        return Digits(text)
    return Day(text) if type(value) is date and not spec else text


def joined(separator: str, texts: Iterable[object]) -> str:
    """Like `str.join`, but messages stay messages, and None and empty texts are left out."""
    kept = [as_text(text) for text in texts if text is not None and text != ""]
    if len(kept) == 1:
        return kept[0]
    if not any(isinstance(text, Kept) for text in kept):
        return separator.join(kept)
    values = {str(place): text for place, text in enumerate(kept)}
    return Message.of(separator.join(f"{{{place}}}" for place in values), values)


def term(words: str) -> str:
    """Our own words, made from a name or read from a table. Each number in them is a field."""
    if isinstance(words, Kept):
        return words
    numbers: dict[str, str] = {}

    def field(number: re.Match[str]) -> str:
        numbers[name := f"n{len(numbers) + 1}"] = number[0]
        return f"{{{name}}}"

    return Message.of(_NUMBER.sub(field, words.replace("{", "{{").replace("}", "}}")), numbers)


def suggestion(word: str, known: Iterable[str]) -> str:
    """What to type instead of a word that is not known."""
    from difflib import get_close_matches

    choices = list(known)
    if close := get_close_matches(word.lower(), choices, n=1):
        return _("Did you mean '{word}'?", word=close[0])
    if not choices:
        return _("Remove it.")
    return _("Choose from: {choices}.", choices=", ".join(choices))


def title(name: str) -> str:
    """Of a characteristic."""
    words = name.replace("run_in", "run-in").replace("_", " ").capitalize()
    return words if isinstance(name, Own) else term(words)


def some_of(serials: Sequence[str]) -> str:
    """For a remark that may concern hundreds of parts."""
    if len(serials) <= _MOST_SERIALS:
        return ", ".join(serials)
    return f"{', '.join(serials[:_MOST_SERIALS])}, … (+{len(serials) - _MOST_SERIALS})"
