"""Evens out the ways in which people type a designation."""

import re
import unicodedata
from decimal import Decimal

from acceptance.errors import BadInput
from acceptance.units import plain
from acceptance.wording import _n

NUMBER = r"[0-9]{1,6}(?:[.,][0-9]{1,6})?"
"""A pattern for a number with a decimal comma or point."""

DASHES = re.compile(r"[\u2010-\u2015\u2212]")

_LONGEST = 200
_UNPRINTABLE = {"Cc", "Cs", "Zl", "Zp"}
_INVISIBLE = re.compile(r"[\u00ad\u200b-\u200f\u2060\ufeff]")
_TO_LATIN = str.maketrans("АВЕКМНОРСТУХ×*", "ABEKMHOPCTYXXX")
_TO_LATIN_SMALL = str.maketrans("аекмнорстух", "aekmhopctyx")
_STANDARD = re.compile(
    r"(?:ГOCT|GOST|OCT|OST|TY|TU|DIN|ISO|JIS|RMA|ARPM|SAE|ANSI|EN|BS) ?[PR]? ?[0-9].*"
)


def tidy(text: str) -> str:
    """The text with one kind of dash and single spaces."""
    if len(text) > _LONGEST:
        raise BadInput(
            _n(
                "A designation has at most {count} character.",
                "A designation has at most {count} characters.",
                count=_LONGEST,
            )
        )
    visible = _INVISIBLE.sub("", unicodedata.normalize("NFKC", text))
    return " ".join(DASHES.sub("-", visible).split())


def is_one_line(text: str) -> bool:
    """With no control character, and nothing that cannot be encoded."""
    return _UNPRINTABLE.isdisjoint(map(unicodedata.category, text))


def skeleton(text: str) -> str:
    """Tidy text in capitals, with every letter that has a Latin look-alike made Latin.

    Each character keeps its place, so a match here tells where to look in the tidy text.
    """
    capitals = "".join(letter.upper()[0] for letter in text)
    return capitals.translate(_TO_LATIN)


def latin(text: str) -> str:
    """Like `skeleton`, for a designation in which case matters."""
    return text.translate(_TO_LATIN).translate(_TO_LATIN_SMALL)


def with_comma(size: Decimal) -> str:
    """As a designation prints it."""
    return plain(size).replace(".", ",")


def number(text: str) -> Decimal:
    return Decimal(text.replace(",", "."))


def named_standard(text: str) -> str | None:
    """The standard with which a tidy designation ends, as it was typed."""
    match = _STANDARD.search(skeleton(text))
    return text[match.start() :] if match else None
