"""Reads a user's file, and finds out how its text is encoded."""

import codecs
import re
from collections import Counter
from pathlib import Path

from acceptance import BadInput
from acceptance.errors import cannot_read
from acceptance.wording import _

CYRILLIC, WESTERN, JAPANESE = "windows-1251", "windows-1252", "cp932"

_SAMPLE_BYTES = 100_000
_NOT_ASCII = re.compile(rb"[\x80-\xff]")
_WORD = re.compile(rb"([A-Za-z\xc0-\xff]+)(?=( ?-?[0-9])?)")
_SIGNS = "\xa0°±µ«»–—…‘’“”·•™®©".encode(WESTERN)
"""The same in both code pages."""
_LONE_SIGN = re.compile(rb"(?<![\x80-\xb4\xb6-\xff])[\xb2\xb3\xba\xbc-\xbe](?![\x80-\xff])")
"""², ³, º or a fraction. Within a Cyrillic word, these bytes are letters."""
_JAPANESE_WORD = re.compile("[ぁ-ん]{3}|[ァ-ヶー]{3}|荷重|変位|試験|測定|番号|単位|時間|合格|平均")
_WESTERN_SIZE_SIGNS = "Øø×".encode(WESTERN)
_WESTERN_WORDS = "ÀàÅåÈèÉéÖöØø×".encode(WESTERN)


def read_bytes(path: Path, largest_mb: int) -> bytes:
    largest = largest_mb * 1_000_000
    try:
        with path.open("rb") as file:
            most = -1 if path.is_file() else largest + 1  # A pipe has no size to go by.
            data = None if path.stat().st_size > largest else file.read(most)
    except OSError as error:
        raise cannot_read(path, error) from None
    if data is None or len(data) > largest:
        raise BadInput(
            _("{file} is larger than {size} MB. Is it the right file?", file=path, size=largest_mb)
        )
    return data


def decode(data: bytes, encoding: str | None = None) -> tuple[str, str] | None:
    """The text and its encoding, or None if the bytes do not settle it."""
    chosen = _marked(data) or encoding
    for candidate in [chosen] if chosen else ["utf-8", None]:
        if name := candidate or _code_page(data):
            try:
                return data.decode(name), name
            except UnicodeError:
                continue
    return None


def _marked(data: bytes) -> str | None:
    if data.startswith(codecs.BOM_UTF8):
        return "utf-8-sig"
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    # With no mark, UTF-16 shows in the zero byte of every digit, space and line end.
    even, odd = data[:1000:2].count(0), data[1:1000:2].count(0)
    if 10 * abs(even - odd) > len(data[:1000]):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _code_page(data: bytes) -> str | None:
    """Which "ANSI" Windows wrote, if the words show it and it is not damaged UTF-8."""
    first = _NOT_ASCII.search(data)
    start = max(0, first.start() - 100) if first else 0
    sample = data[start : start + _SAMPLE_BYTES]
    if _JAPANESE_WORD.search(sample.decode(JAPANESE, errors="replace")):
        return JAPANESE
    high = b"".join(_NOT_ASCII.findall(sample))
    if 2 * len(_NOT_ASCII.findall(sample.decode(errors="ignore").encode())) >= len(high):
        return None
    telling = b"".join(_NOT_ASCII.findall(_LONE_SIGN.sub(b"", sample))).translate(None, _SIGNS)
    if not telling:
        return WESTERN
    if 3 * sum(byte < 0xC0 and byte != 0xB9 for byte in telling) > len(telling):
        return None  # Too few letters (or №) for either: the lead bytes of an Asian code page.
    votes = Counter(_language(word, bool(size)) for word, size in _WORD.findall(sample))
    if votes[CYRILLIC] > 2 * votes[WESTERN]:
        return CYRILLIC
    if votes[WESTERN] > 2 * votes[CYRILLIC]:
        return WESTERN
    return CYRILLIC if set(telling) == {0xB9} else None


def _language(word: bytes, before_a_number: bool) -> str | None:
    """Russian words have no Latin letters, and Western words have few others."""
    high = len(_NOT_ASCII.findall(word))
    if not high:
        return None
    if len(word) > 1:
        return CYRILLIC if 2 * high > len(word) else WESTERN if len(word) > 2 else None
    if before_a_number:
        return WESTERN if word in _WESTERN_SIZE_SIGNS else CYRILLIC
    return None if word in _WESTERN_WORDS else CYRILLIC
