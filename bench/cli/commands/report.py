from pathlib import Path

import click

from acceptance import BadInput
from acceptance.wording import _
from bench.cli.language import language
from bench.cli.options import data_option
from bench.cli.reply import json_option, print_json
from bench.cli.screen import say
from bench.protocols import report
from bench.protocols.evidence import newest_id
from bench.records.store import Records


@click.command("report")
@click.argument("entry_id", metavar="[ID]", required=False)
@click.option(
    "--out",
    type=click.Path(path_type=Path),
    required=True,
    metavar="FILE",
    help="Ends in .pdf or .html.",
)
@click.option("--lot", help="In place of an ID: the newest verdict on this lot.")
@click.option("--serial", help="In place of an ID: the newest result of this part.")
@click.option(
    "--bundle-size",
    type=click.IntRange(min=1),
    metavar="N",
    help="Belts in a labelled bundle. By default, a whole group.",
)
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
    """Write the protocol of a part or a lot.

    \b
    Examples:
      qcbench report 260314-5f2a9c81d07e --out protocol.pdf
      qcbench report --lot 2026-117 --out protocol.html --lang ru
    """
    if (entry_id is None) == (lot is None and serial is None):
        raise BadInput(_("Give either a record's ID, or --lot or --serial."))
    with Records(data) as records:
        entry_id = newest_id(records, lot, serial) if entry_id is None else entry_id
        report(records, entry_id, out, language(), bundle_size=bundle_size)
    if as_json:
        print_json({"file": str(out), "id": entry_id})
    else:
        say(_("The protocol is in {file}.", file=out))
