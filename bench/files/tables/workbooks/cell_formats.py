"""What a spreadsheet's number format adds to a number: a percent sign, a unit, leading zeros.

Its rounding is not applied, since a value beyond a limit might be rounded onto it.
"""

import re
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache

from bench.files.tables.units import unit_spelt

_TOKEN = re.compile(r'"([^"]*)"|\\(.)|[_*].|\[[^\]]*\]|(General|[0#?.,%;@]|E[-+])|(.)', re.I | re.S)
_DIGITS = ("0", "#", "?")
_LONGEST = 255


@dataclass(frozen=True)
class _Format:
    power: int = 0
    """Of ten, by which the number is shown larger."""
    unit: str = ""
    places: int = 0
    """To which a fraction is filled with zeros."""
    code: tuple[tuple[str, str], ...] = ()
    """Where a whole number is shown as a code, such as SN-0007: each digit's mark, or a text."""


def text_of(cell: object) -> str:
    if not isinstance(cell, float):
        return str(cell)
    text = f"{cell:.15g}"  # Excel shows 15 digits. Any beyond are the noise of binary arithmetic.
    return f"{Decimal(text):f}" if 1e15 <= cell < 1e30 else text


def changes_the_reading(code: str) -> bool:
    return _parsed(code) != _Format()


def shown(number: str, code: str) -> str:
    form = _parsed(code)
    if form.code and number.isdigit():
        return _as_code(number, form)
    if form.power:
        number = f"{Decimal(number).scaleb(form.power):f}"
    if "." in number and "e" not in number:
        number = number.ljust(number.index(".") + 1 + form.places, "0")
    return f"{number} {form.unit}".replace(" %", "%").strip()


@lru_cache(1024)
def _parsed(code: str) -> _Format:
    """By its first section with digits. The others give the same number another look."""
    pieces: list[tuple[str, str]] = []
    for quoted, escaped, mark, other in _TOKEN.findall(code[:_LONGEST]):
        if mark != ";":
            pieces.append(("#" if mark.lower() == "general" else mark, quoted + escaped + other))
        elif any(each in _DIGITS for each, _text in pieces):
            break
        else:
            pieces = []
    marks = "".join(mark for mark, _text in pieces)
    if not (digits := [at for at, (mark, _text) in enumerate(pieces) if mark in _DIGITS]):
        return _Format()
    if "%" in marks:
        return _Format(2, "%")
    before, after = (
        "".join(text for _mark, text in some).strip()
        for some in (pieces[: digits[0]], pieces[digits[-1] :])
    )
    unit = after if unit_spelt(after) else ""
    thousands = len(marks) - len(marks.rstrip(",")) if unit == after else 0
    is_code = set(marks) <= set(_DIGITS) and (
        marks.count("0") > 1 or before.strip("Øø")[:1].isalnum() or after[:1] in ("-", "/")
    )
    places = marks.partition(".")[2].partition("E")[0].count("0")
    return _Format(-3 * thousands, unit, places, tuple(pieces) if is_code else ())


def _as_code(number: str, form: _Format) -> str:
    digits = list(number)
    places = sum(bool(mark) for mark, _text in form.code)
    texts = []
    for mark, text in reversed(form.code):
        places -= bool(mark)
        if not mark:
            texts.append(text)
        elif digits:
            texts.append(digits.pop() if places else "".join(digits))
        elif mark == "0":
            texts.append("0")
    return "".join(reversed(texts)).strip()
