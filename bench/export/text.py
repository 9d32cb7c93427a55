"""CSV that a spreadsheet opens as it was meant."""

import codecs
import csv
import re
from decimal import Decimal
from typing import IO

from acceptance.units import plain
from bench.export.sheet import Cell, Sheet
from bench.reporting.characters import printable

_MONTH = (
    "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec"
    r"|янв|фев|мар|апр|ма[йя]|июн|июл|авг|сен|окт|ноя|дек)[^\W\d]*"
)
_FIGURES = r"[-+\d\s.,:/%()$€£₽]"
_MISREAD = re.compile(
    rf"""
      \s*[-+=@'].*                              # A formula, or what looks already guarded.
    | (?![1-9]\d{{0,10}}$)                      # A short whole number survives as it is.
      (?=.*\d) {_FIGURES}* (?: \d\ ?(?:e|[ap]m?) | {_MONTH} )? {_FIGURES}*  # A number or a date.
    | true | false | истина | ложь
    """,
    re.VERBOSE | re.IGNORECASE | re.DOTALL,
)


def write_csv(file: IO[bytes], sheet: Sheet, decimal_comma: bool) -> None:
    # Without the byte-order mark, Excel takes the file for the local code page.
    text = codecs.getwriter("utf-8-sig")(file)
    writer = csv.writer(text, delimiter=";" if decimal_comma else ",")
    writer.writerow(map(guarded, sheet.headings))
    writer.writerows([_text(cell, decimal_comma) for cell in row] for row in sheet.rows())


def guarded(text: str) -> str:
    """CSV has no types, so text that would be run or converted is led by an apostrophe."""
    return printable(f"'{text}" if _MISREAD.fullmatch(text) else text)


def _text(cell: Cell, decimal_comma: bool) -> str:
    match cell:
        case None:
            return ""
        case bool():
            return str(cell).lower()
        case Decimal():
            return plain(cell).replace(".", ",") if decimal_comma else plain(cell)
        case str():
            return guarded(cell)
    return str(cell)
