"""Results as files for other programs."""

import json
from collections.abc import Iterable
from os import PathLike
from pathlib import Path
from typing import IO

from acceptance import BadInput
from acceptance.wording import _
from bench.export.qdas import write_qdas
from bench.export.sheet import sheet_of
from bench.export.text import write_csv
from bench.export.workbook import write_xlsx
from bench.files.writing import format_of, replacing
from bench.language import ENGLISH, checked_language
from bench.records.entries import Result
from bench.reporting.documents import result_document

__all__ = ["export"]

FORMATS = ("csv", "xlsx", "jsonl", "dfq")


def export(
    results: Iterable[Result],
    path: str | PathLike[str],
    *,
    decimal_comma: bool = False,
    language: str = ENGLISH,
    printed_units: bool = False,
) -> int:
    """Write a file in the format of its extension, and say how many results it holds."""
    kind = format_of(Path(path), FORMATS)
    if decimal_comma and kind != "csv":
        raise BadInput(_("--decimal-comma is for .csv files only."))
    with replacing(Path(path)) as file:
        return export_to(
            file,
            results,
            kind,
            decimal_comma=decimal_comma,
            language=language,
            printed_units=printed_units,
        )


def export_to(
    file: IO[bytes],
    results: Iterable[Result],
    kind: str,
    *,
    decimal_comma: bool = False,
    language: str = ENGLISH,
    printed_units: bool = False,
) -> int:
    if kind == "jsonl":
        return _write_lines(file, results)
    if kind == "dfq":
        return write_qdas(file, results)
    with sheet_of(results, checked_language(language), printed_units) as sheet:
        if kind == "csv":
            write_csv(file, sheet, decimal_comma)
        else:
            write_xlsx(file, sheet)
        return sheet.count


def _write_lines(file: IO[bytes], results: Iterable[Result]) -> int:
    count = 0
    for result in results:
        file.write(json.dumps(result_document(result), allow_nan=False).encode() + b"\n")
        count += 1
    return count
