from pathlib import Path
from typing import Any

import click

from acceptance import BadInput
from acceptance.wording import _
from bench.api import issue_protocol
from bench.cli.language import language
from bench.cli.logins import signatory
from bench.cli.options import data_option
from bench.cli.options.protocols import chosen_id, protocol_options
from bench.cli.reply import json_option, print_json
from bench.cli.screen import say
from bench.files.validation import validated
from bench.files.writing import format_of, require_writable
from bench.jobs.issuing import IssueOptions
from bench.protocols import FORMATS, report
from bench.records.store import Records
from bench.reporting.documents import issue_document


@click.command("issue")
@protocol_options
@click.option("--by", metavar="NAME", help="Who authorises it. By default, your account.")
@click.option("--reason", metavar="TEXT", help="For a correction: what has changed, and why.")
@click.option("--replaces", metavar="ID", help="An earlier issue, if it was of another record.")
@click.option("--order", multiple=True, metavar="KEY=VALUE", help="Set a field of the order.")
@click.option("--as-held", is_flag=True, help="Issue it although it has no final verdict.")
@data_option
@json_option
def command(
    entry_id: str | None,
    out: Path,
    lot: str | None,
    serial: str | None,
    by: str | None,
    order: tuple[str, ...],
    data: str | None,
    as_json: bool,
    **keys: Any,
) -> None:
    """Give a protocol the next number, and keep it. Issuing it again corrects it.

    \b
    Examples:
      qcbench issue --lot 2026-117 --by "A. Lee" --out protocol.pdf
      qcbench issue --lot 2026-117 --by "A. Lee" --out new.pdf --order number=77 --reason "Order"
    """
    for text in order:
        if "=" not in text:
            raise BadInput(_("Write KEY=VALUE, not '{text}'.", text=text))
    keys |= {"format": format_of(out, FORMATS), "language": language()}
    keys["order"] = dict(text.split("=", 1) for text in order)
    options = validated(IssueOptions, keys, "issue")
    with Records(data) as records:
        actor = signatory(records, by)
        entry_id = chosen_id(records, entry_id, lot, serial)
        require_writable(out)
        issue = issue_protocol(records, entry_id, actor, options)
        report(records, issue.id, out)
    if as_json:
        print_json(issue_document(issue) | {"file": str(out)})
    else:
        say(
            _("Issued as No. {number}: record {id}.", number=issue.number, id=issue.id),
            _("The protocol is in {file}.", file=out),
        )
