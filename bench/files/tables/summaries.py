"""Leaves out the rows that hold limits, statistics or remarks, and so are no parts."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise

from acceptance.wording import _
from bench.files.tables.headings import NO_UNIT, Column, column_headed, words
from bench.files.tables.labels import Summary, is_remark, summary_in
from bench.files.tables.numbers import is_blank
from bench.files.tables.table import Table, label_of
from bench.files.tables.vocabulary import SERIAL, UNIT

_MOST_NOTES = 12
_SETTINGS = ("nominal", "номинал", "норма")
_DIGIT = re.compile("[0-9]")


def leave_out_summaries(
    table: Table, worded: Sequence[set[str]], expected: Collection[str]
) -> None:
    """`worded` has each column's cells that might be labels."""
    names = set(map(words, expected)) - set(map(words, SERIAL))
    serials = serial_columns(table)
    found = _numbering(table)
    for column in table.columns:
        kinds = {label: kind for label in worded[column.index] if (kind := _kind(label, names))}
        if kinds and not _stands_aside(table, column):
            rows = _summary_rows(table, column, kinds, serials)
            found = {row: table.texts(column)[row] for row in rows} | found
    found |= dict(_figures_below(table, found))
    found = {row: label for row, label in sorted(found.items()) if not table.is_kept(row)}
    for row, label in found.items():
        if words(label) in UNIT:
            _take_units(table, row, label)
    table.notes += [
        _("Row {row} ('{label}') was left out.", row=table.row_numbers[row], label=label)
        for row, label in list(found.items())[:_MOST_NOTES]
    ]
    table.leave_out(found)


def serial_columns(table: Table) -> list[Column]:
    return next(filter(None, map(table.called, table.told("serial") or SERIAL)), [])


def is_a_class(texts: Sequence[str]) -> bool:
    """Whether the labels sort the rows, as a tool's or a setting's do, and do not count them."""
    return len(set(texts)) < len(texts) and 2 * sum(map(str.isdigit, texts)) < len(texts)


def _kind(label: str, names: Collection[str]) -> Summary:
    if is_remark(label) and words(label) not in names:
        return Summary.SURE if words(label) in UNIT else Summary.DOUBTFUL
    return summary_in(label, names)


def _summary_rows(
    table: Table, column: Column, kinds: dict[str, Summary], serials: Sequence[Column]
) -> Iterator[int]:
    """A doubtful label counts by its company: a run of its like, or an end of a numbered list."""
    texts = table.texts(column)
    plain = [text for text in texts if text and text not in kinds]
    if not plain and "" not in texts:
        return  # They are settings, such as low, nominal and high.
    numbered = is_numbered(plain)
    lettered = any(len(text) == 1 and text.isalpha() for text in plain)
    rivals = [] if column in serials else [*serials, *_other_labels(table, column, plain)]
    counts = Counter(text for text in texts if text in kinds)
    if column not in serials and is_a_class([text for text in texts if text]):
        # There, a mean may come again, but a 'nominal' or a 'Max' that does is one of the class.
        own = {text for text in kinds if kinds[text] < Summary.SURE or words(text) in _SETTINGS}
        again = (text for text in own if counts[text] > 1)
        if not all(_follows_a_summary(texts, text, kinds) for text in again):
            kinds = {text: kind for text, kind in kinds.items() if text not in own}
    rows = [
        row
        for row, text in enumerate(texts)
        if text in kinds
        and not is_repeated(texts, row)
        and (kinds[text] > Summary.FAINT or (not lettered if len(text) == 1 else numbered))
        and not any(_names_a_part(table, each, row) for each in rivals)
    ]
    for _gap, pairs in groupby(enumerate(rows), key=lambda pair: pair[1] - pair[0]):
        run = [row for _place, row in pairs]
        levels = [kinds[texts[row]] for row in run]
        at_an_end = run[0] == 0 or run[-1] == len(texts) - 1
        recurs = all(counts[texts[row]] > 1 or _DIGIT.search(texts[row]) for row in run)
        if len(run) == 1 and len(texts[run[0]]) < 3 and Summary.SURE not in levels and not recurs:
            continue  # SD or LL, on its own, may be a serial.
        likely = (numbered and (at_an_end or recurs or len(run) > 1)) or (
            at_an_end and (not plain or (len(run) > 1 and not recurs))
        )
        if Summary.SURE in levels or (Summary.DOUBTFUL in levels and likely):
            yield from run


def _follows_a_summary(texts: Sequence[str], text: str, kinds: dict[str, Summary]) -> bool:
    """Always, as R does a mean."""
    above = {before for before, each in pairwise(["", *texts]) if each == text}
    return len(above) == 1 and above.pop() in kinds.keys() - {text}


def _stands_aside(table: Table, column: Column) -> bool:
    """Of labels to the right of the table, whose figures stand further on."""
    headed = [each.index for each in table.columns if each.heading]
    return bool(headed) and headed[-1] < column.index < table.columns[-1].index


def _other_labels(table: Table, column: Column, plain: Sequence[str]) -> list[Column]:
    """Before a column of counts stand groups. Before any other, there may be the part's name."""
    if plain and 2 * sum(map(str.isdigit, plain)) >= len(plain):
        return []
    before = [each for each in table.columns if each.index < column.index]
    return before if column.heading or plain else before[:-1]


def _numbering(table: Table) -> dict[int, str]:
    """A Russian form numbers its columns, in the row below the headings."""
    first = [table.texts(each)[0] for each in table.columns if len(table)]
    russian = any(re.search("[а-я]", each.name) for each in table.columns)
    counts = len(first) > 2 and first == [str(at + 1) for at in range(len(first))]
    goes_on = table.texts(table.columns[0])[1:2] == ["2"] if counts else False
    return {0: label_of(first)} if russian and counts and not goes_on else {}


def _figures_below(table: Table, found: dict[int, str]) -> Iterator[tuple[int, str]]:
    """At the foot of a table, a summary may have its labels in one row and its figures below."""
    for row in range(len(table) - 1, 1, -2):
        pairs = (table.texts(each)[row - 1 : row + 1] for each in table.columns)
        if row - 1 not in found or not all(summary_in(over) for over, under in pairs if under):
            return
        yield row, found[row - 1]


def _take_units(table: Table, row: int, label: str) -> None:
    def with_unit(column: Column) -> Column:
        unit = table.texts(column)[row].strip(NO_UNIT)
        if column.unit or unit in ("", label):
            return column
        stated = column_headed(column.index, column.heading, unit)
        return replace(column, heading=stated.heading, unit=stated.unit)

    table.columns = tuple(map(with_unit, table.columns))


def is_numbered(texts: Sequence[str]) -> bool:
    return 2 * sum(map(bool, map(_DIGIT.search, texts))) > len(texts)


def _names_a_part(table: Table, column: Column, row: int) -> bool:
    """A label that many rows share, such as an operator's, may stand beside their mean."""
    texts = table.texts(column)
    return not (is_blank(texts[row]) or is_repeated(texts, row) or _kind(texts[row], ()))


def is_repeated(texts: Sequence[str], row: int) -> bool:
    return texts[max(row - 1, 0) : row + 2].count(texts[row]) > 1
