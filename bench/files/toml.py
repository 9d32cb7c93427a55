"""Reads a TOML file however an editor saved it."""

import codecs
import re
import tomllib
from pathlib import Path
from typing import Any

from acceptance import BadInput
from acceptance.wording import _

_LARGEST_BYTES = 2_000_000
_ACCENT_IN_A_WORD = re.compile(rb"[A-Za-z]{2}[\xc0-\xff]|[\xc0-\xff][A-Za-z]{2}")


def read_toml(path: Path) -> dict[str, Any]:
    text = _decode(_read_bytes(path), path).replace("\r\n", "\n").replace("\r", "\n")
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        cause = str(error)
    except (RecursionError, ValueError):
        cause = _("a value is too long or too deeply nested")
    raise BadInput(
        _(
            "{file} is not valid TOML: {cause}. Put text in straight quotes, and write numbers "
            "with a decimal point.",
            file=path,
            cause=cause,
        )
    )


def _read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(_LARGEST_BYTES + 1)
    except OSError as error:
        raise BadInput(_("Cannot read {file}: {cause}.", file=path, cause=error.strerror)) from None
    if len(data) > _LARGEST_BYTES:
        raise BadInput(_("{file} is larger than 2 MB. Is it the right file?", file=path))
    return data


def _decode(data: bytes, path: Path) -> str:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encodings = ["utf-32"]
    elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encodings = ["utf-16"]
    elif b"\0" in data[:2]:
        encodings = ["utf-16-be" if data[0] == 0 else "utf-16-le"]
    else:
        encodings = ["utf-8-sig", "cp1251"] if _may_be_cyrillic_ansi(data) else ["utf-8-sig"]
    for encoding in encodings:
        try:
            return data.decode(encoding)
        except UnicodeDecodeError:
            continue
    raise BadInput(_("The encoding of {file} is not known. Save it as UTF-8.", file=path))


def _may_be_cyrillic_ansi(data: bytes) -> bool:
    """Notepad's "ANSI" on a Russian Windows, rather than a Western one or damaged UTF-8."""
    high = sum(byte > 0x7F for byte in data)
    in_utf8 = sum(byte > 0x7F for byte in data.decode(errors="ignore").encode())
    return in_utf8 < high / 2 and not _ACCENT_IN_A_WORD.search(data)
