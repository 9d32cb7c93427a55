"""Headings in two rows, where an upper one spans several lower ones."""

from collections.abc import Sequence
from itertools import groupby, zip_longest

from bench.files.tables.headings import bare_unit, column_headed
from bench.files.tables.numbers import is_number
from bench.files.tables.units import unit_spelt


def spread_over(upper: Sequence[str], lower: Sequence[str]) -> list[str] | None:
    """The upper heading of each column, if the two rows are one heading.

    A merged cell that was saved as text has kept only its first column.
    """
    tops: list[str] = []
    subs: list[str] = []
    for top, sub in zip_longest(map(str.strip, upper), map(str.strip, lower), fillvalue=""):
        tops.append(top or (tops[-1] if tops and sub else ""))
        subs.append(sub)
    spans = [
        (top, [sub for _top, sub in pairs])
        for top, pairs in groupby(zip(tops, subs, strict=True), key=lambda pair: pair[0])
        if top
    ]
    wide = [under for top, under in spans if len(under) > 1 and set(under) - {"", top}]
    alone = [(top, under[0]) for top, under in spans if under not in wide]
    if not wide or not all(sub in ("", top) or unit_spelt(bare_unit(sub)) for top, sub in alone):
        return None
    merged_down = any(top == sub for top, sub in alone)
    counted = [under == [str(n + 1) for n in range(len(under))] for under in wide]
    for under, counts in zip(wide, counted, strict=True):
        numbers = [sub for sub in under if is_number(sub)]
        if numbers and not (counts or (merged_down and all(map(str.isdigit, numbers)))):
            return None
    # With nothing more to go by, the upper row is a title.
    repeated = len(wide) > 1 and wide[0] == wide[1]
    numbered = all(column_headed(0, sub).stem is not None for under in wide for sub in under)
    labelled = spans[0][1] not in wide
    return tops if labelled or repeated or numbered else None
