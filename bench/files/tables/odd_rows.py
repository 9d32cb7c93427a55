"""Notices a row that may be a summary in words that we lack. In a study, it would go unseen."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal

from acceptance.wording import _
from bench.files.tables.headings import Column, words
from bench.files.tables.labels import summary_in
from bench.files.tables.summaries import is_a_class, is_numbered, is_repeated, serial_columns
from bench.files.tables.table import Table

_LAST_ROWS = 6
_FRACTION = re.compile(r"[-+]?[0-9]*[.,][0-9]+")


def require_no_odd_row(table: Table, column: Column, values: Mapping[int, Decimal]) -> None:
    """`values` are the column's, by their rows."""
    before = [each for each in table.columns if each.index < column.index]
    columns = [each for each in serial_columns(table) if each != column] or before
    labels = [texts for texts in map(table.texts, columns) if not _FRACTION.fullmatch(texts[0])]
    rows = list(values)
    for row in (*_unnumbered(labels, rows), *_named_alone(labels, rows), *_means(values)):
        if not table.is_kept(row):
            problem = _(
                "It is unlike the other rows, and may hold a limit or a statistic. "
                "Give --skip-rows {row} if it does, or else --keep-rows {row}.",
                row=table.row_numbers[row],
            )
            raise table.refusal(problem, row)


def _unnumbered(labels: Sequence[list[str]], rows: list[int]) -> Iterator[int]:
    """With a word where the others have numbers, or with nothing at the foot of a count."""
    if not (labels := [each for each in labels if is_numbered(each) and not _recurs(each)]):
        return
    bare = [row for row in rows if not any(re.search("[0-9]", texts[row]) for texts in labels)]
    counted = any(len(set(texts)) > len(texts) - len(bare) for texts in labels)
    for row in bare:
        if texts := next((each for each in labels if each[row]), None):
            yield from [] if is_repeated(texts, row) else [row]
        elif counted and bare == rows[-len(bare) :]:
            yield row


def _recurs(texts: Sequence[str]) -> bool:
    """Whether its words come again like its other labels, as 'spare' may among tools T1 and T2."""
    worded = [text for text in texts if text.isalpha()]
    return is_a_class(texts) and len(set(worded)) < len(worded)


def _named_alone(labels: Sequence[list[str]], rows: list[int]) -> Iterator[int]:
    """The first or the last, if it alone begins with a word such as Max."""
    for texts in (each for each in labels if not is_a_class(each)):
        for row in (*rows[:1], *rows[-1:]):
            word = words(texts[row]).partition(" ")[0]
            if len(word) > 2 and summary_in(word):
                firsts = Counter(words(text).partition(" ")[0] for text in texts)
                yield from [row] if firsts[word] == 1 else []


def _means(values: Mapping[int, Decimal]) -> Iterator[int]:
    """One of the last that is the mean of those above it, to more places than they have."""
    rows, numbers = list(values), list(values.values())
    for at in range(max(len(rows) - _LAST_ROWS, 5), len(rows)):
        places = _places(numbers[at])
        is_mean = abs(numbers[at] - sum(numbers[:at]) / Decimal(at)).scaleb(places) <= 0.5
        if is_mean and all(_places(each) < places - 1 for each in numbers[:at]):
            yield rows[at]


def _places(number: Decimal) -> int:
    return -int(number.normalize().as_tuple().exponent)
