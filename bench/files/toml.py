"""Reads a TOML file however an editor saved it."""

import re
import tomllib
from itertools import accumulate
from pathlib import Path
from typing import Any

from acceptance import BadInput
from acceptance.wording import _, term
from bench.files.text import decode, read_bytes

_LARGEST_MB = 2
_DEEPEST = 32
_TEXT_OR_COMMENT = re.compile(
    r'"""(?:[^"\\]|\\.|"(?!""))*+"{0,5}|"(?:[^"\\\n]|\\.)*+"?|#[^\n]*'
    r"|'''(?:[^']|'(?!''))*+'{0,5}|'[^'\n]*'?",
    re.DOTALL,
)


def toml_text(path: Path) -> str:
    if (decoded := decode(read_bytes(path, _LARGEST_MB))) is None:
        raise BadInput(_("The encoding of {file} is not known. Save it as UTF-8.", file=path))
    return decoded[0]


def read_toml(path: Path) -> dict[str, Any]:
    return parse_toml(toml_text(path), path)


def parse_toml(text: str, path: object) -> dict[str, Any]:
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if _depth(text) > _DEEPEST:
        raise BadInput(
            _("{file} nests keys or brackets more than {count} deep.", file=path, count=_DEEPEST)
        )
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        problem, bracket, place = str(error).rpartition(" (")
        cause = term(problem) + " " + term(bracket.strip() + place)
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


def _depth(text: str) -> int:
    """Found before parsing, whose memory grows with the square of a dotted key's length."""
    bare = _TEXT_OR_COMMENT.sub("", text)
    dots = max(piece.count(".") for piece in re.split(r"[=,\n]", bare))
    steps = (1 if bracket in "[{" else -1 for bracket in re.findall(r"[][{}]", bare))
    return max(dots + 1, max(accumulate(steps), default=0))
