from pathlib import Path

import click

from acceptance.wording import _
from bench.api import restore_records
from bench.cli.logins import actor_at_terminal
from bench.cli.options import data_option
from bench.cli.reply import json_option
from bench.cli.screen import say
from bench.cli.views.verifications import conclude_verification
from bench.records.store import Records


@click.command("restore")
@click.argument("file", type=click.Path(path_type=Path))
@data_option
@json_option
def command(file: Path, data: str | None, as_json: bool) -> int:
    """Copy a backup into an empty folder or database, and verify it there.

    \b
    Example:
      qcbench restore records-2026-12.sqlite --data restored
    """
    with Records(data) as records:
        found = restore_records(records, file, actor_at_terminal(records))
    if not as_json:
        say(_("The records are restored to {place}.", place=records.place))
    return conclude_verification(found, as_json, data=records.place)
