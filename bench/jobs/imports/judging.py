"""Judges every row of a table."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from difflib import get_close_matches
from functools import cached_property
from pathlib import Path

from acceptance import BadInput, Verdict
from acceptance.base_part import BasePart
from acceptance.groups import SetClass
from acceptance.verdict import worst
from acceptance.wording import _, suggestion
from bench.files.parts import part_named
from bench.files.tables import Column, Dialect, Receipt, Table, open_table, receipt_of
from bench.files.tables.receipt import require_all_used
from bench.files.tables.turning import with_parts_down
from bench.files.tables.vocabulary import SERIAL
from bench.jobs.imports.columns import PART, USUAL, names_of, serials_in
from bench.jobs.imports.groups import Group, GroupReader
from bench.jobs.imports.parts import at_height, rows_by_part, stated_part

WRITTEN_BACK = ("verdict", "failed")
LENGTH_GROUP = "length_group"
"""Written back too, for belts."""


@dataclass(frozen=True)
class JudgedTable:
    table: Table
    serial_column: Column
    serials: Sequence[str]
    groups: Sequence[Group]
    receipt: Receipt

    @cached_property
    def counts(self) -> Counter[Verdict]:
        return sum((Counter(group.verdicts) for group in self.groups), Counter())

    @property
    def verdict(self) -> Verdict:
        return worst(self.counts)

    @cached_property
    def repeated_serial(self) -> str | None:
        """A sentence on the first serial that two rows of one part share."""
        if len(set(self.serials)) == len(self.serials):
            return None
        for group in self.groups:
            firsts: dict[str, int] = {}
            for row in group.rows:
                if (first := firsts.setdefault(self.serials[row], row)) != row:
                    return _(
                        "Rows {first} and {second} both have the serial '{serial}'.",
                        first=self.table.row_numbers[first],
                        second=self.table.row_numbers[row],
                        serial=self.serials[row],
                    )
        return None

    @property
    def notes(self) -> list[str]:
        """On the table as a whole."""
        return [*self.receipt.notes, *filter(None, [self.repeated_serial])]

    def in_order(self) -> Iterator[tuple[int, Group, int]]:
        """Each row, with its group and its place there."""
        homes = [0] * len(self.table)
        for number, group in enumerate(self.groups):
            for row in group.rows:
                homes[row] = number
        places = [iter(range(len(group.rows))) for group in self.groups]
        return ((row, self.groups[home], next(places[home])) for row, home in enumerate(homes))


def judge_table(
    path: Path,
    dialect: Dialect,
    part: str | None,
    set_class: SetClass = SetClass.GENERAL,
    control_height_mm: Decimal | None = None,
    look_up: Callable[[str], str] = str,
) -> JudgedTable:
    """`look_up` finds a name in the part library."""
    usual = None if part is None else part_named(look_up(part))
    own = usual.specification.limits if usual else ()
    table = open_table(path, dialect, (*USUAL, *(limit.name for limit in own)))
    table = with_parts_down(table, (name for limit in own for name in names_of(limit, table)))
    serial_column, part_column = _label_columns(table, usual)
    serials = serials_in(table, serial_column)
    kinds = rows_by_part(table, part_column, usual or stated_part(table), look_up)
    reader = GroupReader(table, set_class)
    groups = [reader.group(at_height(kind, control_height_mm), rows) for kind, rows in kinds]
    limits = (limit for kind, _rows in kinds for limit in kind.specification.limits)
    known = list(dict.fromkeys(limit.name for limit in limits))
    if not any(group.specification.limits for group in groups):
        require_all_used(table)
        raise table.refusal(
            _(
                "No column holds a characteristic of the part. The columns are: {columns}. "
                "The characteristics are: {names}.",
                columns=table.listing(),
                names=", ".join(known),
            )
            + " "
            + _("Say which it is with --column {name}=HEADING.", name=next(iter(known), "NAME"))
        )
    unchecked = [name for name in known if not any(name in group.columns for group in groups)]
    for column in table.columns:
        if column not in table.taken and (
            column in table.placement.bounds or not table.placement.bounds
        ):
            table.notes += _on_unknown(column, unchecked)
    return JudgedTable(table, serial_column, serials, groups, receipt_of(table))


def _label_columns(table: Table, usual: BasePart | None) -> tuple[Column, Column | None]:
    """Of the serial and of the part. Alone, a column 'part' may only count the parts."""
    serial, part = table.find(*SERIAL), table.find(*PART)
    if serial:
        return serial, part
    if part and usual and not table.told("part") and _counts_parts(table.texts(part)):
        return table.take("serial", [part])[0], None
    raise table.missing("serial")


def _counts_parts(texts: Sequence[str]) -> bool:
    with suppress(BadInput):
        return not part_named(texts[0])
    return len(set(texts)) == len(texts)


def _on_unknown(column: Column, unchecked: Sequence[str]) -> list[str]:
    if any(map(column.is_called, (*WRITTEN_BACK, LENGTH_GROUP))):
        return []
    note = _("Column '{column}' is not known, and was not judged.", column=column)
    close = get_close_matches(column.name, unchecked, n=1)
    return [note + " " + suggestion(column.name, close) if close else note]
