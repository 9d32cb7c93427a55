"""Words after a designation that change its limits, such as `cast-iron` or `width=20`.

Each kind of part lists its own as the fields of a dataclass. They stay in the designation, so a
record, a plan or a spreadsheet cell says all that a verdict rested on.
"""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import fields
from decimal import Decimal
from typing import TYPE_CHECKING, Any, TypeVar

from acceptance.errors import BadInput
from acceptance.spelling import NUMBER, number
from acceptance.units import plain
from acceptance.wording import _, suggestion

if TYPE_CHECKING:
    from _typeshed import DataclassInstance

Q = TypeVar("Q", bound="DataclassInstance")


def amount(word: str, lowest: float, highest: float) -> Mapping[str, Any]:
    """The metadata of a field typed as `word=NUMBER`. A boolean field is typed as its name."""

    def read(text: str) -> Decimal:
        if re.fullmatch(f"[+-]?{NUMBER}", text) and lowest <= float(number(text)) <= highest:
            return number(text) + 0  # Adding drops the sign of -0.
        raise ValueError(_("Type a number from {low:g} to {high:g}.", low=lowest, high=highest))

    return {"word": word, "read": read}


def choice(word: str, choices: Callable[[], Iterable[str]]) -> Mapping[str, Any]:
    def read(text: str) -> str:
        for each in choices():
            if each.lower() == text:
                return each
        raise ValueError(suggestion(text, choices()))

    return {"word": word, "read": read}


def read_qualifiers(kind: type[Q], text: str) -> Q:
    known = {_word(each.name, each.metadata): each for each in fields(kind)}
    values: dict[str, object] = {}
    for typed in re.sub(" ?= ?", "=", text.lower().replace("_", "-")).split():
        word, equals, value = typed.strip(",;").partition("=")
        if not word and not equals:
            continue
        try:
            if word not in known:
                raise ValueError(suggestion(word, known))
            name, read = known[word].name, known[word].metadata.get("read")
            if name in values:
                raise ValueError(_("It is given twice."))
            if bool(read) != bool(equals):
                raise ValueError(_("Write '{form}'.", form=f"{word}=…" if read else word))
            values[name] = read(value) if read else True
        except ValueError as objection:
            raise BadInput(
                _("Cannot use '{word}' in this designation. {why}", word=typed, why=objection)
            ) from None
    return kind(**values)


def qualified(designation: str, qualifiers: "DataclassInstance") -> str:
    words = [designation]
    for each in fields(qualifiers):
        word, value = _word(each.name, each.metadata), getattr(qualifiers, each.name)
        if value is True:
            words.append(word)
        elif isinstance(value, Decimal | str):
            words.append(f"{word}={value if isinstance(value, str) else plain(value)}")
    return " ".join(words)


def _word(name: str, metadata: Mapping[str, Any]) -> str:
    return str(metadata.get("word", name.replace("_", "-")))
