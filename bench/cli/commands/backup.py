from datetime import UTC, datetime
from pathlib import Path

import click

from acceptance.wording import _
from bench.cli.options import data_option
from bench.cli.reply import json_option
from bench.cli.screen import say
from bench.cli.views.verifications import conclude_verification
from bench.records.backups import back_up
from bench.records.store import Records


@click.command("backup")
@click.option(
    "--out",
    type=click.Path(path_type=Path),
    default=".",
    metavar="FILE",
    help="A new file, or a folder for one named by the time. By default, this folder.",
)
@data_option
@json_option
def command(out: Path, data: str | None, as_json: bool) -> int:
    """Copy the records into one file, and verify the copy. Tests may run meanwhile.

    \b
    Example:
      qcbench backup --out records-2026-12.sqlite
    """
    if out.is_dir():
        out /= f"qcbench-{datetime.now(UTC):%Y%m%dT%H%M%SZ}.sqlite"
    with Records(data) as records:
        found = back_up(records.database, out)
    if not as_json:
        say(_("The backup is in {file}.", file=out))
    return conclude_verification(found, as_json, file=str(out))
