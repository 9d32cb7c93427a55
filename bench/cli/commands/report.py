from pathlib import Path

import click

from acceptance.wording import _
from bench.cli.language import language
from bench.cli.options import data_option
from bench.cli.options.protocols import chosen_id, protocol_options
from bench.cli.reply import json_option, print_json
from bench.cli.screen import say
from bench.jobs.issuing import replacements
from bench.protocols import report
from bench.records.entries import Issue
from bench.records.store import Records


@click.command("report")
@protocol_options
@data_option
@json_option
def command(
    entry_id: str | None,
    out: Path,
    lot: str | None,
    serial: str | None,
    bundle_size: int | None,
    data: str | None,
    as_json: bool,
) -> None:
    """Write the protocol of a part or a lot, or reprint one that was issued.

    \b
    Examples:
      qcbench report 260314-5f2a9c81d07e --out protocol.pdf
      qcbench report --lot 2026-117 --out protocol.html --lang ru
    """
    with Records(data) as records:
        entry_id = chosen_id(records, entry_id, lot, serial)
        report(records, entry_id, out, language(), bundle_size=bundle_size)
        entry = records.get(entry_id)
        later = replacements(records, [entry]).get(entry.id) if isinstance(entry, Issue) else None
    if as_json:
        print_json({"file": str(out), "id": entry_id, "replaced_by": later and later.number})
    else:
        say(_("The protocol is in {file}.", file=out))
        if later:
            say(_("Protocol {number} has replaced it already.", number=later.number))
