"""Splits the text of a CSV or TSV file into rows."""

import csv
import re
from collections.abc import Collection, Iterator
from contextlib import suppress
from io import StringIO
from itertools import chain, islice
from pathlib import Path

from acceptance import BadInput
from acceptance.wording import _
from bench.files.tables.dialect import DELIMITERS, Dialect
from bench.files.tables.headings import words
from bench.files.tables.layout import TOP_ROWS, Layout, has_number, layout_of, usual_width
from bench.files.tables.limits import LONGEST_ROW
from bench.files.tables.units import unit_spelt
from bench.files.tables.vocabulary import UNIT

_ALSO_HEADINGS = {"n", "s", "g", "h", "m", "in", "min", "Min", "H", "S", "rpm", "RPM"}
"""Units that may well head a column of their own."""
_ENDINGS = ("\x1a", "\n```\n", "\n```")
"""The end-of-file mark of DOS programs, and the fence of a table copied out of Markdown."""
_EXCEL_HINT = re.compile(r'"?sep=([,;\t|])"?[,;\t]*\n', re.IGNORECASE)


class Delimited:
    def __init__(self, path: Path, text: str, dialect: Dialect, expected: Collection[str]) -> None:
        self._path = path
        self._text = text.replace("\r\n", "\n").replace("\r", "\n").replace("\0", "")
        for ending in _ENDINGS:
            self._text = self._text.removesuffix(ending)
        self._top = "".join(islice(chain.from_iterable(self._blocks()), TOP_ROWS))
        hint = _EXCEL_HINT.match(self._text)
        given = dialect.delimiter or (hint[1] if hint else None)
        self.delimiter, self.layout = self._choose(given, dialect.heading_row, expected)

    def batches(self, size: int) -> Iterator[list[list[str]]]:
        """Of the rows below the headings. Only there are quotes strict: a title may be anything."""
        lines = chain.from_iterable(self._blocks())
        above = csv.reader(lines, delimiter=self.delimiter, skipinitialspace=True)
        below = csv.reader(lines, delimiter=self.delimiter, skipinitialspace=True, strict=True)
        done = self.layout.first_row
        batch: list[list[str]] = []
        try:
            list(islice(above, done))
            while True:
                batch.extend(islice(below, size))
                if not batch:
                    return
                yield batch
                done, batch = done + len(batch), []
        except csv.Error:
            raise BadInput(
                _(
                    "{file}, row {row}: a quotation mark is not closed, or text follows it. "
                    "Mend or remove it.",
                    file=self._path,
                    row=done + len(batch) + 1,
                )
            ) from None

    def _blocks(self) -> Iterator[StringIO]:
        text, start = self._text, 0
        while start < len(text):
            end = start + LONGEST_ROW + 1
            if end <= len(text) and not (end := text.rfind("\n", start, end) + 1):
                raise BadInput(
                    _(
                        "{file}, row {row}: it is longer than {count} characters. "
                        "Is it the right file?",
                        file=self._path,
                        row=text.count("\n", 0, start) + 1,
                        count=LONGEST_ROW,
                    )
                )
            yield StringIO(text[start:end])
            start = end

    def _choose(
        self, given: str | None, heading_row: int | None, expected: Collection[str]
    ) -> tuple[str, Layout]:
        choices: list[tuple[tuple[bool, int, int], str, Layout]] = []
        for delimiter in [given] if given else DELIMITERS.values():
            rows = self._top_rows(delimiter)
            layout = layout_of(rows, expected, heading_row)
            headed = layout.headed_width
            below = [row for row in rows[layout.first_row :] if any(row)]
            width = usual_width(below)
            # The later cells of a row may all be empty, and so may the later headings.
            even = delimiter != " " and {len(row) for row in below} == {len(layout.columns)} != {1}
            splits = (headed != 1 and (width > 1 or (headed > 1 and not width))) or (
                even and headed > 0
            )
            # Spaces stand in any title, so they count only where nothing else splits the data.
            spaced = splits and headed in (0, width) and not any(c[0][0] for c in choices)
            if given or delimiter != " " or spaced:
                merit = (splits, layout.merit.mentions, layout.merit.exact)
                choices.append((merit, delimiter, layout))
        return max(choices, key=lambda choice: choice[0])[1:]

    def _top_rows(self, delimiter: str) -> list[list[str]]:
        reader = csv.reader(StringIO(self._top), delimiter=delimiter, skipinitialspace=True)
        rows: list[list[str]] = []
        with suppress(csv.Error):  # If it is in the data, `batches` reports it with its place.
            rows.extend(_units_rejoined(row, delimiter) for row in reader)
        return rows


def _units_rejoined(row: list[str], delimiter: str) -> list[str]:
    """`length, mm` is one heading even among commas, and `length (mm)` even among spaces."""
    if delimiter not in ", " or has_number(row) or (row and words(row[0]) in UNIT):
        return row
    cells = row[:1]
    for cell in row[1:]:
        named = cells[-1][-1:].isalpha() and not unit_spelt(cells[-1])
        if named and delimiter == " " and cell.startswith(("(", "[")):
            cells[-1] += f" {cell}"
        elif named and delimiter == "," and unit_spelt(cell) and cell.strip() not in _ALSO_HEADINGS:
            cells[-1] += f", {cell}"
        else:
            cells.append(cell)
    return cells
