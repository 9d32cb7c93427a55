from itertools import product
from pathlib import Path

import click

from acceptance.wording import _
from bench.cli.benches import terminal_bench
from bench.cli.options import data_option
from bench.cli.reply import DONE, NO_VERDICT, json_option, print_json
from bench.cli.results import show_lot
from bench.cli.screen import say
from bench.cli.speech import language
from bench.demo import demo_lots
from bench.output.documents import lot_document
from bench.protocols import FORMATS, report
from bench.records.entries import LotResult
from bench.records.store import Records


@click.command("demo")
@click.option("--seed", type=int, default=0, help="Another seed gives other parts.")
@click.option("--speed", type=float, metavar="FACTOR", help="1 is real time. By default, flat out.")
@click.option(
    "--out",
    type=click.Path(path_type=Path),
    metavar="DIR",
    help="For the protocols. By default, beside the records.",
)
@data_option
@json_option
def command(
    seed: int, speed: float | None, out: Path | None, data: Path | None, as_json: bool
) -> int:
    """Inspect a lot of belts and a lot of springs on a simulated bench, and write their protocols.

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
    files = _write_protocols(lots, data, out)
    if as_json:
        documents = [lot_document(lot) for lot in lots]
        print_json({"lots": documents, "data": folder, "protocols": list(map(str, files))})
    else:
        say(_("The records are in {folder}. 'qcbench records' lists them.", folder=folder))
        say(*(_("The protocol is in {file}.", file=file) for file in files))
    return NO_VERDICT if lots[-1].verdict.stopped else DONE


def _write_protocols(lots: list[LotResult], data: Path | None, out: Path | None) -> list[Path]:
    files = []
    with Records(data) as records:
        for lot, kind in product(lots, FORMATS):
            files.append((out or records.folder / "protocols") / f"{lot.lot}.{kind}")
            report(records, lot.id, files[-1], language())
    return files
