"""The part library and the accounts on the screen."""

from collections.abc import Iterable

from acceptance.wording import _
from bench.cli.screen import table
from bench.records.entries import AccountChange, PartChange
from bench.reporting.figures import moment
from bench.reporting.library import account_text, part_status_text


def show_parts(changes: Iterable[PartChange]) -> None:
    rows = [
        (
            each.title,
            part_status_text(each.status),
            each.signature.operator,
            moment(each.signature.recorded_at),
            ", ".join(each.barcodes),
            each.id,
        )
        for each in changes
    ]
    table((_("Part"), _("Status"), _("By"), _("Time"), _("Barcode"), _("Record")), rows)


def show_accounts(changes: Iterable[AccountChange]) -> None:
    rows = [
        (each.name, account_text(each), each.operator, moment(each.recorded_at), each.id)
        for each in changes
    ]
    table((_("Account"), _("Status"), _("By"), _("Time"), _("Record")), rows)
