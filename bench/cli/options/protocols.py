"""The options that say which protocol is wanted, and where."""

from pathlib import Path

import click

from acceptance import BadInput
from acceptance.wording import _
from bench.cli.options import together
from bench.protocols.evidence import newest_id
from bench.records.store import Records

protocol_options = together(
    click.argument("entry_id", metavar="[ID]", required=False),
    click.option(
        "--out",
        type=click.Path(path_type=Path),
        required=True,
        metavar="FILE",
        help="Ends in .pdf or .html.",
    ),
    click.option("--lot", help="In place of an ID: the newest verdict on this lot."),
    click.option("--serial", help="In place of an ID: the newest result of this part."),
    click.option(
        "--bundle-size",
        type=click.IntRange(min=1),
        metavar="N",
        help="Belts in a labelled bundle. By default, a set or else a whole group.",
    ),
)


def chosen_id(records: Records, entry_id: str | None, lot: str | None, serial: str | None) -> str:
    if (entry_id is None) == (lot is None and serial is None):
        raise BadInput(_("Give either a record's ID, or --lot or --serial."))
    return newest_id(records, lot, serial) if entry_id is None else entry_id
