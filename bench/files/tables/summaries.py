"""Leaves out the rows that hold limits or statistics, and so are no parts."""

from collections import Counter
from collections.abc import Collection, Sequence

from acceptance.wording import _
from bench.files.tables.headings import Column, words
from bench.files.tables.table import Table
from bench.files.tables.vocabulary import SERIAL, Summary, summary_in

_LABEL_COLUMNS = 4
_MOST_NOTES = 12


def leave_out_summaries(
    table: Table, worded: Sequence[set[str]], expected: Collection[str]
) -> None:
    """`worded` has each column's cells that might be labels."""
    names = set(map(words, expected)) - set(map(words, SERIAL))
    called = (table.called(name) for name in table.told("serial") or SERIAL)
    serials = next(filter(None, called), [])
    found: dict[int, str] = {}
    for column in dict.fromkeys([*table.columns[:_LABEL_COLUMNS], *serials]):
        texts = table.texts(column)
        labels = worded[column.index]
        kinds = {label: kind for label in labels if (kind := summary_in(label, names))}
        if not kinds:
            continue
        rows = [row for row, text in enumerate(texts) if text in kinds]
        counts = Counter(texts[row] for row in rows)
        numbered = 2 * sum(map(str.isdigit, texts)) >= len(texts) - len(rows) > 0
        before = [] if numbered else [each for each in table.columns if each.index < column.index]
        others = [] if column in serials else [*before, *serials]
        for row in rows:
            label, below = texts[row], kinds.get(texts[min(row + 1, len(texts) - 1)])
            sure = kinds[label] is Summary.SURE or row - 1 in found
            likely = counts[label] == 1 or numbered or below is Summary.SURE
            if not (sure or (likely and kinds[label] is Summary.DOUBTFUL)):
                continue
            if not (_is_repeated(texts, row) or any(_names_a_part(table, c, row) for c in others)):
                found.setdefault(row, label)
    table.notes += [
        _("Row {row} ('{label}') was left out.", row=table.row_numbers[row], label=found[row])
        for row in sorted(found)[:_MOST_NOTES]
    ]
    table.leave_out(found)


def _names_a_part(table: Table, column: Column, row: int) -> bool:
    """A label that many rows share, such as an operator's, may stand beside their mean."""
    texts = table.texts(column)
    return bool(texts[row]) and not (_is_repeated(texts, row) or summary_in(texts[row]))


def _is_repeated(texts: list[str], row: int) -> bool:
    return texts[max(row - 1, 0) : row + 2].count(texts[row]) > 1
