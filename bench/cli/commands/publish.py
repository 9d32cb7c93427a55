from pathlib import Path

import click

from acceptance import BadInput
from acceptance.wording import _
from bench.cli.language import complain
from bench.cli.options import data_option
from bench.cli.reply import DONE, FAILED, json_option, print_json
from bench.cli.screen import say
from bench.mqtt.broker import read_broker
from bench.mqtt.link import LinkError
from bench.mqtt.online import deliver
from bench.records.store import Records


@click.command("publish")
@click.option(
    "--station",
    "--mqtt",
    "file",
    type=click.Path(path_type=Path),
    metavar="FILE",
    required=True,
    help="The file with the station's name and its [mqtt] table.",
)
@click.option(
    "--wait",
    "patience_s",
    type=click.IntRange(0, 86_400),
    default=10,
    metavar="SECONDS",
    help="How long a collector may be silent. By default 10.",
)
@data_option
@json_option
def command(file: Path, patience_s: int, data: str | None, as_json: bool) -> int:
    """Send the records that no collector has confirmed yet. Status 1 if some are left.

    \b
    Example:
      qcbench publish --station station.toml
    """
    broker = read_broker(file)
    with Records(data) as records:
        try:
            pending = deliver(broker, records, complain, patience_s)
        except LinkError as failure:
            raise BadInput(str(failure)) from None
    if as_json:
        print_json({"pending": pending})
    elif pending:
        say(_("Entries that no collector has confirmed: {count}.", count=pending))
    else:
        say(_("Nothing is pending."))
    return FAILED if pending else DONE
