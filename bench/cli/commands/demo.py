from itertools import product
from pathlib import Path

import click

from acceptance.wording import _
from bench.cli.benches import terminal_bench
from bench.cli.demo import JOBS
from bench.cli.language import language
from bench.cli.options import data_option
from bench.cli.reply import DONE, NO_VERDICT, json_option, print_json
from bench.cli.screen import badge, say, table
from bench.cli.views.dispositions import disposition_badge
from bench.cli.views.results import conclude
from bench.protocols import FORMATS, report
from bench.records.entries import LotResult, Result
from bench.records.store import Records
from bench.reporting.documents import lot_document, result_document
from bench.station.simulation.site import Simulation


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
    seed: int, speed: float | None, out: Path | None, data: str | None, as_json: bool
) -> int:
    """On a simulated bench, inspect belts and springs, run a belt in, and write the protocols.

    \b
    Example:
      qcbench demo --speed 10
    """
    entries: list[Result | LotResult] = []
    for job, specimen in JOBS:
        with terminal_bench(Simulation(seed, speed, specimen), data, None) as bench:
            entries.append(job(bench))
        if not as_json:
            conclude(entries[-1], as_json)
            say("")
        if entries[-1].verdict.stopped:
            break
    folder = bench.records.place
    files = _write_protocols(entries, data, out)
    if as_json:
        lots = [lot_document(each) for each in entries if isinstance(each, LotResult)]
        results = [result_document(each) for each in entries if isinstance(each, Result)]
        protocols = list(map(str, files))
        print_json({"lots": lots, "results": results, "data": folder, "protocols": protocols})
    else:
        _summarise(entries, folder, files)
    return NO_VERDICT if entries[-1].verdict.stopped else DONE


def _summarise(entries: list[Result | LotResult], folder: str, files: list[Path]) -> None:
    say(_("What the demo did, on a simulated bench"), style="bold")
    rows = [
        (_name(entry), entry.procedure, entry.part, disposition_badge(entry))
        if isinstance(entry, LotResult)
        else (_name(entry), entry.procedure, entry.part, badge(entry.verdict))
        for entry in entries
    ]
    table((_("Protocol"), _("Test"), _("Part"), _("Verdict")), rows)
    say(
        _("Each protocol is a PDF and a web page. Open this one first:"),
        f"  {files[0]}",
        _("The records are in {folder}. 'qcbench records' lists them.", folder=folder),
        _("Next, 'qcbench serve --simulate --speed 2 --open' shows the operator's panel."),
    )


def _name(entry: Result | LotResult) -> str:
    return entry.serial if isinstance(entry, Result) else str(entry.lot)


def _write_protocols(
    entries: list[Result | LotResult], data: str | None, out: Path | None
) -> list[Path]:
    files = []
    with Records(data) as records:
        for entry, kind in product(entries, FORMATS):
            files.append((out or records.folder / "protocols") / f"{_name(entry)}.{kind}")
            report(records, entry.id, files[-1], language())
    return files
