from pathlib import Path

import click

from acceptance.wording import _
from bench.cli.benches import terminal_bench
from bench.cli.options import data_option
from bench.cli.reply import DONE, NO_VERDICT, json_option, print_json
from bench.cli.results import show_lot
from bench.cli.screen import say
from bench.demo import demo_lots
from bench.output.documents import lot_document


@click.command("demo")
@click.option("--seed", type=int, default=0, help="Another seed gives other parts.")
@click.option("--speed", type=float, metavar="FACTOR", help="1 is real time. By default, flat out.")
@data_option
@json_option
def command(seed: int, speed: float | None, data: Path | None, as_json: bool) -> int:
    """Inspect a lot of belts and a lot of springs on a simulated bench.

    \b
    Example:
      qcbench demo --speed 10
    """
    lots = []
    for plan, simulation in demo_lots(seed, speed):
        with terminal_bench(simulation, data, None) as bench:
            lots.append(bench.inspect(plan))
        if not as_json:
            show_lot(lots[-1])
            say("")
        if lots[-1].verdict.stopped:
            break
    folder = bench.records.place
    if as_json:
        print_json({"lots": [lot_document(lot) for lot in lots], "data": folder})
    else:
        say(_("The records are in {folder}. 'qcbench records' lists them.", folder=folder))
    return NO_VERDICT if lots[-1].verdict.stopped else DONE
