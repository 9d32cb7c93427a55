"""Issued protocols and confirmed table values on the screen."""

from collections.abc import Iterable

from acceptance.table_values import TableValue
from acceptance.wording import _, as_text
from bench.cli.screen import say, table
from bench.records.entries import Confirmation, Issue, day_of


def show_issues(issues: Iterable[Issue]) -> None:
    headings = (_("Protocol"), _("Record"), _("Issued"), _("Authorised by"), _("Lot"), _("Serial"))
    rows = [
        (i.number, i.id, _day(i), i.operator, i.lot or "", i.serial or "", i.statement)
        for i in issues
    ]
    table((*headings, _("Verdict")), rows)


def show_table_values(values: Iterable[tuple[TableValue, Confirmation | None]]) -> None:
    rows = [
        (str(v.source), v.row, v.name, v.value, by.operator + ", " + _day(by) if by else "—")
        for v, by in values
    ]
    table((_("Clause"), _("Row"), _("Characteristic"), _("Value"), _("Checked by")), rows)


def show_confirmation(confirmation: Confirmation) -> None:
    say(confirmation.part, style="bold")
    show_table_values((value, confirmation) for value in confirmation.values)
    say(_("The confirmation is record {id}.", id=confirmation.id))


def _day(entry: Issue | Confirmation) -> str:
    return as_text(day_of(entry.recorded_at))
