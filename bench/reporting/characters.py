"""Text that any document can hold."""

import re

_UNPRINTABLE = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """An instrument's garbled reply may be quoted in a record, and XML has no way to write it."""
    return _UNPRINTABLE.sub("\N{REPLACEMENT CHARACTER}", text)
