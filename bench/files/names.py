"""Serials, lot numbers and people's names: any text that fits on one line."""

import getpass
import unicodedata
from collections.abc import Sequence
from typing import Annotated

from pydantic import BeforeValidator

from acceptance import BadInput
from acceptance.spelling import is_one_line
from acceptance.wording import _

_LONGEST = 100
_LONGEST_REASON = 1000


def checked_name(text: object) -> str:
    if isinstance(text, bool) or not isinstance(text, str | int):
        raise BadInput(_("Put it in quotes."))
    name = unicodedata.normalize("NFC", str(text)).strip()
    if not 1 <= len(name) <= _LONGEST:
        raise BadInput(_("A serial or a name has 1 to {count} characters.", count=_LONGEST))
    if not is_one_line(name):
        raise BadInput(_("A serial or a name cannot hold control characters."))
    return name


def are_plain_names(texts: Sequence[str]) -> bool:
    """A quick way to see that `checked_name` would leave many trimmed texts as they are."""
    joined = " ".join(texts)
    fit = all(texts) and max(map(len, texts), default=0) <= _LONGEST
    return fit and joined.isprintable() and unicodedata.is_normalized("NFC", joined)


def login_name() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError, ImportError):
        return "unknown"


def checked_reason(text: str) -> str:
    """Why a person decided as they did, on one line."""
    reason = " ".join(unicodedata.normalize("NFC", text).split())
    if not (is_one_line(reason) and 1 <= len(reason) <= _LONGEST_REASON):
        raise BadInput(_("Give a reason of 1 to {count} characters.", count=_LONGEST_REASON))
    return reason


Name = Annotated[str, BeforeValidator(checked_name)]
