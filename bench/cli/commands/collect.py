import asyncio
import threading
from pathlib import Path

import click

from acceptance import BadInput
from acceptance.wording import _
from bench.cli.language import complain
from bench.cli.options import data_option
from bench.cli.reply import json_option, print_json
from bench.cli.screen import say
from bench.files.names import checked_name
from bench.mqtt.broker import read_broker
from bench.mqtt.link import Refusal
from bench.mqtt.plant.collector import Collector
from bench.mqtt.reconnect import race, run
from bench.records.store import Records
from bench.runner.signals import awaiting_stop


@click.command("collect")
@click.option(
    "--mqtt",
    "file",
    type=click.Path(path_type=Path),
    metavar="FILE",
    required=True,
    help="The file with the collector's name and its [mqtt] table.",
)
@click.option("--only", multiple=True, metavar="STATION", help="Only from these. By default, all.")
@data_option
@json_option
def command(file: Path, only: tuple[str, ...], data: str | None, as_json: bool) -> None:
    """Store every station's records in the plant's database, until stopped.

    \b
    Example:
      qcbench collect --mqtt collector.toml --data postgresql://qcbench@db.lan/plant
    """
    broker = read_broker(file)
    with Records(data) as records, awaiting_stop() as stop:
        collector = Collector(broker, records.database, complain, [*map(checked_name, only)])
        records.database.open()
        try:
            run(race(collector.collect(), _until(stop)))
        except Refusal as refusal:
            raise BadInput(str(refusal)) from None
    if as_json:
        print_json({"collected": collector.collected})
    else:
        say(_("Entries collected: {count}.", count=collector.collected))


async def _until(stop: threading.Event) -> None:
    while not stop.is_set():  # On Windows a signal does not wake the loop.
        await asyncio.sleep(0.2)
