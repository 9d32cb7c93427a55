"""Serials, lot numbers and people's names: any text that fits on one line."""

import unicodedata
from typing import Annotated

from pydantic import BeforeValidator

from acceptance import BadInput
from acceptance.wording import _

_LONGEST = 100
_UNPRINTABLE = {"Cc", "Cs", "Zl", "Zp"}


def checked_name(text: object) -> str:
    if isinstance(text, bool) or not isinstance(text, str | int):
        raise BadInput(_("Put it in quotes."))
    name = unicodedata.normalize("NFC", str(text)).strip()
    if not 1 <= len(name) <= _LONGEST:
        raise BadInput(_("A serial or a name has 1 to {count} characters.", count=_LONGEST))
    if any(unicodedata.category(letter) in _UNPRINTABLE for letter in name):
        raise BadInput(_("A serial or a name cannot hold control characters."))
    return name


Name = Annotated[str, BeforeValidator(checked_name)]
